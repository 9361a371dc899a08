import { describe, expect, it } from "@effect/vitest"
import { DIMMETHODS, getSlice, NdArray, setMiss, spinboxValues } from "effect-partialwrap/view"

const table = [[1, 2, 6], [4, null, 10]]

describe("getSlice", () => {
  it("takes an index, as a number or as text, or all", () => {
    expect(getSlice([1, "all"], table).toList()).toEqual([4, null, 10])
    expect(getSlice(["all", " 2"], table).toList()).toEqual([6, 10])
    expect(getSlice([-1, "0", "mean"], table).toList()).toBe(4)
    expect(getSlice([], 7).toList()).toBe(7)
  })

  it("reduces without the missing elements", () =>
    expect(DIMMETHODS.map((method) => getSlice([1, method], table).toList())).toEqual([7, 3, 4, 10, 6, 14, 7, 9]))

  it("reduces the last dimension first", () => {
    expect(getSlice(["mean", "mean"], table).toList()).toBe(5)
    expect(getSlice(["min", "max"], [[1, 9], [8, 2]]).toList()).toBe(8)
  })

  it("marks missing values before it reduces", () =>
    expect(getSlice(["all", "mean"], [[1, -9999, 3], [-9999, -9999, -9999]], { miss: -9999 }).toList())
      .toEqual([2, null]))

  it("does not copy a whole array", () => {
    const array = NdArray.from(table)
    expect(getSlice(["all", "all"], array)).toBe(array)
  })

  it("refuses a choice that is none", () => {
    for (const choice of ["", "count", "1.5", 0.5, NaN]) {
      expect(() => getSlice([0, choice], table)).toThrow(/choice for dimension 1/)
    }
    expect(() => getSlice([2, 0], table)).toThrow(/2 is no index/)
    expect(() => getSlice([0], table)).toThrow(/choices has length 1/)
    expect(() => getSlice([0], { data: undefined })).toThrow(/readSlice/)
  })
})

it("spinboxValues lists the choices", () => {
  expect(spinboxValues(2)).toEqual(["all", 0, 1, "mean", "std", "min", "max", "ptp", "sum", "median", "var"])
  expect(spinboxValues(1)).toEqual([0])
  expect(spinboxValues(500_000)).toHaveLength(500_009)
  expect(() => spinboxValues(1.5)).toThrow(/1.5/)
})

describe("setMiss", () => {
  it("marks each value, and leaves its argument alone", () => {
    const x = NdArray.from([1, -9999, null, 0, 5])
    expect(setMiss([-9999, undefined, NdArray.from([5])], x).toNumbers()).toEqual([1, NaN, NaN, 0, NaN])
    expect(x.toList()).toEqual([1, -9999, null, 0, 5])
    expect(setMiss(7, x)).toBe(x)
  })

  it("compares in the precision of the array", () => {
    expect(setMiss([1e20, 1e300], Float32Array.of(1e20, Infinity)).toList()).toEqual([null, Infinity])
    expect(setMiss(-999.9, NdArray.from([-999.9, 1], { dtype: "float16" })).toList()).toEqual([null, 1])
    expect(setMiss([2n ** 60n, 3, 0.5], [2n ** 60n, 2n ** 60n + 1n, 3n]).toList()).toEqual([null, 2n ** 60n + 1n, null])
    expect(setMiss([-1, 0.5], Uint8Array.of(255, 0)).toList()).toEqual([255, 0])
  })

  it("takes text, as attributes and form fields have it", () => {
    expect(setMiss(["-99.", "", "NaN"], [-99, 0]).toList()).toEqual([null, 0])
    expect(setMiss("n/a", ["a", "n/a"]).toList()).toEqual(["a", null])
    expect(() => setMiss("n/a", [1])).toThrow(/no number/)
  })

  it("sets dates to NaT", () => {
    const days = new NdArray({ dtype: "datetime64", unit: "D", shape: [2], data: BigInt64Array.of(5n, -1n) })
    expect(setMiss(-1, days)).toMatchObject({ unit: "D", data: BigInt64Array.of(5n, -(2n ** 63n)) })
  })
})
