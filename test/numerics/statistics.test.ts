import { expect, it } from "@effect/vitest"
import { mean, percentileInterval, quantile, variance } from "../../src/numerics/statistics.ts"

it("keeps the digits of a mean and a variance far from 0", () => {
  expect([mean([0.1, 0.1, 0.1]), variance([1e15 + 1, 1e15 + 2, 1e15 + 3])]).toEqual([0.1, 1])
  expect([mean([]), variance([1]), quantile([], 0.5)]).toEqual([NaN, NaN, NaN])
})

it("interpolates quantiles", () => {
  expect([0, 0.25, 0.5, 1].map((fraction) => quantile([10, 2, 100], fraction))).toEqual([2, 6, 10, 100])
})

it("takes the central part of estimates, without NaN", () => {
  expect(percentileInterval([NaN, 0, 1, 2, 3, 4], 0.5)).toEqual([1, 3])
})
