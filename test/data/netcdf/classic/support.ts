import { FileSystem } from "@effect/platform"
import { Effect } from "effect"
import type { NdArray } from "../../../../src/data/array/NdArray.ts"
import { classic } from "../../../../src/data/netcdf/classic/index.ts"
import type { Slab } from "../../../../src/data/netcdf/codec.ts"
import type { Attributes, Group, NetcdfFormat, NetcdfType } from "../../../../src/data/netcdf/schema.ts"

export const formats = ["classic", "64bit-offset", "cdf5"] as const

type Declaration = readonly [NetcdfType, ReadonlyArray<string>, Attributes?]

/** Dimensions whose name starts with "time" are unlimited. */
export const schema = (
  sizes: Record<string, number>,
  variables: Record<string, Declaration> = {},
  attributes: Attributes = {}
): Group => ({
  dimensions: Object.fromEntries(
    Object.entries(sizes).map(([name, size]) => [name, { size, unlimited: name.startsWith("time") }])
  ),
  variables: Object.fromEntries(
    Object.entries(variables).map(([name, [dtype, dimensions, attributes = {}]]) => [
      name,
      { dtype, dimensions, shape: dimensions.map((dimension) => sizes[dimension]), attributes, storage: {} }
    ])
  ),
  attributes,
  groups: {},
  unsupported: {}
})

export const whole = (shape: ReadonlyArray<number>): Slab => shape.map((count) => ({ start: 0, count, step: 1 }))

export type Write = readonly [name: string, values: NdArray, slab?: Slab]

const complete = (opening: ReturnType<typeof classic.update>, writes: ReadonlyArray<Write>) =>
  Effect.scoped(Effect.gen(function*() {
    const sink = yield* opening
    for (const [name, values, slab] of writes) yield* sink.write([name], slab ?? whole(values.shape), values)
    yield* sink.finish
  }))

export const create = (file: string, format: NetcdfFormat, root: Group, writes: ReadonlyArray<Write> = []) =>
  complete(classic.create(file, format, root), writes)

export const update = (file: string, writes: ReadonlyArray<Write>) => complete(classic.update(file), writes)

export const load = (file: string) =>
  Effect.scoped(Effect.gen(function*() {
    const { format, read, root } = yield* classic.open(file)
    const values = yield* Effect.forEach(
      Object.entries(root.variables),
      ([name, { shape }]) => Effect.map(read([name], whole(shape)), (array) => [name, array] as const)
    )
    return { format, root, values: Object.fromEntries(values) }
  }))

export const bytesIn = (file: string) => Effect.flatMap(FileSystem.FileSystem, (fs) => fs.readFile(file))

export const loadBytes = (bytes: Uint8Array) =>
  Effect.flatMap(FileSystem.FileSystem, (fs) => Effect.zipRight(fs.writeFile("given.nc", bytes), load("given.nc")))

/** Runs `work` on a file system that counts what passes through its handles. */
export const traffic = <E, R>(work: Effect.Effect<unknown, E, R>) =>
  Effect.gen(function*() {
    const fs = yield* FileSystem.FileSystem
    const seen = { calls: 0, read: 0, written: 0, largest: 0 }
    const note = (kind: "read" | "written", bytes: Uint8Array) => {
      seen.calls++
      seen[kind] += bytes.length
      seen.largest = Math.max(seen.largest, bytes.length)
      return bytes
    }
    yield* Effect.provideService(work, FileSystem.FileSystem, {
      ...fs,
      open: (path, options) =>
        Effect.map(fs.open(path, options), (handle) => ({
          ...handle,
          read: (bytes) => handle.read(note("read", bytes)),
          writeAll: (bytes) => handle.writeAll(note("written", bytes))
        }))
    })
    return seen
  })
