import { describe, expect, it } from "@effect/vitest"
import { InvalidInput, LengthMismatch } from "../../src/core/errors/errors.ts"
import { bias, gaussianLogLikelihood, kge, mae, nse, residuals, rmse } from "../../src/observations/scores.ts"

const observed = [1, 2, 3, 6]
const simulated = [2, 2, 1, 9]
const likelihood: typeof rmse = (s, o, options) => gaussianLogLikelihood(s, o, { ...options, sigma: 2 })

describe.each([
  ["rmse", rmse, Math.sqrt(3.5)],
  ["mae", mae, 1.5],
  ["bias", bias, 0.5],
  ["nse", nse, 0],
  ["kge", kge, 1 - Math.hypot(21 / Math.sqrt(41 * 14) - 1, Math.sqrt(41 / 14) - 1, 1 / 6)],
  ["gaussianLogLikelihood", likelihood, -14 / 8 - 2 * Math.log(8 * Math.PI)]
])("%s", (_, score, expected) => {
  it("has its textbook value", () => {
    expect(score(Float64Array.from(simulated), observed)).toBeCloseTo(expected, 12)
  })

  it("leaves out the warm-up and missing observations", () => {
    expect(score([NaN, 5, 2, 7, 2, NaN, 1, 9], [4, null, 1, NaN, 2, undefined, 3, 6], { warmUp: 2 }))
      .toBeCloseTo(expected, 12)
  })

  it("gives NaN for a gap in the simulation", () => {
    for (const gap of [NaN, null, undefined]) expect(score([2, gap, 1, 9], observed)).toBeNaN()
  })

  it("refuses what it cannot score", () => {
    expect(() => score([1], observed)).toThrow(LengthMismatch)
    expect(() => score([], [])).toThrow(/Nothing is left/)
    expect(() => score([1, 2], [NaN, null])).toThrow(/all 2 observations are missing/)
    expect(() => score(simulated, observed, { warmUp: 4 })).toThrow(/warmUp of 4/)
    expect(() => score(simulated, observed, { warmUp: -1 })).toThrow(InvalidInput)
    expect(() => score([1, 2], [1, Infinity])).toThrow(/observed\[1\]/)
    expect(() => score([1, 2], [1, ""] as never)).toThrow(/type string/)
  })
})

it("refuses observations that leave an efficiency undefined", () => {
  for (const score of [nse, kge]) expect(() => score([1, 2, 3], [0.1, 0.1, 0.1])).toThrow(/observations that vary/)
  expect(() => kge([1, 2, 3], [0.1, 0.2, -0.3])).toThrow(/mean of the observations/)
})

it("gives the observed mean a KGE of 1 - √2", () => {
  expect(kge([3, 3, 3, 3], observed)).toBeCloseTo(1 - Math.SQRT2, 12)
})

it("keeps a list of sigmas in line with the observations", () => {
  const options = { warmUp: 1, sigma: [0, 2, NaN, 4] }
  expect(residuals([0, 3, 0, 1], [9, 1, NaN, 3], options)).toEqual([1, -0.5])
  expect(gaussianLogLikelihood([0, 3, 0, 1], [9, 1, NaN, 3], options)).toBeCloseTo(-0.625 - Math.log(16 * Math.PI), 12)
  expect(residuals([null, 3], [1, 1])).toEqual([NaN, 2])
  expect(() => residuals([1], [1], { sigma: [1, 1] })).toThrow(LengthMismatch)
  expect(() => gaussianLogLikelihood([1], [1], { sigma: 0 })).toThrow(/above 0/)
})
