import { expect, it } from "@effect/vitest"
import * as fc from "effect/FastCheck"
import type { Axis } from "../../src/plot/chart.ts"
import { scaleOf } from "../../src/plot/scale.ts"

const labels = (include: Array<number>, axis: Partial<Axis> = {}) =>
  scaleOf({ label: "", include, ...axis }, "x", []).ticks(5).map(({ label }) => label).join(" ")

it.each([
  [[0, 1], "0.0 0.2 0.4 0.6 0.8 1.0"],
  [[-30, 70], "−20 0 20 40 60"],
  [[0, 4e-20], "0 1e−20 2e−20 3e−20 4e−20"],
  [[0, 4e20], "0 1e20 2e20 3e20 4e20"],
  [[1e9, 1e9 + 0.2], "1000000000.00 1000000000.05 1000000000.10 1000000000.15 1000000000.20"],
  [[5, 5], "4.6 4.8 5.0 5.2 5.4"],
  [[0.3, 0.1 + 0.2], "0.27 0.28 0.29 0.30 0.31 0.32 0.33"],
  [[NaN, Infinity], "0.0 0.2 0.4 0.6 0.8 1.0"]
])("labels a linear axis over %j", (range, expected) => expect(labels(range)).toBe(expected))

it("keeps counts whole", () => expect(labels([0, 2], { whole: true })).toBe("0 1 2"))

it.each([
  [[1, 100], "1 2 5 10 20 50 100"],
  [[0.01, 100, 0, -1], "0.01 0.1 1 10 100"],
  [[1e-20, 1], "1e−20 1e−15 1e−10 1e−5 1e0"],
  [[2, 4], "2.0 2.5 3.0 3.5 4.0"]
])("labels a log axis over %j", (range, expected) => expect(labels(range, { scale: "log" })).toBe(expected))

it.each([
  ["1991-01-01", "1992-12-31", "1991-01 1991-07 1992-01 1992-07 1993-01"],
  ["1950-01-01", "2030-01-01", "1960 1980 2000 2020"],
  ["0050-01-01", "0054-01-01", "50 51 52 53 54"],
  ["2024-02-05", "2024-03-04", "2024-02-05 2024-02-12 2024-02-19 2024-02-26 2024-03-04"],
  ["2024-02-28T12:00Z", "2024-02-29T12:00Z", "2024-02-28 12:00 18:00 2024-02-29 00:00 06:00 12:00"]
])("labels dates from %s to %s", (from, to, expected) => {
  expect(labels([Date.parse(from), Date.parse(to)], { scale: "date" })).toBe(expected)
})

it("gives any range distinct ticks on the axis, whose labels are their values", () => {
  const near = fc.tuple(fc.double({ noNaN: true }), fc.integer({ min: 0, max: 17 }))
    .map(([value, digits]) => [value, value * (1 + 10 ** -digits)])
  const ranges = fc.oneof(near, fc.array(fc.double(), { maxLength: 3 }))
  fc.assert(
    fc.property(ranges, fc.constantFrom("linear", "log", "date"), (include, kind) => {
      const scale = scaleOf({ label: "", include, scale: kind }, "x", [])
      const ticks = scale.ticks(6)
      expect(ticks.length).toBeGreaterThanOrEqual(2)
      expect(ticks.length).toBeLessThanOrEqual(14)
      expect(new Set(ticks.map(({ value }) => value)).size).toBe(ticks.length)
      for (const { label, value } of ticks) {
        expect(Math.abs(scale.fraction(value) - 0.5)).toBeLessThan(0.505)
        if (kind !== "date") expect(Number(label.replaceAll("−", "-"))).toBe(value)
      }
    }),
    { seed: 1, numRuns: 2000 }
  )
})
