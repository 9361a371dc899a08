import { describe, expect, it } from "@effect/vitest"
import { MOST_PARAMETERS, surrogate } from "../../../src/analysis/minimize/surrogate/surrogate.ts"
import type { Problem } from "../../../src/analysis/search/method.ts"
import { InvalidInput } from "../../../src/core/errors/errors.ts"
import { Random } from "../../../src/numerics/Random.ts"
import type { Point } from "../../../src/parameters/space.ts"

const drive = (f: (x: Point) => number, dimensions: number, options: Partial<Problem> = {}, target = -Infinity) => {
  const batches: Array<ReadonlyArray<Point>> = []
  let [runs, best] = [0, Infinity]
  const defaults = { start: undefined, tolerance: undefined, batchSize: undefined, maxRuns: 250 * dimensions }
  const problem = { ...defaults, dimensions, random: new Random(1), runs: () => runs, ...options }
  const steps = surrogate(problem)
  let step = steps.next([])
  while (!step.done && runs < problem.maxRuns && best > target) {
    const values = step.value.map(f)
    batches.push(step.value)
    runs += values.length
    best = Math.min(best, ...values)
    step = steps.next(values)
  }
  expect(batches.flat(2).filter((unit) => !(unit >= 0 && unit <= 1))).toEqual([])
  return { batches, best, runs, ending: step.done ? step.value : undefined }
}

const sum = (values: Point) => values.reduce((total, value) => total + value, 0)
const bowl = (x: Point) => sum(x.map((value, i) => (i + 1) * (value - 0.3 - 0.1 * i) ** 2))
const valley = ([a, b]: Point) => 100 * (4 * b - 2 - (4 * a - 2) ** 2) ** 2 + (3 - 4 * a) ** 2
const rastrigin = (x: Point) =>
  sum(x.map((unit, i) => 10.24 * (unit - 0.27 - 0.4 * i)).map((v) => 10 + v * v - 10 * Math.cos(2 * Math.PI * v)))

describe("surrogate", () => {
  it.each<[string, (x: Point) => number, number, number, number]>([
    ["a bowl", bowl, 4, 1e-12, 60],
    ["a curved valley", valley, 2, 1e-6, 300],
    ["a shifted Rastrigin function", rastrigin, 2, 1e-8, 500],
    ["a corner", sum, 5, 0, 60],
    ["six digits", (x) => Number((1 + valley(x)).toPrecision(6)), 2, 1.0001, 300],
    ["many orders of magnitude", (x) => Math.exp(200 * bowl(x)), 3, 1.0001, 100],
    ["a huge penalty", (x) => x[0] > 0.78 ? 1e300 : valley(x), 2, 1e-6, 300],
    ["the edge of a failing region", (x) => sum(x) > 1 ? Infinity : (x[0] - 1) ** 2 + (x[1] - 1) ** 2, 2, 0.5001, 300]
  ])("solves %s", (_, f, dimensions, goal, maxRuns) => {
    expect(drive(f, dimensions, { maxRuns }, goal).best).toBeLessThanOrEqual(goal)
  })

  it.each([bowl, () => 1])("ends by itself (%#)", (f) => {
    expect(drive(f, 2, { maxRuns: 2000 }).ending?.reason).toBe("converged")
  })

  it("runs the start first, and repeats itself with the same seed", () => {
    const run = () => drive(valley, 2, { start: [0, 0.9], maxRuns: 50 }).batches
    expect(run()[0][0]).toEqual([0, 0.9])
    expect(run()).toEqual(run())
  })

  it("fills each batch, and so needs fewer steps", () => {
    const { batches, best } = drive(valley, 2, { batchSize: 4 }, 1e-6)
    expect(best).toBeLessThanOrEqual(1e-6)
    expect(batches.filter((batch) => batch.length % 4 !== 0)).toEqual([])
    expect(sum(batches.map((batch) => batch.length / 4))).toBeLessThan(drive(valley, 2, {}, 1e-6).runs)
  })

  it("refuses too many parameters", () => {
    expect(() => drive(bowl, MOST_PARAMETERS + 1)).toThrow(InvalidInput)
  })
})
