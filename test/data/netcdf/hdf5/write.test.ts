import { FileSystem } from "@effect/platform"
import { expect } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { NdArray } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { readdirSync } from "node:fs"
import { dirname, join } from "node:path"
import { deflater } from "../../../../src/core/hooks/deflater.ts"
import { Platform } from "../../../../src/core/hooks/Hook.ts"
import type { Slab } from "../../../../src/data/netcdf/codec.ts"
import { hdf5 } from "../../../../src/data/netcdf/hdf5/index.ts"
import { loadHdf5 } from "../../../../src/data/netcdf/hdf5/skeleton/library.ts"
import type { Group, Variable } from "../../../../src/data/netcdf/schema.ts"
import { deflateAtOnce } from "../../../../src/platform/node/zlib.ts"
import { describeOn } from "../../../support/describeOn.ts"
import { folderWith } from "../../../support/machine.ts"

const groupOf = (parts: Partial<Group>): Group => ({
  dimensions: {},
  variables: {},
  attributes: {},
  groups: {},
  unsupported: {},
  ...parts
})

/** A file with one variable, `v`, which is of int32 and has -1 as its fill value unless told otherwise. */
const schemaOf = (shape: Array<number>, variable: Partial<Variable> = {}, unlimited = false) =>
  groupOf({
    dimensions: Object.fromEntries(shape.map((size, axis) => [`d${axis}`, { size, unlimited }])),
    variables: {
      v: {
        dtype: "int32",
        shape,
        dimensions: shape.map((_, axis) => `d${axis}`),
        attributes: { _FillValue: NdArray.from([-1], { dtype: "int32" }) },
        storage: {},
        ...variable
      }
    }
  })

const newFile = Effect.map(folderWith(), (folder) => join(folder, "file.nc"))
const whole = (shape: ReadonlyArray<number>): Slab => shape.map((count) => ({ start: 0, count, step: 1 }))

const counting = (slab: Slab) => {
  const shape = slab.map(({ count }) => count)
  return new NdArray({
    dtype: "int32",
    shape,
    data: new Int32Array(shape.reduce((a, b) => a * b, 1)).map((_, at) => at)
  })
}

const write = (opening: ReturnType<typeof hdf5.update>, slab: Slab, values: NdArray = counting(slab)) =>
  Effect.scoped(Effect.flatMap(opening, (sink) => Effect.zipRight(sink.write(["v"], slab, values), sink.finish)))

const read = (file: string, slab?: Slab) =>
  Effect.scoped(
    Effect.flatMap(hdf5.open(file), (source) => source.read(["v"], slab ?? whole(source.root.variables.v.shape)))
  )

