import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { layer } from "effect-partialwrap/memory"
import { bytesOf } from "../../../../src/data/array/bytes.ts"
import { sizeOf } from "../../../../src/data/array/dtype.ts"
import { NdArray } from "../../../../src/data/array/NdArray.ts"
import { TYPES } from "../../../../src/data/netcdf/classic/format.ts"
import { classic } from "../../../../src/data/netcdf/classic/index.ts"
import { defaultFillValues, type Slab } from "../../../../src/data/netcdf/codec.ts"
import { bytesIn, create, formats, load, schema, traffic, update, whole, type Write } from "./support.ts"

const inMemory = Effect.provide(layer())

const cellsOf = (shape: ReadonlyArray<number>, slab: Slab) =>
  slab.reduce(
    (cells, { count, start, step }, axis) =>
      cells.flatMap((cell) => Array.from({ length: count }, (_, at) => cell * shape[axis] + start + at * step)),
    [0]
  )

const slabIn = (shape: ReadonlyArray<number>) =>
  fc.tuple(...shape.map((length) =>
    fc.oneof(
      fc.constant({ start: 0, count: length, step: 1 }),
      fc.tuple(fc.nat(length - 1), fc.integer({ min: 1, max: 3 }), fc.nat()).map(([start, step, count]) => (
        { start, step, count: 1 + count % Math.ceil((length - start) / step) }
      ))
    )
  ))

const ramp = (shape: ReadonlyArray<number>) =>
  new NdArray({ dtype: "int32", shape, data: new Int32Array(sizeOf(shape)).map((_, at) => at) })

const same = (one: NdArray, other: NdArray) =>
  Buffer.compare(bytesOf(one.data as Uint8Array), bytesOf(other.data as Uint8Array)) === 0

const sizes = { time: 5, a: 1, b: 3, c: 6 }
const declaration = fc.tuple(
  fc.constantFrom(...TYPES),
  fc.boolean(),
  fc.array(fc.constantFrom("a", "b", "c"), { maxLength: 3 })
)
  .map(([dtype, isRecord, rest]) => [dtype, isRecord ? ["time", ...rest] : rest] as const)
const scenario = fc.array(declaration, { minLength: 1, maxLength: 4 }).chain((list) => {
  const root = schema(sizes, Object.fromEntries(list.map((entry, at) => [`v${at}`, entry])))
  const access = fc.constantFrom(...Object.keys(root.variables))
    .chain((name) => fc.tuple(fc.constant(name), slabIn(root.variables[name].shape)))
  const accesses = fc.array(access, { maxLength: 5 })
  return fc.record({ root: fc.constant(root), first: accesses, later: accesses, reads: accesses, choice: fc.nat(2) })
})

