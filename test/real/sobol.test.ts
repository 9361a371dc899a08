import { expect, it } from "@effect/vitest"
import { analyzeSobol, Distributions as D, sampleSobol } from "effect-partialwrap/screening"
import { setImmediate } from "node:timers/promises"
import { MOST_SOBOL_DIMENSIONS, sobolPoints } from "../../src/numerics/unitCube.ts"
import { gFunction, ishigami, largestError } from "../analysis/screening/sobol/functions.ts"
import { runInBrowser } from "./browser.ts"
import { scipy } from "./scipy.ts"

it("has scipy's quantiles", () => {
  const cases = Object.entries({
    "uniform(-2, 5)": D.uniform({ min: -2, max: 3 }),
    "loguniform(1e-9, 10)": D.logUniform({ min: 1e-9, max: 10 }),
    "norm(3, 2)": D.normal({ mean: 3, sd: 2 }),
    "lognorm(0.5, 0, np.exp(2))": D.logNormal({ meanLog: 2, sdLog: 0.5 }),
    "truncnorm(-1, 2, 3, 2)": D.truncatedNormal({ mean: 3, sd: 2, min: 1, max: 7 }),
    "truncnorm(10, 12)": D.truncatedNormal({ mean: 0, sd: 1, min: 10, max: 12 }),
    "truncnorm(-np.inf, -9)": D.truncatedNormal({ mean: 0, sd: 1, max: -9 }),
    "triang(0.25, 1, 4)": D.triangular({ min: 1, mode: 2, max: 5 }),
    "triang(0, 1, 4)": D.triangular({ min: 1, mode: 1, max: 5 }),
    "beta(2, 5, 10, 20)": D.beta({ alpha: 2, beta: 5, min: 10, max: 30 }),
    "expon(0, 4)": D.exponential({ mean: 4 }),
    "weibull_min(1.5, 0, 3)": D.weibull({ shape: 1.5, scale: 3 })
  })
  const shapes = [0.1, 0.5, 1, 2, 7.5, 25, 40, 170, 300, 1000, 10_000]
  for (const shape of [0.02, 1e6]) cases.push([`gamma(${shape})`, D.gamma({ shape, scale: 1 })])
  for (const shape of shapes) {
    cases.push([`gamma(${shape}, 0, 3)`, D.gamma({ shape, scale: 3 })])
    for (const beta of shapes) cases.push([`beta(${shape}, ${beta})`, D.beta({ alpha: shape, beta })])
  }
  const fractions = [1e-6, 0.001, 0.999, 0.999999].concat(Array.from({ length: 39 }, (_, at) => (at + 1) / 40))
  const expected = scipy(`[d.ppf([${fractions}]) for d in [${cases.map(([name]) => name)}]]`)
  const wrong = cases.flatMap(([name, distribution], row) =>
    fractions.map((fraction, at) => ({ name, fraction, found: distribution(fraction), exact: expected[row][at] }))
  ).filter(({ exact, found }) => !(Math.abs(found - exact) <= 1e-8 * Math.abs(exact)))
    .map((miss) => JSON.stringify(miss))
  expect(wrong).toEqual([])
})

it("has scipy's Sobol sequence in every dimension", () => {
  // Point 2^k - 1 is the k-th direction number, and all points are sums of those.
  const rows = Array.from({ length: 13 }, (_, k) => 2 ** k - 1).concat(1234)
  const expected = scipy(`qmc.Sobol(${MOST_SOBOL_DIMENSIONS}, scramble=False).random(4096)[[${rows}]]`)
  const points = sobolPoints(4096, MOST_SOBOL_DIMENSIONS)
  expect(rows.map((row) => points[row])).toEqual(expected)
})

it.each([ishigami, gFunction([78, 12, 0.5, 2, 97, 33])])("is within 0.02 for each of 20 seeds (%#)", async (known) => {
  for (let seed = 0; seed < 20; seed++) {
    // The test runner needs turns of the event loop to report.
    await setImmediate()
    const design = sampleSobol({ ...known.bounds, seed })
    expect(largestError(analyzeSobol(design, design.points.map(known.f)), known)).toBeLessThan(0.02)
  }
})

it("gives the same indices in Chromium", async () => {
  const result = await runInBrowser(`
    import { analyzeSobol, Distributions, sampleSobol } from "./src/screening.ts"
    const design = sampleSobol({ lower: [0, 0], upper: [1, 1], dist: [Distributions.beta({ alpha: 2, beta: 3 }), null], samples: 64 })
    export default analyzeSobol(design, design.points.map((x) => x[0] + x[1])).total
  `)
  const design = sampleSobol({ lower: [0, 0], upper: [1, 1], dist: [D.beta({ alpha: 2, beta: 3 }), null], samples: 64 })
  const { total } = analyzeSobol(design, design.points.map((x) => x[0] + x[1]))
  expect(result).toEqual(total.map((share) => expect.closeTo(share, 10)))
})
