import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc, Logger } from "effect"
import { type DType, sizeOf } from "../../../../src/data/array/dtype.ts"
import { NdArray } from "../../../../src/data/array/NdArray.ts"
import type { AttributeValue } from "../../../../src/data/dataset/Dataset.ts"
import { read, write } from "../../../../src/data/dataset/io/index.ts"
import { make } from "../../../../src/data/dataset/make.ts"
import { select } from "../../../../src/data/dataset/select.ts"
import { cellsOf, inMemory, plain, roundTrip } from "./support.ts"

const awkward = [
  "",
  " ",
  "NA",
  "007",
  "12",
  "=1+1",
  "'=1",
  "-",
  "a,b",
  '"',
  "a\r\nb",
  "# x",
  "é😀",
  "true",
  "\\",
  "\ufeffx"
]
const text = fc.oneof(fc.constantFrom(...awkward), fc.string({ maxLength: 6 }))
const whole = (bits: number, signed: boolean) => {
  const least = signed ? -(2n ** BigInt(bits - 1)) : 0n
  const most = least + 2n ** BigInt(bits) - 1n
  const values = fc.oneof(
    fc.bigInt({ min: least, max: most }),
    fc.constantFrom(least, least + 1n, least + 2n, most - 1n, most)
  )
  return values.map((value) => bits === 64 ? value : Number(value))
}
const special = fc.constantFrom(NaN, Infinity, -Infinity, -0, 2 ** 60, 9.969209968386869e36)
const cells: Partial<Record<DType, fc.Arbitrary<number | bigint | boolean | string>>> = {
  ...Object.fromEntries(
    [8, 16, 32, 64].flatMap((bits) => [[`int${bits}`, whole(bits, true)], [`uint${bits}`, whole(bits, false)]])
  ),
  float32: fc.oneof(fc.float(), special),
  float64: fc.oneof(fc.double(), special),
  bool: fc.boolean(),
  char: fc.constantFrom("\0", "a", "\xff"),
  string: text,
  bytes: fc.constantFrom("", "a\xff", "b c"),
  float16: fc.constantFrom(0.5, -2, 65_504)
}
const all = Object.keys(cells) as Array<DType>
const inNetcdf = all.filter((dtype) => dtype !== "bytes" && dtype !== "float16")
const inClassic: Array<DType> = ["int8", "int16", "int32", "float32", "float64", "char", "bool"]

const arrayOf = (dtype: DType, shape: Array<number>, gaps = true) =>
  fc.array(gaps ? fc.option(cells[dtype]!, { freq: 6 }) : cells[dtype]!, {
    minLength: sizeOf(shape),
    maxLength: sizeOf(shape)
  })
    .map((values) => NdArray.from(values, { dtype, shape }))

const attributesOf = (dtypes: Array<DType>, names: Array<string>) => {
  const typed = fc.constantFrom(...dtypes.filter((dtype) => /int(8|16|32)|float32/.test(dtype)))
  const values: fc.Arbitrary<AttributeValue> = fc.oneof(
    text,
    cells.float64!,
    fc.array(cells.float64!, { minLength: 2, maxLength: 3 }),
    fc.tuple(typed, fc.integer({ min: 1, max: 2 })).chain(([dtype, length]) => arrayOf(dtype, [length], false)),
    ...dtypes === inClassic ? [] : [cells.int64!, fc.array(text, { minLength: 2, maxLength: 3 })],
    ...dtypes === all ? [fc.boolean(), fc.constant([]), fc.constant([1, "a", true]), arrayOf("int8", [2, 2])] : []
  )
  return fc.dictionary(fc.constantFrom(...names), values, { maxKeys: 3 })
}

const datasetOf = (dtypes: Array<DType>) => {
  const names = ["a", "b c", "é", "constructor", "__proto__", ...dtypes === all ? [".", ".dims", "\\x", "a/b"] : []]
  const length = fc.integer({ min: dtypes === inClassic ? 1 : 0, max: 4 })
  return fc.record({ x: length, y: length, z: fc.constant(9) }).chain((lengths) => {
    const variable = fc.tuple(fc.constantFrom(...dtypes), fc.shuffledSubarray(["x", "y", "z"] as const))
      .chain(([dtype, dims]) =>
        fc.record({
          dims: fc.constant(dims),
          data: arrayOf(dtype, dims.map((dim) => lengths[dim])),
          attributes: attributesOf(dtypes, names)
        })
      )
    const variables = fc.dictionary(fc.constantFrom(...names.filter((name) => name !== "\\x")), variable, {
      minKeys: 1,
      maxKeys: 3
    })
    return fc.record({ variables, attributes: attributesOf(dtypes, names) }).map(make)
  })
}