describeOn(NodePlatform.layer, "writing netCDF-4", (test) => {
  const axis = fc.record({
    start: fc.nat(3),
    count: fc.integer({ min: 1, max: 3 }),
    step: fc.integer({ min: 1, max: 2 })
  })
  const storage = fc.record(
    { deflate: fc.nat(2), shuffle: fc.boolean(), fletcher32: fc.boolean(), bigEndian: fc.boolean() },
    { requiredKeys: [] }
  )

  test("stores any slab in any storage, with the fill value around it", () =>
    Effect.gen(function*() {
      const file = yield* newFile
      const cases = fc.tuple(fc.array(axis, { maxLength: 4 }), storage, fc.boolean(), fc.boolean())
      for (const [slab, storage, unlimited, isUpdate] of fc.sample(cases, { seed: 8, numRuns: 25 })) {
        const shape = slab.map(({ count, start, step }) => start + (count - 1) * step + 1)
        const creating = hdf5.create(
          file,
          "netcdf4",
          schemaOf(unlimited ? shape.map(() => 0) : shape, { storage }, unlimited)
        )
        if (isUpdate) yield* Effect.scoped(Effect.flatMap(creating, (sink) => sink.finish))
        yield* write(isUpdate ? hdf5.update(file) : creating, slab)
        const [all, expected] = [yield* read(file), counting(slab)]
        expect(all.shape).toEqual(shape)
        expect(all.slice(...slab.map(({ start, step }) => ({ start, step }))).data).toEqual(expected.data)
        expect(all.toNumbers().filter((value) => value === -1).length).toBe(all.size - expected.size)
      }
    }))

  test("writes a large slab piece by piece", () =>
    Effect.gen(function*() {
      const file = yield* newFile
      const slab = [{ start: 1, count: 2, step: 2 }, { start: 3, count: 1100, step: 1 }, ...whole([1000])]
      for (const storage of [{}, { chunks: [3, 70, 500] }]) {
        yield* write(hdf5.create(file, "netcdf4", schemaOf([4, 1103, 1000], { storage })), slab)
        const data = (yield* read(file, slab)).data as Int32Array
        expect([data.length, data.findIndex((value, at) => value !== at)]).toEqual([2_200_000, -1])
      }
    }))

  test("holds what a plain array would after any writes and updates, in chunks small enough to fill an index", () =>
    Effect.gen(function*() {
      const [file, shape] = [yield* newFile, [40, 30, 6]]
      const ranges = shape.map((length) =>
        fc.tuple(fc.nat(length - 1), fc.nat(length), fc.integer({ min: 1, max: 3 })).map(([start, count, step]) => (
          { start, step, count: 1 + count % Math.ceil((length - start) / step) }
        ))
      )
      const chunks = fc.tuple(...[2, 2, 4].map((max) => fc.integer({ min: 1, max })))
      const sessions = fc.array(fc.array(fc.tuple(...ranges), { minLength: 4, maxLength: 8 }), {
        minLength: 2,
        maxLength: 3
      })
      for (const [storing, lengths, slabs] of fc.sample(fc.tuple(storage, chunks, sessions), { seed: 3, numRuns: 6 })) {
        const expected = new Int32Array(40 * 30 * 6).fill(-1)
        for (const session of slabs) {
          const schema = schemaOf(shape, { storage: { ...storing, chunks: lengths } })
          yield* Effect.scoped(Effect.gen(function*() {
            const sink = yield* session === slabs[0] ? hdf5.create(file, "netcdf4", schema) : hdf5.update(file)
            for (const slab of session) {
              const cells = counting(whole(shape))
                .slice(...slab.map(({ count, start, step }) => ({ start, step, stop: start + count * step })))
              ;(cells.data as Int32Array).forEach((cell, at) => expected[cell] = at)
              yield* sink.write(["v"], slab, counting(slab))
            }
            yield* sink.finish
          }))
          expect(Buffer.from((yield* read(file)).data.buffer).equals(Buffer.from(expected.buffer))).toBe(true)
        }
      }
    }))

  // The larger chunks do not all fit into the cache.
  test.each([4, 1 << 20])(
    "packs each chunk over time once, with %i cells in a record",
    (cells) =>
      Effect.gen(function*() {
        const file = yield* newFile
        const records = 6
        let calls = 0
        const platform = deflater.offer({}, (bytes, level) => (calls++, deflateAtOnce(bytes, level)))
        const slabAt = (start: number): Slab => [{ start, count: 1, step: 1 }, { start: 0, count: 3, step: cells }]
        const schema = schemaOf([records, 3 * cells], { storage: { chunks: [records, cells], deflate: 1 } })
        yield* Effect.scoped(Effect.gen(function*() {
          const sink = yield* Effect.provideService(hdf5.create(file, "netcdf4", schema), Platform, platform)
          for (let at = records - 1; at >= 0; at--) {
            yield* sink.write(["v"], slabAt(at), NdArray.from([[at, 10 + at, 20 + at]], { dtype: "int32" }))
          }
          yield* sink.finish
        }))
        const found = yield* read(file, [...whole([records]), { start: 0, count: 6, step: cells / 2 }])
        expect(found.toList()).toEqual(Array.from({ length: records }, (_, at) => [at, -1, 10 + at, -1, 20 + at, -1]))
        expect([calls, readdirSync(dirname(file))]).toEqual([3, ["file.nc"]])
      })
  )

  test("lays out a sound header for each size of type and number of dimensions", () =>
    Effect.gen(function*() {
      const dtypes = ["char", "int8", "int16", "int32", "int64", "float32", "float64", "string"] as const
      const [file, ranks] = [yield* newFile, [0, 1, 2, 3, 4, 5, 7, 10, 32]]
      const variables = ranks.flatMap((rank) =>
        dtypes.flatMap((dtype) =>
          [{}, { chunks: Array<number>(rank).fill(1) }, { deflate: 1, shuffle: true, fletcher32: true }].map((
            storage
          ) => ({
            dtype,
            storage,
            shape: Array<number>(rank).fill(1),
            dimensions: Array.from({ length: rank }, (_, axis) => `d${axis}`),
            attributes: { _FillValue: NdArray.from([dtype === "char" || dtype === "string" ? "x" : 5], { dtype }) }
          }))
        )
      )
      const schema = { ...schemaOf(Array<number>(32).fill(1)), variables: Object.fromEntries(variables.entries()) }
      yield* Effect.scoped(Effect.flatMap(hdf5.create(file, "netcdf4", schema), (sink) => sink.finish))
      const source = yield* hdf5.open(file)
      for (const [at, { attributes, shape }] of variables.entries()) {
        expect((yield* source.read([`${at}`], whole(shape))).data).toEqual(attributes._FillValue.data)
      }
    }))

  test("refuses what it cannot write, and then holds nothing in memory", () =>
    Effect.gen(function*() {
      const file = yield* newFile
      const { FS } = yield* loadHdf5
      const held = () => [
        FS.readdir("/"),
        (FS as unknown as { streams: Array<unknown> }).streams.filter(Boolean).length
      ]
      const before = held()
      const refused: Array<[Group, string]> = [
        [schemaOf([2 ** 26, 2 ** 26]), "8 PiB"],
        [schemaOf(Array<number>(33).fill(1)), "32 dimensions"],
        [schemaOf([1], { storage: { deflate: 10 } }), "0 to 9"],
        [schemaOf([1], { storage: { chunks: [0] } }), "chunks of /v"],
        [schemaOf([1], { attributes: { CLASS: "mine" } }), "/v:CLASS"],
        [{ ...schemaOf([1]), groups: { d0: groupOf({}) } }, "group /d0"],
        [schemaOf([1], { dtype: "string", attributes: {} }), "NUL"]
      ]
      for (const [schema, cause] of refused) {
        const error = yield* Effect.flip(
          write(hdf5.create(file, "netcdf4", schema), whole([1]), NdArray.from(["a\0b"]))
        )
        expect([error._tag, error.message]).toEqual(["InvalidInput", expect.stringContaining(cause)])
        expect(held()).toEqual(before)
      }
    }))

  test("leaves a file as it was if it is cut short, or if a write fails", () =>
    Effect.gen(function*() {
      const [file, fs] = [yield* newFile, yield* FileSystem.FileSystem]
      yield* write(hdf5.create(file, "netcdf4", schemaOf([2])), whole([2]))
      const bytes = yield* fs.readFile(file)
      yield* Effect.scoped(Effect.gen(function*() {
        const sink = yield* hdf5.update(file)
        yield* Effect.flip(sink.write(["v"], whole([3]), counting(whole([3]))))
        expect((yield* Effect.flip(sink.finish))._tag).toBe("UnreadableContent")
      }))
      expect(yield* fs.readFile(file)).toEqual(bytes)
      yield* fs.truncate(file, bytes.length - 9)
      expect((yield* Effect.flip(write(hdf5.update(file), whole([2])))).message).toContain("cut short")
      expect(yield* fs.readFile(file)).toEqual(bytes.subarray(0, -9))
    }))
})
