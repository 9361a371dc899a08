import { describe, expect, it } from "@effect/vitest"
import {
  formatCoordContour,
  formatCoordMap,
  formatCoordScatter,
  NdArray,
  parseTimeUnits
} from "effect-partialwrap/view"

const days360 = parseTimeUnits("days since 2001-01-01", "360_day")
const dates = (unit: string, ...counts: Array<bigint>) =>
  new NdArray({ dtype: "datetime64", unit, shape: [counts.length], data: BigInt64Array.from(counts) })

describe("formatCoordScatter", () => {
  const right = { limits: [0, 1] } as const

  it("gives the values of both axes at one height", () => {
    expect(formatCoordScatter(1234, 0.25, { left: { limits: [10, 30] }, right }))
      .toBe("Left: (1.23e+03, 15) Right: (1.23e+03, 0.25)")
    expect(formatCoordScatter(0, 0.25, { left: { limits: [30, 10] }, right })).toContain("Left: (0, 25)")
  })

  it("follows logarithmic axes", () => {
    const log = { limits: [1, 1e4], log: true } as const
    expect(formatCoordScatter(0, 0.5, { left: log, right })).toBe("Left: (0, 100) Right: (0, 0.5)")
    expect(formatCoordScatter(0, 10, { left: right, right: log })).toBe("Left: (0, 0.25) Right: (0, 10)")
    expect(() => formatCoordScatter(0, 1, { left: { ...right, log: true }, right })).toThrow(/left axis is logarithmic/)
  })

  it("shows dates in their calendar, and a fill value as a number", () => {
    const axes = { left: { limits: [0, 720], time: days360 }, right, xTime: days360 } as const
    expect(formatCoordScatter(59.5, 0.5, axes))
      .toBe("Left: (2001-02-30 12:00:00, 2002-01-01 00:00:00) Right: (2001-02-30 12:00:00, 0.5)")
    expect(formatCoordScatter(1e36, NaN, axes)).toBe("Left: (1e+36, NaT) Right: (1e+36, nan)")
  })
})

describe("formatCoordContour", () => {
  const zz = [[1, 2, 3], [4, null, 6.54321]]
  const grid = { xx: [0, 10, 30], yy: [5, 1], zz }

  it("finds the nearest cell, on lists and on tables", () => {
    for (const each of [grid, { xx: [grid.xx, grid.xx], yy: [[5, 5, 5], [1, 1, 1]], zz }]) {
      expect(formatCoordContour(21, 2, each)).toBe("x=30, y=1, z=6.543")
      expect(formatCoordContour(9, 2.9, each)).toBe("x=10, y=1, z=nan")
      expect(formatCoordContour(-4.9, 6.9, each)).toBe("x=0, y=5, z=1")
      expect(formatCoordContour(-5.1, 5, each)).toBe("x=-5.1, y=5, z=nan")
      expect(formatCoordContour(NaN, 5, each)).toBe("x=nan, y=5, z=nan")
    }
  })

  it("takes edges", () => {
    const edges = { ...grid, xx: [0, 2, 100, 102] }
    expect(formatCoordContour(3, 5, edges)).toBe("x=51, y=5, z=2")
    expect(formatCoordContour(102.1, 5, edges)).toBe("x=102.1, y=5, z=nan")
  })

  it("searches a sheared grid", () => {
    const sheared = { xx: [[0, 10, 20], [10, 20, 30]], yy: [0, 1], zz }
    expect(formatCoordContour(11, 0.9, sheared)).toBe("x=10, y=1, z=4")
    expect(formatCoordContour(90, 0.9, sheared)).toBe("x=90, y=0.9, z=nan")
  })

  it("shows dates, text and complex numbers", () => {
    expect(formatCoordContour(29, 5, { ...grid, xTime: days360, zTime: days360 }))
      .toBe("x=2001-02-01 00:00:00, y=5, z=2001-01-04 00:00:00")
    const xx = dates("M", 0n, 1n, 2n)
    expect(formatCoordContour(Date.UTC(1970, 1, 3), 0, { xx, yy: dates("ns", 0n, 10n ** 9n), zz }))
      .toBe("x=1970-02-01 00:00:00, y=1970-01-01 00:00:00, z=2")
    const only = (cell: NdArray) => formatCoordContour(0, 0, { xx: [0], yy: [0], zz: cell.reshape([1, 1]) })
    expect(only(dates("6h", 5n))).toContain("z=1970-01-02 06:00:00")
    expect(only(dates("D", -(2n ** 63n)))).toContain("z=NaT")
    expect(only(NdArray.from("clay"))).toContain("z=clay")
    expect(only(NdArray.full([], [1, -2]))).toContain("z=1-2j")
  })

  it("refuses shapes that do not agree", () => {
    expect(() => formatCoordContour(0, 0, { ...grid, xx: [0, 1] })).toThrow(
      /xx has the shape \[2\].*3 centres or 4 edges/
    )
    expect(() => formatCoordContour(0, 0, { ...grid, zz: [1] })).toThrow(/two dimensions/)
  })
})

describe("formatCoordMap", () => {
  const grid = { xx: [0, 120, 240], yy: [45, -45], zz: [[1, 2, 3], [4, 5, 6]] }

  it("wraps longitudes", () => {
    expect(formatCoordMap(-100.5, -30, grid)).toBe("x=240, y=-45 (100.5000 °W, 30.0000 °S) z=6")
    expect(formatCoordMap(359, 10, grid)).toBe("x=0, y=45 (1.0000 °W, 10.0000 °N) z=1")
    expect(formatCoordMap(NaN, NaN, grid)).toBe("x=nan, y=nan (nan, nan) z=nan")
  })

  it("measures on the sphere in a curved grid, without the cells that have no place", () => {
    const polar = { xx: [[90, 0], [null, 0]], yy: [[89, 80], [88, 448]], zz: [[1, 2], [3, 4]] }
    expect(formatCoordMap(0, 88, polar)).toBe("x=90, y=89 (0.0000 °E, 88.0000 °N) z=1")
  })
})
