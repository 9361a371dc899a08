import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { namedModel } from "effect-partialwrap"
import { Distributions, leastSquares, maximize, minimize, plotConvergence } from "effect-partialwrap/calibration"
import { Random } from "../../../src/numerics/Random.ts"
import { sumOfSquares } from "../../../src/numerics/vectors.ts"
import { overSeeds, rateOverSeeds } from "../seeds.ts"

const METHODS = ["surrogate", "bfgs", "nelderMead", "differentialEvolution", "cmaEs"]
const range = { lower: 0, upper: 10 }

/** A fit of residuals by any method. */
const fit = (method, residuals, options) =>
  Effect.runSync(
    method === "leastSquares"
      ? leastSquares(namedModel(options.parameters, residuals), options)
      : minimize(namedModel(options.parameters, (values) => sumOfSquares(residuals(values))), { ...options, method })
  )

describe("dist", () => {
  const options = { lower: [0], upper: [1], dist: [Distributions.logUniform({ min: 1e-7, max: 1e-3 })] }

  it.each(METHODS)("keeps %s within the distribution", (method) => {
    const model = ([k]) => Effect.succeed((Math.log10(k) + 6) ** 2)
    const { history, x } = Effect.runSync(minimize(model, { ...options, method, maxRuns: 150 }))
    expect(history.filter(({ x: [k] }) => k < 1e-7 || k > 1e-3)).toEqual([])
    expect(x[0] / 1e-6).toBeCloseTo(1, 1)
  })

  it("leaves the standard error in the model's units", () => {
    const model = ([k]) => Effect.succeed([(k - 2e-5) / 1e-6])
    const { standardErrors, x } = Effect.runSync(leastSquares(model, { ...options, x0: [1e-5], absoluteWeights: true }))
    expect([x[0] / 2e-5, standardErrors[0] / 1e-6]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 4)])
  })
})

describe("maximize", () => {
  const parameters = { a: range }
  const hill = namedModel(parameters, ({ a }) => 5 - (a - 3) ** 2)

  it.each(METHODS)("makes %s look for the highest value, and keeps the model's sign", (method) => {
    const bests = []
    const options = { parameters, method, maximize: true, target: 5 - 1e-6, onBest: (best) => void bests.push(best) }
    const result = Effect.runSync(minimize(hill, options))
    expect(result).toMatchObject({
      reason: "target",
      value: expect.closeTo(5, 5),
      parameters: { a: expect.closeTo(3, 2) }
    })
    expect(result.history.every(({ value, x: [a] }) => value === 5 - (a - 3) ** 2)).toBe(true)
    expect(bests.map(({ value }) => value)).toEqual(bests.map(({ value }) => value).sort((a, b) => a - b))
    expect(bests.at(-1).parameters).toEqual(result.parameters)
  })

  it("is followed by the plot", () => {
    const history = [1, 4, 2].map((value) => ({ x: [], value }))
    expect(plotConvergence({ history, maximize: true })).toContain("best 4 in run 2")
    expect(plotConvergence(Effect.runSync(maximize(hill, { parameters, maxRuns: 30 })))).toContain("best 5 in run")
  })

  it("is also a function, and takes no failed run for the best", () => {
    const model = namedModel(parameters, ({ a }) => a > 8 ? Infinity : a)
    expect(Effect.runSync(maximize(model, { parameters, maxRuns: 100 })).value).toBeCloseTo(8, 1)
  })
})

it("starts from x0 by name, and from the middle where there is no start", () => {
  const parameters = {
    a: { ...range, start: 1 },
    b: range,
    c: { ...range, start: 3 },
    k: { lower: 1, upper: 100, log: true }
  }
  const { history } = fit("leastSquares", ({ a }) => [a], {
    parameters,
    x0: { c: 0.1 },
    mask: [0, 1, 1, 1],
    maxRuns: 9
  })
  expect(history[0].x).toEqual([1, 5, 0.1, expect.closeTo(10, 12)])
  expect(history.every(({ x }) => x[0] === 1)).toBe(true)
})

