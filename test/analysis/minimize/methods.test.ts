import { describe, expect, it } from "@effect/vitest"
import { bfgs } from "../../../src/analysis/minimize/bfgs.ts"
import { cmaEs } from "../../../src/analysis/minimize/cmaEs.ts"
import { differentialEvolution } from "../../../src/analysis/minimize/differentialEvolution.ts"
import { fold, unfold } from "../../../src/analysis/minimize/fold.ts"
import { nelderMead } from "../../../src/analysis/minimize/nelderMead.ts"
import type { Method } from "../../../src/analysis/search/method.ts"
import { Random } from "../../../src/numerics/Random.ts"
import { largestDifference } from "../../../src/numerics/vectors.ts"
import type { Point } from "../../../src/parameters/space.ts"
import { rateOverSeeds } from "../seeds.ts"
import { type Options, solve } from "./solve.ts"

const bowl = (at: number) => (point: Point) => point.reduce((sum, unit) => sum + (unit - at) ** 2, 0)
const rosenbrock = ([a, b]: Point) => 100 * (4 * b - 2 - (4 * a - 2) ** 2) ** 2 + (3 - 4 * a) ** 2
const rastrigin = (point: Point) =>
  point.reduce((sum, unit, axis) => {
    const x = 10.24 * unit - 5.12 - 2 * Math.cos(axis)
    return sum + 10 + x * x - 10 * Math.cos(2 * Math.PI * x)
  }, 0)
const near = (point: Point, digits: number) => point.map((unit) => expect.closeTo(unit, digits) as unknown)

const SEEDS = 20

/** The share of the seeds on which a method gets within `reach` of the optimum. */
const rateOfFinding = (method: Method, f: (x: Point) => number, optimum: Point, reach: number, options: Options) => {
  const until = ({ point }: { point: Point }) => largestDifference(point, optimum) < reach
  return rateOverSeeds(SEEDS, (seed) => solve(method, optimum.length, f, { ...options, seed, until }).isReached)
}

describe.each(Object.entries({ bfgs, nelderMead, differentialEvolution, cmaEs }))("%s", (_, method) => {
  it("begins with x0", () => {
    expect(solve(method, 2, rosenbrock, { start: [0.02, 0.75], maxRuns: 1 }).batches[0][0]).toEqual([0.02, 0.75])
  })

  it("follows a curved valley", () => {
    expect(rateOfFinding(method, rosenbrock, [0.75, 0.75], 5e-6, { start: [0.02, 0.75] })).toBeGreaterThanOrEqual(0.9)
  })

  it("copes with six printed digits", () => {
    const printed = (x: Point) => Number((1 + rosenbrock(x)).toPrecision(6))
    // On half of the seeds, BFGS stops on the floor of the valley, up to 0.018 from its lowest point.
    const reach = method === bfgs ? 0.02 : 0.005
    expect(rateOfFinding(method, printed, [0.75, 0.75], reach, { start: [0.2, 0.75] })).toBeGreaterThanOrEqual(0.9)
  })

  it.each([1e-30, 1, 1e30])("converges in one dimension, with values of the order %d", (scale) => {
    const result = solve(method, 1, (x) => scale * bowl(0.3)(x))
    expect(result).toMatchObject({ point: near([0.3], 6), ending: { reason: "converged" } })
  })

  it("finds an optimum on the bounds", () => {
    const { point } = solve(method, 3, ([a, b, c]) => a - b + (c - 0.3 - a) ** 2)
    expect(point).toEqual([...near([0, 1], 9), ...near([0.3], 5)])
  })

  it("leaves a corner for an optimum just inside the opposite one", () => {
    expect(rateOfFinding(method, bowl(0.002), [0.002, 0.002], 5e-7, { start: [1, 1] })).toBeGreaterThanOrEqual(0.9)
  })

  it("gets away from a start that fails", () => {
    const f = (x: Point) => x[0] > 0.6 ? Infinity : bowl(0.3)(x)
    expect(rateOfFinding(method, f, [0.3, 0.3], 5e-6, { start: [0.9, 0.9] })).toBeGreaterThanOrEqual(0.9)
  })

  it("stays with a start around which few runs work", () => {
    const f = (x: Point) => bowl(0.8)(x) > 1e-3 ? Infinity : bowl(0.81)(x)
    expect(rateOfFinding(method, f, [0.81, 0.81, 0.81], 5e-5, { start: [0.8, 0.8, 0.8] })).toBeGreaterThanOrEqual(0.9)
  })

  it("moves along the edge of the runs that fail", () => {
    const f = (x: Point) => x[0] > 0.6 ? Infinity : bowl(0.7)(x)
    expect(rateOfFinding(method, f, [0.6, 0.7], 5e-3, { start: [0.55, 0.1] })).toBeGreaterThanOrEqual(0.9)
  })

  it.each([0, 7])("says so when the value is always %d", (value) => {
    const { ending, runs } = solve(method, 3, () => value)
    expect(ending).toEqual({ reason: "stalled", message: expect.stringContaining("did not change") })
    expect(runs).toBeLessThan(500)
  })

  it("does not call a model constant for its wide floor", () => {
    const result = solve(method, 2, (x) => Math.max(0.2, bowl(0.5)(x)), { start: [0.05, 0.05] })
    expect(result).toMatchObject({ value: 0.2, ending: { reason: "converged" } })
  })
})