const indices = [2, -1, [7, 0, 7], { start: 1, step: 3 }, { step: -2 }, [], [3]]

describe("a dataset comes back from", () => {
  const formats = [
    ["a.NC", inNetcdf],
    ["a.nc3", inClassic],
    ["a.H5", inNetcdf],
    ["a.npz", all],
    ["a.NPZ", all],
    ["a.Json", all],
    ["a.ds", all]
  ] as const
  for (const [file, dtypes] of formats) {
    it.effect(`${file}, whole and in part`, () =>
      Effect.gen(function*() {
        const ignored = dtypes === all ? [] : ["_FillValue"]
        for (
          const [at, dataset] of fc.sample(datasetOf(dtypes), { seed: 9, numRuns: dtypes === inNetcdf ? 12 : 25 })
            .entries()
        ) {
          const back = yield* roundTrip(file, dataset)
          expect(plain(back, ignored)).toEqual(plain(dataset))
          expect(plain(yield* roundTrip(file, back))).toEqual(plain(back))
          if (!Object.values(dataset.variables).some(({ dims }) => dims.includes("z"))) continue
          const selector = { z: indices[at % indices.length] }
          expect(plain(yield* read(file, { select: selector }))).toEqual(plain(yield* select(back, selector)))
        }
        expect(yield* (yield* FileSystem.FileSystem).readDirectory(".")).toEqual([file])
      }).pipe(inMemory()))
  }

  it.effect("CSV and TSV, with the same values and text", () =>
    Effect.gen(function*() {
      const tables = fc.integer({ min: 0, max: 5 }).chain((rows) =>
        fc.dictionary(
          text.filter((name) => name !== "" && name !== "row"),
          fc.constantFrom<DType>("string", "float64", "float32", "int64", "uint64", "int8", "bool")
            .chain((dtype) => arrayOf(dtype, [rows])),
          { maxKeys: 3 }
        ).map((columns) => make({ variables: { ...columns, row: Array.from({ length: rows }, (_, at) => at) } }))
      )
      const exact = (array: NdArray) =>
        cellsOf(array).map((cell) =>
          typeof cell === "bigint" && Number.isSafeInteger(Number(cell)) ? Number(cell) : cell
        )
      for (const [at, dataset] of fc.sample(tables, { seed: 9, numRuns: 100 }).entries()) {
        const [before, after] = [dataset, yield* roundTrip(at % 2 ? "a.csv" : "a.TSV", dataset)]
          .map(({ variables }) => Object.entries(variables).map(([name, { data }]) => [name, exact(data!)]))
        expect(after).toEqual(before)
      }
    }).pipe(inMemory()))
})

describe("a damaged file", () => {
  for (const file of ["a.ds", "a.json"]) {
    it.effect(`${file} is read or refused, and never a defect`, () =>
      Effect.gen(function*() {
        const fs = yield* FileSystem.FileSystem
        const edits = fc.sample(fc.tuple(fc.nat(), fc.constantFrom(...Buffer.from('0129-.e"[]{},:\n\xff\0'))), {
          seed: 9,
          numRuns: 600
        })
        let refused = 0
        for (const dataset of fc.sample(datasetOf(all), { seed: 10, numRuns: 12 })) {
          yield* write(file, dataset)
          const bytes = yield* fs.readFile(file)
          for (const [at, byte] of edits.splice(0, 50)) {
            const place = at % bytes.length
            yield* fs.writeFile(file, byte === 0 ? bytes.subarray(0, place) : bytes.with(place, byte))
            const result = yield* Effect.either(read(file))
            if (result._tag === "Left") refused++
            else if (byte === 0 && file === "a.ds") expect.fail(`A file cut at ${place} was read.`)
          }
        }
        expect(refused).toBeGreaterThan(200)
      }).pipe(inMemory(), Effect.provide(Logger.remove(Logger.defaultLogger))))
  }
})
