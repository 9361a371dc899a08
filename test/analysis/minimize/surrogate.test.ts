import { describe, expect, it } from "@effect/vitest"
import { MOST_PARAMETERS, surrogate } from "../../../src/analysis/minimize/surrogate/surrogate.ts"
import { InvalidInput } from "../../../src/core/errors/errors.ts"
import type { Point } from "../../../src/parameters/space.ts"
import { medianOverSeeds, rateOverSeeds } from "../seeds.ts"
import { type Options, solve } from "./solve.ts"

const sum = (values: Point) => values.reduce((total, value) => total + value, 0)
const bowl = (x: Point) => sum(x.map((value, i) => (i + 1) * (value - 0.3 - 0.1 * i) ** 2))
const valley = ([a, b]: Point) => 100 * (4 * b - 2 - (4 * a - 2) ** 2) ** 2 + (3 - 4 * a) ** 2
const rastrigin = (x: Point) =>
  sum(x.map((unit, i) => 10.24 * (unit - 0.27 - 0.4 * i)).map((v) => 10 + v * v - 10 * Math.cos(2 * Math.PI * v)))

const downTo = (goal: number): Options => ({ until: ({ value }) => value <= goal })

describe("surrogate", () => {
  it.each<[string, (x: Point) => number, number, number, number]>([
    ["a bowl", bowl, 4, 1e-12, 60],
    ["a curved valley", valley, 2, 1e-6, 300],
    ["a shifted Rastrigin function", rastrigin, 2, 1e-8, 500],
    ["a corner", sum, 5, 0, 60],
    ["six digits", (x) => Number((1 + valley(x)).toPrecision(6)), 2, 1.0001, 300],
    ["many orders of magnitude", (x) => Math.exp(200 * bowl(x)), 3, 1.0001, 100],
    ["a huge penalty", (x) => x[0] > 0.78 ? 1e300 : valley(x), 2, 1e-6, 300]
  ])("solves %s", (_, f, dimensions, goal, maxRuns) => {
    const solves = (seed: number) => solve(surrogate, dimensions, f, { ...downTo(goal), maxRuns, seed }).isReached
    // The true rates are 0.95 or more.
    expect(rateOverSeeds(20, solves)).toBeGreaterThanOrEqual(0.75)
  })

  it("slides along the edge of a failing region", () => {
    const f = (x: Point) => sum(x) > 1 ? Infinity : (x[0] - 1) ** 2 + (x[1] - 1) ** 2
    const solves = (seed: number) => solve(surrogate, 2, f, { ...downTo(0.5001), maxRuns: 300, seed }).isReached
    // The true rate is 0.55.
    expect(rateOverSeeds(60, solves)).toBeGreaterThanOrEqual(0.33)
  })

  it.each([bowl, () => 1])("ends by itself (%#)", (f) => {
    expect(solve(surrogate, 2, f, { maxRuns: 2000 }).ending?.reason).toBe("converged")
  })

  it("runs the start first, and repeats itself with the same seed", () => {
    const run = () => solve(surrogate, 2, valley, { start: [0, 0.9], maxRuns: 50 }).batches
    expect(run()[0][0]).toEqual([0, 0.9])
    expect(run()).toEqual(run())
  })

  it("fills each batch, and so needs fewer steps", () => {
    const countSteps = (batchSize: number) =>
      medianOverSeeds(15, (seed) => {
        const { batches, runs } = solve(surrogate, 2, valley, { ...downTo(1e-6), batchSize, seed })
        expect(batches.filter((batch) => batch.length % batchSize !== 0)).toEqual([])
        return runs / batchSize
      })
    expect(countSteps(4)).toBeLessThan(0.75 * countSteps(1))
  })

  it("refuses too many parameters", () => {
    expect(() => solve(surrogate, MOST_PARAMETERS + 1, bowl)).toThrow(InvalidInput)
  })
})