describe("classic values", () => {
  it("hold what a plain array would after any writes and updates, and the fill value elsewhere", () =>
    fc.assert(
      fc.asyncProperty(
        scenario,
        ({ choice, first, later, reads, root }) =>
          Effect.runPromise(inMemory(Effect.scoped(Effect.gen(function*() {
            const variables = Object.entries(root.variables)
            const format = variables.every(([, { dtype }]) => TYPES.indexOf(dtype as "char") < 6)
              ? formats[choice]
              : "cdf5"
            const model = Object.fromEntries(
              variables.map(([name, { dtype, shape }]) => [name, NdArray.full(shape, defaultFillValues[dtype], dtype)])
            )
            let [records, counter] = [0, 0]
            const apply = ([name, slab]: readonly [string, Slab]): Write => {
              const { dimensions, dtype, shape } = root.variables[name]
              const values = NdArray.full(slab.map(({ count }) => count), defaultFillValues[dtype], dtype)
              bytesOf(values.data as Uint8Array).forEach((_, at, bytes) => bytes[at] = counter++ % 113)
              cellsOf(shape, slab).forEach((cell, at) => model[name].data[cell] = values.data[at])
              if (dimensions[0] === "time") {
                records = Math.max(records, slab[0].start + (slab[0].count - 1) * slab[0].step + 1)
              }
              return [name, values, slab]
            }
            yield* create(
              "a.nc",
              format,
              { ...root, dimensions: schema({ ...sizes, time: 0 }).dimensions },
              first.map(apply)
            )
            yield* update("a.nc", later.map(apply))
            const loaded = yield* load("a.nc")
            expect([loaded.format, loaded.root.dimensions.time.size]).toEqual([format, records])
            for (const [name, { dimensions }] of variables) {
              expect(loaded.values[name]).toEqual(
                dimensions[0] === "time" ? model[name].slice({ stop: records }) : model[name]
              )
            }
            yield* update("a.nc", variables.map(([name]) => [name, model[name]]))
            const { read } = yield* classic.open("a.nc")
            for (const [name, slab] of reads) {
              const expected = cellsOf(model[name].shape, slab).map((cell) => model[name].data[cell])
              expect([...(yield* read([name], slab)).data]).toEqual(expected)
            }
          }))))
      ),
      { seed: 8, numRuns: 120 }
    ))

  const shape = [3, 40, 9001]
  const big = schema({ time: 3, y: 40, x: 9001 }, { flag: ["int8", ["time"]], v: ["int32", ["time", "y", "x"]] })
  const values = ramp(shape)
  const sliceOf = (slab: Slab) =>
    values.slice(...slab.map(({ count, start, step }) => ({ start, step, stop: start + (count - 1) * step + 1 })))

  it.effect("reads and writes slabs that span many pieces, from several fibers at once", () =>
    inMemory(Effect.scoped(Effect.gen(function*() {
      const slabs = [...fc.sample(slabIn(shape), { seed: 3, numRuns: 10 })]
      yield* create("a.nc", "classic", big, [["v", values]])
      const { read } = yield* classic.open("a.nc")
      const parts = yield* Effect.forEach(slabs, (slab) => read(["v"], slab), { concurrency: "unbounded" })
      expect(parts.map((part, at) => same(part, sliceOf(slabs[at])))).not.toContain(false)

      const sink = yield* classic.create("b.nc", "classic", big)
      const expected = NdArray.full(shape, defaultFillValues.int32, "int32")
      const sparse = parts.flatMap((part, at) => part.size < values.size / 3 ? [[slabs[at], part] as const] : [])
      expect(sparse.length).toBeGreaterThan(3)
      for (const [, part] of sparse) for (const cell of part.data as Int32Array) expected.data[cell] = cell
      yield* Effect.forEach(sparse, ([slab, part]) => sink.write(["v"], slab, part), { concurrency: "unbounded" })
      yield* sink.finish
      const loaded = yield* load("b.nc")
      expect(same(loaded.values.v, expected)).toBe(true)
      expect(loaded.values.flag.toList()).toEqual([-127, -127, -127])
    }))))

  it.effect("writes each byte once, whole or in tiles, and reads only what is asked for", () =>
    inMemory(Effect.gen(function*() {
      const tiles = [[0, 4500], [4500, 4501]].map(([start, count]): Write => {
        const slab = whole(shape).with(2, { start, count, step: 1 })
        return ["v", sliceOf(slab), slab]
      })
      for (const writes of [[["v", values] as const], tiles, []]) {
        const { largest, written } = yield* traffic(create("a.nc", "classic", big, writes))
        expect(written).toBe((yield* bytesIn("a.nc")).length + 4)
        expect(largest).toBeLessThanOrEqual(2 ** 20)
      }
      const reading = (slab: Slab) =>
        traffic(Effect.scoped(Effect.flatMap(classic.open("a.nc"), ({ read }) => read(["v"], slab))))
      expect((yield* reading(whole([3, 1, 1]))).read).toBeLessThan(40_000)
      expect((yield* reading(whole(shape).with(2, { start: 0, count: 4000, step: 2 }))).calls).toBeLessThan(10)
    })))

  it.effect("moves many small records in few calls", () =>
    inMemory(Effect.gen(function*() {
      const root = schema({ time: 0 }, { a: ["int32", ["time"]], b: ["int16", ["time"]] })
      const series = ramp([200_000])
      expect((yield* traffic(create("a.nc", "classic", root, [["a", series]]))).calls).toBeLessThan(30)
      const loaded = yield* load("a.nc")
      expect(same(loaded.values.a, series)).toBe(true)
      expect(new Set(loaded.values.b.data as Int16Array)).toEqual(new Set([-32_767]))
    })))

  it.effect("fills with a _FillValue of another type only if it fits", () =>
    inMemory(Effect.gen(function*() {
      yield* create(
        "a.nc",
        "classic",
        schema(
          {},
          {
            fits: ["float32", [], { _FillValue: NdArray.from([-999]) }],
            large: ["int16", [], { _FillValue: NdArray.from([1e20]) }],
            text: ["int16", [], { _FillValue: "none" }],
            byte: ["char", [], { _FillValue: "ÿ" }]
          }
        )
      )
      const { root, values } = yield* load("a.nc")
      expect(Object.values(values).map((value) => value.get())).toEqual([-999, -32_767, -32_767, "ÿ"])
      expect(root.variables.byte.attributes._FillValue).toBe("ÿ")
    })))
})
