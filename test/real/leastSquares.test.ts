import { expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { execFileSync } from "node:child_process"
import { leastSquares, type LeastSquaresOptions } from "../../src/analysis/leastSquares/index.ts"
import { Random } from "../../src/numerics/Random.ts"
import { type ResidualProblem, series } from "../analysis/leastSquares/residualProblems.ts"
import { requireProgram, sharedFile } from "./support.ts"

const fit = (f: ResidualProblem["f"], options: LeastSquaresOptions) =>
  Effect.runPromise(leastSquares((x) => Effect.sync(() => f(Array.from(x))), options))

const CURVE_FIT = `
import json, sys
try:
    import numpy as np
    from scipy.optimize import curve_fit
except ImportError:
    sys.exit("Missing scipy. On Debian: apt-get install python3-scipy")
job = json.load(sys.stdin)
x, covariance = curve_fit(lambda t, a, b, c: eval(job["formula"]), np.array(job["t"], float), job["y"], job["x0"],
                          job["sigma"], job["absoluteWeights"], method="trf", jac="3-point", x_scale=job["x0"],
                          ftol=1e-14, xtol=1e-14, gtol=1e-14)
print(json.dumps({"x": x.tolist(), "covariance": covariance.tolist()}))`

const curves: Array<[string, Array<number>, (t: number, x: ReadonlyArray<number>) => number]> = [
  ["a * np.exp(-b * t) + c", [50, 0.1, 3], (t, [a, b, c]) => a * Math.exp(-b * t) + c],
  ["a / (1 + np.exp(b - c * t))", [700, 4, 0.3], (t, [a, b, c]) => a / (1 + Math.exp(b - c * t))],
  ["a * np.exp(b / (t + c))", [0.5, 900, 100], (t, [a, b, c]) => a * Math.exp(b / (t + c))]
]

it.each(curves)("gives scipy's estimates and covariance for %s", async (formula, truth, curve) => {
  const random = new Random(1)
  const t = series(40, (i) => i)
  const sigma = t.map(() => 0.2 + random.uniform())
  const y = t.map((time, i) => curve(time, truth) + 2 * sigma[i] * random.normal())
  for (const absoluteWeights of [false, true]) {
    const input = JSON.stringify({ formula, t, y, sigma, absoluteWeights, x0: truth })
    const python = requireProgram("/usr/bin/python3", "python3-scipy")
    const scipy: { x: Array<number>; covariance: Array<Array<number>> } = JSON.parse(
      execFileSync(python, ["-c", CURVE_FIT], { input, encoding: "utf8" })
    )
    const result = await fit((x) => t.map((time, i) => curve(time, x) - y[i]), {
      lower: truth.map((value) => value / 10),
      upper: truth.map((value) => value * 5),
      x0: truth.map((value) => value * 1.3),
      log: [absoluteWeights, false, absoluteWeights],
      weights: sigma.map((value) => value ** -2),
      absoluteWeights
    })
    scipy.covariance.forEach((row, i) => {
      expect(Math.abs(result.x[i] - scipy.x[i])).toBeLessThan(0.01 * Math.sqrt(row[i]))
      row.forEach((entry, j) => expect(result.covariance[i][j] / entry).toBeCloseTo(1, 2))
    })
  }
})

it("calibrates GR4J on the Léguer in a median of at most 21 runs", async () => {
  sharedFile("cases/leguer/leguer-1991-1992.csv")
  const { leguer } = await import(new URL("../../bench/calibration/problems.mjs", import.meta.url).href)
  const { goal, lower, residuals: f, upper }: ResidualProblem & { goal: number; residuals: ResidualProblem["f"] } =
    leguer()
  const runsFrom = async (x0: Array<number> | undefined) => {
    const { history, reason, standardErrors } = await fit(f, { lower, upper, x0 })
    expect([reason, standardErrors.every(Number.isFinite)]).toEqual(["converged", true])
    const runs = history.findIndex(({ value }) => value <= goal) + 1
    expect(runs).toBeGreaterThan(0)
    return runs
  }
  const counts: Array<number> = []
  for (let seed = 0; seed < 15; seed++) {
    const random = new Random(seed)
    counts.push(await runsFrom(lower.map((low, i) => low + random.uniform() * (upper[i] - low))))
  }
  expect(counts.sort((a, b) => a - b)[7]).toBeLessThanOrEqual(21)
  expect(await runsFrom(undefined)).toBeLessThanOrEqual(21)
})