it("gives a tied parameter its leader's standard error, scaled, and says what it left out", () => {
  const parameters = {
    a: { ...range, unit: "m", group: "soil", prior: { mean: 5, sd: 1 } },
    tied: { tiedTo: "a", factor: -3 },
    held: { value: 1 },
    n: { ...range, integer: true }
  }
  const result = fit("leastSquares", ({ a, n, tied }) => [a - tied - 8, n - 2], { parameters, absoluteWeights: true })
  expect(result.byName).toEqual({
    a: { value: expect.closeTo(2, 8), standardError: expect.closeTo(0.25, 8), unit: "m", group: "soil" },
    tied: { value: expect.closeTo(-6, 8), standardError: expect.closeTo(0.75, 8) },
    held: { value: 1, standardError: 0 },
    n: { value: 2, standardError: NaN }
  })
  expect(result.correlations[0]).toEqual([1, -1, NaN, NaN])
  expect(result.notes).toEqual([expect.stringMatching(/of a, but .* prior/), expect.stringMatching(/the integers n\./)])
})

describe.each([...METHODS, "leastSquares"])("%s", (method) => {
  it("finds integers that interact with other parameters, and runs no vector twice", () => {
    const parameters = { a: range, n: { lower: 1, upper: 60, integer: true } }
    const rate = rateOverSeeds(10, (seed) => {
      const n = 1 + new Random(seed).integer(60)
      const residuals = (values) => [values.a - 4 + (values.n - n) / 20, (values.n - n) / 10]
      const { history, parameters: found } = fit(method, residuals, { parameters, seed, target: 1e-4 })
      expect(new Set(history.map(({ x }) => x.join())).size).toBe(history.length)
      return found.n === n
    })
    expect(rate).toBeGreaterThanOrEqual(0.9)
  })

  it("fits five ordered parameters, of whose bounds a 120th is allowed", () => {
    const parameters = { a: range, b: range, c: range, d: range, e: range }
    const constraints = ({ a, b, c, d, e }) => [a - b, b - c, c - d, d - e]
    const residuals = ({ a, b, c, d, e }) => [a - 1, b - 2, c - 4, d - 8, e - 9]
    const reaches = (seed) =>
      fit(method, residuals, { parameters, constraints, seed, target: 1e-3 }).reason === "target"
    expect(rateOverSeeds(5, reaches)).toBeGreaterThanOrEqual(0.8)
  })
})

describe.each(["surrogate", "bfgs", "leastSquares"])("at an active constraint, %s", (method) => {
  const seeds = method === "surrogate" ? 2 : 10

  it("finds the best point of a curved limit, and notes it", () => {
    const options = { parameters: { a: range, b: range }, constraints: ({ a, b }) => a * a + b * b - 25, maxRuns: 2000 }
    for (const result of overSeeds(seeds, (seed) => fit(method, ({ a, b }) => [a - 6, b - 8], { ...options, seed }))) {
      expect(result).toMatchObject({
        x: [expect.closeTo(3, 2), expect.closeTo(4, 2)],
        reason: "converged",
        failures: []
      })
      expect(result.notes).toContainEqual(expect.stringContaining("At its limit: constraint 0"))
    }
  })

  it("finds the best point where several limits meet", () => {
    const options = { parameters: { a: range, b: range, c: range }, constraints: ({ a, b, c }) => [a - b, b - c] }
    // The weighted mean of 9, 5 and 1.
    const pooled = expect.closeTo((9 + 4 * 5 + 9 * 1) / 14, 2)
    const residuals = ({ a, b, c }) => [a - 9, 2 * (b - 5), 3 * (c - 1)]
    for (const { x } of overSeeds(seeds, (seed) => fit(method, residuals, { ...options, seed, maxRuns: 3000 }))) {
      expect(x).toEqual([pooled, pooled, pooled])
    }
  })
})

it.each([
  [{ a: { ...range, start: 6 } }, "The start breaks the constraints: constraint 0 is 5"],
  [{ a: { lower: 2, upper: 3 } }, "No point was found that meets the constraints"]
])("refuses constraints that leave no start (%#)", (parameters, message) => {
  const search = minimize(() => Effect.die("ran"), { parameters, constraints: ({ a }) => a - 1 })
  expect(Effect.runSync(Effect.flip(search)).message).toContain(message)
})

it("goes on with a local method where a global one finds no room", () => {
  const names = Array.from({ length: 12 }, (_, at) => `p${at}`)
  const parameters = Object.fromEntries(names.map((name) => [name, { lower: 0, upper: 13 }]))
  const constraints = (values) => names.slice(1).map((name, at) => values[names[at]] - values[name])
  const residuals = (values) => names.map((name, at) => values[name] - at - 1)
  const reaches = (seed) => fit("cmaEs", residuals, { parameters, constraints, seed, target: 1e-3 }).reason === "target"
  expect(rateOverSeeds(4, reaches)).toBeGreaterThanOrEqual(0.75)
})
