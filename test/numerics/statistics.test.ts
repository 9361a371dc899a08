import { expect, it } from "@effect/vitest"
import { Random } from "../../src/numerics/Random.ts"
import { bootstrapInterval, mean, quantile, variance } from "../../src/numerics/statistics.ts"

it("keeps the digits of a mean and a variance far from 0", () => {
  expect([mean([0.1, 0.1, 0.1]), variance([1e15 + 1, 1e15 + 2, 1e15 + 3])]).toEqual([0.1, 1])
  expect([mean([]), variance([1]), quantile([], 0.5)]).toEqual([NaN, NaN, NaN])
})

it("interpolates quantiles", () => {
  expect([0, 0.25, 0.5, 1].map((fraction) => quantile([10, 2, 100], fraction))).toEqual([2, 6, 10, 100])
})

it("bootstraps the interval that theory gives for a mean", () => {
  const values = Array.from({ length: 100 }, (_, at) => at)
  const [low, high] = bootstrapInterval(values, mean, { random: new Random(), resamples: 1000, confidence: 0.95 })
  expect((high - low) / (2 * 1.96 * Math.sqrt(variance(values) / 100))).toBeCloseTo(1, 0.7)
})