describe("bfgs", () => {
  it("asks for each gradient in one batch", () => {
    const sizes = solve(bfgs, 7, (x) => Math.cosh(bowl(0.3)(x))).batches.map((batch) => batch.length)
    expect(sizes.filter((size) => size >= 7).length).toBeGreaterThan(sizes.length / 4)
  })

  it("does not claim convergence against runs that fail", () => {
    const { ending } = solve(bfgs, 2, (x) => x[0] > 0.6 ? Infinity : bowl(0.7)(x))
    expect(ending).toEqual({ reason: "stalled", message: expect.stringContaining("fail") })
  })

  it("measures rounding that the value's own digits hide", () => {
    const f = (x: Point) => Number((100 + bowl(0.3)(x)).toPrecision(6)) / 3 - 33
    expect(rateOverSeeds(SEEDS, (seed) => bowl(0.3)(solve(bfgs, 3, f, { seed }).point) < 2e-3)).toBeGreaterThanOrEqual(
      0.9
    )
  })
})

describe("populations", () => {
  it.each([2, 3, 5])("differential evolution finds the zero of a shifted Rastrigin in %d dimensions", (dimensions) => {
    const options: Options = { maxRuns: 5000 * dimensions, until: ({ value }) => value < 1e-10 }
    const finds = (seed: number) => solve(differentialEvolution, dimensions, rastrigin, { ...options, seed }).isReached
    expect(rateOverSeeds(10, finds)).toBeGreaterThanOrEqual(0.9)
  })

  it("CMA-ES learns a narrow, slanted valley", () => {
    const valley = ([a, b, c]: Point) => (a + b + c - 1) ** 2 + 1e4 * (a - b) ** 2 + 1e8 * (a + b - 2 * c) ** 2
    // The true rate is 0.9.
    expect(rateOfFinding(cmaEs, valley, [1 / 3, 1 / 3, 1 / 3], 5e-7, { maxRuns: 2000 })).toBeGreaterThanOrEqual(0.6)
  })

  it.each(Object.entries({ differentialEvolution, cmaEs }))("%s doubles batchSize at each restart", (_, method) => {
    const sizes = solve(method, 1, bowl(0.3), { batchSize: 12 }).batches.map((batch) => batch.length)
    expect([...new Set(sizes.filter((size) => size > 5))]).toEqual([12, 24, 48])
    expect(solve(method, 2, bowl(0.3), { batchSize: 1 }).point).toEqual(near([0.3, 0.3], 6))
  })
})

it("folds all of space onto the cube, and back", () => {
  const random = new Random()
  const point = fold(Array.from({ length: 500 }, () => 5 * random.normal()))
  expect(point.filter((unit) => unit < 0 || unit > 1)).toEqual([])
  expect(fold(unfold([0, 1, ...point]))).toEqual(near([0, 1, ...point], 12))
})
