import { describe, expect, it } from "@effect/vitest"
import { bfgs } from "../../../src/analysis/minimize/bfgs.ts"
import { cmaEs } from "../../../src/analysis/minimize/cmaEs.ts"
import { differentialEvolution } from "../../../src/analysis/minimize/differentialEvolution.ts"
import { fold, unfold } from "../../../src/analysis/minimize/fold.ts"
import { nelderMead } from "../../../src/analysis/minimize/nelderMead.ts"
import type { Ending, Method } from "../../../src/analysis/search/method.ts"
import { Random } from "../../../src/numerics/Random.ts"
import type { Point } from "../../../src/parameters/space.ts"

interface Options {
  readonly start?: Point
  readonly seed?: number
  readonly maxRuns?: number
  readonly target?: number
  readonly tolerance?: number
  readonly batchSize?: number
}

const solve = (method: Method, dimensions: number, f: (point: Point) => number, options: Options = {}) => {
  const { batchSize, maxRuns = 4000, seed, start, target = -Infinity, tolerance } = options
  const batches: Array<ReadonlyArray<Point>> = []
  let best = { point: [] as Point, value: Infinity }
  let runs = 0
  let ending: Ending | undefined
  const steps = method({ dimensions, start, random: new Random(seed), maxRuns, runs: () => runs, tolerance, batchSize })
  for (let values: Array<number> = []; ending === undefined && runs < maxRuns && best.value > target;) {
    const step = steps.next(values)
    if (step.done) ending = step.value
    else {
      batches.push(step.value)
      values = step.value.map((point) => {
        if (!point.every((unit) => unit >= 0 && unit <= 1)) throw new Error(`Outside the cube: ${point.join()}`)
        const value = f(point)
        runs++
        if (value < best.value) best = { point, value }
        return value
      })
    }
  }
  return { ...best, runs, ending, batches }
}

const bowl = (at: number) => (point: Point) => point.reduce((sum, unit) => sum + (unit - at) ** 2, 0)
const rosenbrock = ([a, b]: Point) => 100 * (4 * b - 2 - (4 * a - 2) ** 2) ** 2 + (3 - 4 * a) ** 2
const rastrigin = (point: Point) =>
  point.reduce((sum, unit, axis) => {
    const x = 10.24 * unit - 5.12 - 2 * Math.cos(axis)
    return sum + 10 + x * x - 10 * Math.cos(2 * Math.PI * x)
  }, 0)
const near = (point: Point, digits: number) => point.map((unit) => expect.closeTo(unit, digits) as unknown)

describe.each(Object.entries({ bfgs, nelderMead, differentialEvolution, cmaEs }))("%s", (_, method) => {
  it("follows a curved valley, beginning with x0", () => {
    const { batches, point } = solve(method, 2, rosenbrock, { start: [0.02, 0.75], target: 1e-12 })
    expect(batches[0][0]).toEqual([0.02, 0.75])
    expect(point).toEqual(near([0.75, 0.75], 5))
  })

  it("copes with six printed digits", () => {
    const { point } = solve(method, 2, (x) => Number((1 + rosenbrock(x)).toPrecision(6)), { start: [0.2, 0.75] })
    expect(point).toEqual(near([0.75, 0.75], 2))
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
    expect(solve(method, 2, bowl(0.002), { start: [1, 1] }).point).toEqual(near([0.002, 0.002], 6))
  })

  it("gets away from a start that fails", () => {
    const { point } = solve(method, 2, (x) => x[0] > 0.6 ? Infinity : bowl(0.3)(x), { start: [0.9, 0.9] })
    expect(point).toEqual(near([0.3, 0.3], 5))
  })

  it("stays with a start around which few runs work", () => {
    const f = (x: Point) => bowl(0.8)(x) > 1e-3 ? Infinity : bowl(0.81)(x)
    expect(solve(method, 3, f, { start: [0.8, 0.8, 0.8], target: 1e-10 }).point).toEqual(near([0.81, 0.81, 0.81], 4))
  })

  it("moves along the edge of the runs that fail", () => {
    const { point } = solve(method, 2, (x) => x[0] > 0.6 ? Infinity : bowl(0.7)(x), { start: [0.55, 0.1] })
    expect(point).toEqual(near([0.6, 0.7], 2))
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

  it("stops sooner with a wide tolerance", () => {
    const runs = (tolerance: number) => solve(method, 2, (x) => bowl(0.3)(x) ** 2, { tolerance }).runs
    expect(runs(1e-2)).toBeLessThan(runs(1e-8))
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
    const { point } = solve(bfgs, 3, (x) => Number((100 + bowl(0.3)(x)).toPrecision(6)) / 3 - 33)
    expect(bowl(0.3)(point)).toBeLessThan(2e-3)
  })
})

describe("populations", () => {
  it.each([2, 3, 5])("differential evolution finds the zero of a shifted Rastrigin in %d dimensions", (dimensions) => {
    for (const seed of [1, 2, 3]) {
      const options = { seed, maxRuns: 5000 * dimensions, target: 1e-10 }
      expect(solve(differentialEvolution, dimensions, rastrigin, options).value).toBeLessThan(1e-10)
    }
  })

  it("CMA-ES learns a narrow, slanted valley", () => {
    const valley = ([a, b, c]: Point) => (a + b + c - 1) ** 2 + 1e4 * (a - b) ** 2 + 1e8 * (a + b - 2 * c) ** 2
    expect(solve(cmaEs, 3, valley, { maxRuns: 2000 }).point).toEqual(near([1 / 3, 1 / 3, 1 / 3], 6))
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
