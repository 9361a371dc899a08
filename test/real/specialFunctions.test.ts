import { expect, it } from "@effect/vitest"
import { gammaQuantile } from "../../src/numerics/gammaQuantile.ts"
import { normalQuantile } from "../../src/numerics/normalQuantile.ts"
import { betaQuantile, normalCdf } from "../../src/numerics/stdlib.ts"
import { scipy } from "./scipy.ts"

const SHAPES = [1e-3, 0.01, 0.1, 0.5, 1, 2, 5, 30, 100, 1e3, 1e4, 1e5, 1e6]
const FRACTIONS = [1e-4, 0.01, 0.1, 0.3, 0.5, 0.7, 0.9, 0.99, 0.9999]

/** Numbers below this have lost digits to underflow. */
const SMALLEST = 1e-305

const largestError = (found: Array<Array<number>>, exact: Array<Array<number>>) => {
  const values = found.flat()
  expect(exact.flat()).toHaveLength(values.length)
  return Math.max(
    ...exact.flat().map((value, at) => Math.abs(values[at] - value) / Math.max(SMALLEST, Math.abs(value)))
  )
}

it("has scipy's normal quantiles, down to 1e-300", () => {
  const tail = Array.from({ length: 300 }, (_, at) => 10 ** -(at + 1))
  const fractions = [...FRACTIONS, ...tail, ...tail.slice(0, 15).map((fraction) => 1 - fraction)]
  expect(largestError([fractions.map(normalQuantile)], scipy(`[norm.ppf([${fractions}])]`))).toBeLessThan(2e-13)
})

it("has scipy's normal probabilities, down to 1e-300", () => {
  const deviates = Array.from({ length: 460 }, (_, at) => at / 10 - 37.05)
  expect(largestError([deviates.map(normalCdf)], scipy(`[norm.cdf([${deviates}])]`))).toBeLessThan(1e-12)
})

it("has scipy's gamma quantiles, for shapes from 1e-3 to 1e6", () => {
  const fractions = [1e-300, 1e-100, 1e-30, 1e-10, ...FRACTIONS, 1 - 1e-10]
  const found = SHAPES.map((shape) => fractions.map((fraction) => gammaQuantile(fraction, shape)))
  expect(largestError(found, scipy(`[gamma.ppf([${fractions}], a) for a in [${SHAPES}]]`))).toBeLessThan(1e-10)
})

it("has scipy's beta quantiles, for shapes from 1e-3 to 1e6", () => {
  const fractions = [...FRACTIONS, 1 - 1e-10]
  const found = SHAPES.flatMap((alpha) => SHAPES.map((beta) => fractions.map((p) => betaQuantile(p, alpha, beta))))
  const exact = scipy(`[beta.ppf([${fractions}], a, b) for a in [${SHAPES}] for b in [${SHAPES}]]`)
  expect(largestError(found, exact)).toBeLessThan(1e-10)
})

// scipy's own quantile is off by orders of magnitude at some of these, so its CDF is the judge.
it.each([1e-10, 1e-30, 1e-100, 1e-250])("finds the beta quantile of %d", (fraction) => {
  const cases = SHAPES.flatMap((alpha) => SHAPES.map((beta) => [betaQuantile(fraction, alpha, beta), alpha, beta]))
  const either = (factor: number, margin: number) => cases.map(([x, ...shapes]) => [x * factor + margin, ...shapes])
  const [below, above] = scipy(
    `[[beta.cdf(*c) for c in side] for side in ${
      JSON.stringify([either(1 - 1e-8, -SMALLEST), either(1 + 1e-8, SMALLEST)])
    }]`
  )
  expect(cases.filter((_, at) => !(below[at] <= fraction && fraction <= above[at]))).toEqual([])
})
