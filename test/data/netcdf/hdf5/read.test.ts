import { describe, expect, it } from "@effect/vitest"
import { Effect, Either, FastCheck as fc } from "effect"
import { layer } from "effect-partialwrap/memory"
import { type Group, NdArray, openNetcdf, readVariable } from "effect-partialwrap/netcdf"
import type { File } from "h5wasm"
import { loadHdf5, uniqueName } from "../../../../src/data/netcdf/hdf5/skeleton/library.ts"

const h5 = await Effect.runPromise(loadHdf5)

/** A file as the HDF5 library writes it. */
const made = (libver: "earliest" | "v108" | "latest", fill: (file: File) => void): Uint8Array => {
  const name = uniqueName()
  const file = new h5.File(name, "w", libver === "earliest" ? {} : { libver, track_order: true })
  fill(file)
  file.close()
  const bytes = h5.FS.readFile(name) as Uint8Array
  h5.FS.unlink(name)
  return bytes
}

const on = (bytes: Uint8Array) => Effect.provide(layer({ files: { "a.nc": bytes } }))
const counting = (length: number) => Int32Array.from({ length }, (_, at) => at + 1)

const everything = Effect.scoped(Effect.gen(function*() {
  const input = yield* openNetcdf("a.nc")
  const pathsOf = (group: Group, folder: string): Array<string> => [
    ...Object.entries(group.variables).flatMap(([name, { shape }]) => shape.some((n) => n > 999) ? [] : folder + name),
    ...Object.entries(group.groups).flatMap(([name, child]) => pathsOf(child, `${folder}${name}/`))
  ]
  return yield* Effect.forEach(pathsOf(input, ""), (path) => input.read(path, { raw: true }))
}))

describe.each(["earliest", "v108", "latest"] as const)("HDF5 in the %s format", (libver) => {
  it("gives any slice of any chunking", () => {
    const axis = fc.record({
      length: fc.integer({ min: 1, max: 9 }),
      chunk: fc.integer({ min: 1, max: 9 }),
      isUnlimited: fc.boolean(),
      range: fc.record({ start: fc.nat(4), stop: fc.integer({ min: 3, max: 9 }), step: fc.integer({ min: 1, max: 4 }) })
    })
    const storage = fc.constantFrom("contiguous", "chunked", "deflated")
    return fc.assert(
      fc.asyncProperty(fc.array(axis, { minLength: 1, maxLength: 3 }), storage, async (axes, storage) => {
        const shape = axes.map(({ length }) => length)
        const data = counting(shape.reduce((a, b) => a * b))
        const bytes = made(libver, (file) =>
          file.create_dataset({
            name: "v",
            data,
            shape,
            ...storage !== "contiguous" && {
              chunks: axes.map(({ chunk, length }) => Math.min(chunk, length)),
              maxshape: axes.map(({ isUnlimited, length }) => isUnlimited ? null : length)
            },
            ...storage === "deflated" && { compression: "gzip" }
          }))
        const select = axes.map(({ range }) => range)
        const found = await Effect.runPromise(on(bytes)(readVariable("a.nc", "v", { select })))
        expect(found).toEqual(NdArray.from(data, { shape }).slice(...select))
      }),
      { seed: 8, numRuns: 50 }
    )
  })

  const sample = made(libver, (file) => {
    file.create_dataset({ name: "v", data: counting(60), shape: [6, 10], chunks: [2, 5], compression: "gzip" })
    const group = file.create_group("g")
    group.create_dataset({ name: "words", data: ["a", "größe"] })
    for (let n = 0; n < 10; n++) group.create_attribute(`a${n}`, n)
  })

  it.effect("makes up dimensions, and reads strings and attributes", () =>
    Effect.gen(function*() {
      const input = yield* openNetcdf("a.nc")
      expect(input.variables.v).toMatchObject({ dimensions: ["phony_dim_1", "phony_dim_2"], shape: [6, 10] })
      expect(input.groups.g.attributes.a7).toEqual(NdArray.from([7], { dtype: "int32" }))
      expect((yield* input.read("g/words")).data).toEqual(["a", "größe"])
    }).pipe(Effect.scoped, on(sample)))

  it.effect("says that a file is cut short", () =>
    Effect.forEach(
      [200, sample.length >> 1, sample.length - 1],
      (length) =>
        Effect.map(Effect.flip(on(sample.slice(0, length))(everything)), (error) => {
          expect(error).toMatchObject({ _tag: "UnreadableContent", file: "a.nc" })
          expect(error.message).toContain("cut short")
        })
    ))

  it("answers damage with an error, never a crash", async () => {
    const used = [...sample.keys()].filter((at) => sample[at] !== 0)
    const sound = await Effect.runPromise(on(sample)(everything))
    let refused = 0
    await fc.assert(
      fc.asyncProperty(
        fc.nat(used.length - 1),
        fc.nat(3),
        fc.integer({ min: 1, max: 255 }),
        async (at, shift, mask) => {
          const bytes = sample.slice()
          bytes[used[at] + shift] ^= mask
          const result = await Effect.runPromise(Effect.either(on(bytes)(everything)))
          if (Either.isLeft(result)) {
            refused++
            expect(result.left._tag).toBe("UnreadableContent")
          } else if (libver === "latest") {
            // Only here do checksums cover all that leads to the numbers.
            expect(result.right[0]).toEqual(sound[0])
          }
        }
      ),
      { seed: 8, numRuns: 250 }
    )
    expect(refused).toBeGreaterThan(50)
  })
})

it.effect("refuses a large deflated chunk that is damaged, and reads the others", () => {
  const data = counting(100_000)
  const bytes = made("v108", (file) => file.create_dataset({ name: "v", data, chunks: [50_000], compression: "gzip" }))
  bytes[bytes.length - 5000] ^= 1
  return Effect.gen(function*() {
    expect((yield* Effect.flip(readVariable("a.nc", "v"))).message).toContain("does not unpack")
    expect((yield* readVariable("a.nc", "v", { select: [49_999] })).get()).toBe(50_000)
  }).pipe(on(bytes))
})
