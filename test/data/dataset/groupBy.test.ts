import { expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import * as ds from "effect-partialwrap/dataset"
import { cellsOf, listsOf, messageOf, series } from "./support.ts"

const grouped = (dataset: ds.Dataset, labels: ds.Labels | string, reducer: ds.Reducer) =>
  Effect.map(dataset.pipe(ds.groupBy("time", labels, reducer)), listsOf)

it.effect("sorts the groups, skips missing values and labels, and keeps text", () =>
  Effect.gen(function*() {
    const d = series({ month: [10, 9, 10, null, 2], q: [1, 4, 2, 99, null], name: [..."abcde"] })
    expect(yield* grouped(d, "month", "mean")).toEqual({ month: [2, 9, 10], q: [null, 4, 1.5], name: [..."eba"] })
    expect((yield* grouped(d, "month", "count")).q).toEqual([0, 1, 2])
    expect((yield* grouped(d, "month", (values) => values.at(-1)!)).q).toEqual([null, 4, 2])
    expect(yield* grouped(d, Array(5).fill(NaN), "max")).toEqual({ month: [], q: [], name: [] })
    expect(yield* messageOf(grouped(d, [1], "mean"))).toContain("must have length 5")
    expect(yield* messageOf(grouped(d, [1, "1", 1, 1, 1], "mean"))).toContain("all numbers")
    expect(yield* messageOf(grouped(d, "month", "avg" as never))).toContain("none of sum, mean")
    expect(yield* messageOf(grouped(d, "month", (() => {}) as never))).toContain("no number")
  }))

it.effect("is exact for integers and dates, and drops attributes that no longer hold", () =>
  Effect.gen(function*() {
    const big = 2n ** 60n
    const date = ds.NdArray.from([big + 1n, big + 3n], { dtype: "datetime64" })
    const d = series({ small: Int8Array.of(100, 101), big: [big, 1n], date }, { small: { units: "m", valid_max: 101 } })
    expect(yield* grouped(d, [0, 0], "mean")).toMatchObject({ small: [100.5], date: [big + 2n] })
    const sums = yield* ds.groupBy(d, "time", [0, 0], "sum")
    expect(listsOf(sums)).toEqual({ small: [201], big: [big + 1n], date: [big + 1n] })
    expect(sums.variables.small.attributes).toEqual({ units: "m" })
    const z = new ds.NdArray({ dtype: "complex128", shape: [3], data: Float64Array.of(1, 2, 3, 6, 9, NaN) })
    expect(yield* grouped(series({ z }), [0, 0, 0], "mean")).toEqual({ z: [[2, 4]] })
  }))

it("agrees with reducing each group on its own, along any axis", () => {
  const { array, assert, constantFrom, integer, option, property } = FastCheck
  const dims = ["x", "y", "z"]
  assert(
    property(
      array(option(integer({ min: -9, max: 9 }), { freq: 3 }), { minLength: 27, maxLength: 27 }),
      array(integer({ min: 0, max: 2 }), { minLength: 3, maxLength: 3 }),
      constantFrom(0, 1, 2),
      constantFrom(...["sum", "mean", "min", "max", "ptp", "median", "var", "std", "count"] as const),
      constantFrom(...["int16", "int64", "float32", "float64"] as const),
      (values, labels, axis, method, dtype) => {
        const data = ds.NdArray.from(values, { dtype, shape: [3, 3, 3] })
        const d = ds.make({ variables: { v: { dims, data } } })
        const actual = Effect.runSync(ds.groupBy(d, dims[axis], labels, method)).variables.v.data!
        const expected = ds.NdArray.stack(
          [...new Set(labels)].sort().map((label) =>
            data.slice(...Array(axis).fill(null), labels.map((one) => one === label)).reduce(method, axis)
          ),
          axis
        )
        expect([actual.dtype, actual.shape, cellsOf(actual)]).toEqual([
          expected.dtype,
          expected.shape,
          cellsOf(expected)
        ])
      }
    ),
    { seed: 1, numRuns: 300 }
  )
})

it.effect("adds long rows as it does short ones", () =>
  Effect.gen(function*() {
    const values = Float32Array.from({ length: 2 * 7 * 300 }, (_, at) => at % 11 === 0 ? NaN : at % 17)
    const data = ds.NdArray.from(values, { shape: [2, 7, 300] })
    const d = ds.make({ variables: { v: { dims: ["run", "time", "x"], data } } })
    const means = yield* ds.groupBy(d, "time", [0, 0, null, 0, 0, 0, 0], "mean")
    expect(cellsOf(means.variables.v.data!)).toEqual(cellsOf(data.slice(null, [0, 1, 3, 4, 5, 6]).reduce("mean", 1)))
  }))
