import { describe, expect, it } from "@effect/vitest"
import { Effect, Either } from "effect"
import { AllRunsFailed, runBatch } from "effect-partialwrap"
import { analyzeMorris, morris, sampleMorris } from "../../../src/analysis/screening/morris/index.ts"
import { bestSpread, distanceTo } from "../../../src/analysis/screening/morris/spread.ts"
import { drawTrajectory, pointsAlong } from "../../../src/analysis/screening/morris/trajectories.ts"
import { Random } from "../../../src/numerics/Random.ts"
import { mean } from "../../../src/numerics/statistics.ts"
import { distance } from "../../../src/numerics/vectors.ts"
import { overSeeds, rateOverSeeds } from "../seeds.ts"
import { cube, gFunction, recorded } from "./gFunction.ts"

const near = (values: Array<number>) => values.map((value) => Number.isNaN(value) ? NaN : expect.closeTo(value, 9))
const quick = { resamples: 50 }

describe("sampleMorris", () => {
  it.each([2, 3, 4, 6, 7])("steps by p / (2 (p - 1)) and reaches both bounds with %i levels", (nSteps) => {
    const { points } = sampleMorris({ ...cube(1, 100, 200), nSteps, trajectories: 200, candidates: 200 })
    for (let run = 0; run < points.length; run += 2) {
      expect(Math.abs(points[run + 1][0] - points[run][0])).toBeCloseTo(50 * nSteps / (nSteps - 1), 9)
    }
    expect([Math.min(...points.flat()), Math.max(...points.flat())]).toEqual([100, 200])
  })

  const plan = { parameters: 6, factors: [[0, 3], [1], [2], [5]], nSteps: 6, trajectories: 3 }
  const drawCandidates = (seed: number) => {
    const random = new Random(seed)
    const candidates = Array.from({ length: 14 }, () => drawTrajectory(plan, random))
    const paths = candidates.map((each) => pointsAlong(each, plan, cube(6).lower, (_, unit) => 10 * unit))
    const distances = paths.map((one) =>
      paths.map((other) => one.flatMap((a) => other.map((b) => distance(a, b))).reduce((a, b) => a + b))
    )
    return { candidates, distances }
  }

  it("measures the distance as the sum over all pairs of points", () => {
    const { candidates, distances } = drawCandidates(1)
    expect(candidates.map((to) => candidates.map(distanceTo(to, plan.factors)))).toEqual(distances.map(near))
  })

  it("chooses nearly the best spread of all", () => {
    const places = [...Array(14).keys()]
    const all = places.flatMap((a) => places.slice(0, a).flatMap((b) => places.slice(0, b).map((c) => [a, b, c])))
    const isNearlyBest = (seed: number) => {
      const { candidates, distances } = drawCandidates(seed)
      const spread = ([a, b, c]: Array<number>) => Math.hypot(distances[a][b], distances[a][c], distances[b][c])
      const chosen = spread(bestSpread(candidates, plan.factors, 3))
      return all.filter((triple) => spread(triple) > chosen + 1e-9).length < all.length / 50
    }
    expect(rateOverSeeds(20, isNearlyBest)).toBeGreaterThanOrEqual(0.8)
  })

  it.each([
    [{ nSteps: 1 }, "nSteps"],
    [{ trajectories: 5, candidates: 4 }, "candidates"],
    [{ groups: ["a"] }, "groups has length 1"],
    [{ upper: [0, 0] }, "No parameter varies"],
    [cube(5000), "fewer trajectories"],
    [{ ...cube(500), trajectories: 100, candidates: 10_000 }, "fewer candidates"]
  ])("refuses bad options (%#)", (options, message) => {
    expect(() => sampleMorris({ ...cube(2), ...options })).toThrow(message)
  })
})

describe("analyzeMorris", () => {
  const design = sampleMorris({ lower: [0, 100, -1], upper: [1, 200, 1] })
  const linear = design.points.map((x) => 2 * x[0] - x[1])

  it("gives effects in units of the range", () => {
    expect(analyzeMorris(design, linear, quick)).toMatchObject({
      mu: near([2, -100, 0]),
      muStar: near([2, 100, 0]),
      sigma: near([0, 0, 0]),
      muInterval: [near([2, 2]), near([-100, -100]), [0, 0]]
    })
  })

  it.each([NaN, Infinity, null, undefined, Either.left("crash"), [], [1, 2]])("loses two effects to %j", (bad) => {
    const result = analyzeMorris(design, linear.map((value, run) => run === 1 ? bad : value), quick)
    const untouched = design.points[0].map((value, index) => value === design.points[2][index])
    expect(result).toMatchObject({
      muStar: near([2, 100, 0]),
      effectsLost: untouched.map((same) => same ? 0 : 1),
      undecided: [false, false, false],
      failures: [{ x: design.points[1] }]
    })
  })

  it("calls a parameter undecided when every step of it fails", () => {
    const result = analyzeMorris(design, linear.map((value, run) => design.points[run][2] > 0 ? NaN : value), quick)
    expect([result.undecided[2], result.muStar[2], result.effectsLost[2]]).toEqual([true, NaN, 10])
  })

  it("gives each output, their mean, and no loss for an output that is never there", () => {
    const result = analyzeMorris(design, design.points.map((x) => Float64Array.of(NaN, x[0], 3 * x[2])), quick)
    expect(result).toMatchObject({ muStar: near([0.5, 0, 3]), effectsLost: [0, 0, 0], failures: [] })
    expect(result.outputs.map(({ muStar }) => muStar)).toEqual([[NaN, NaN, NaN], [1, 0, 0], [0, 0, 6]].map(near))
  })

  it("gives an interval as wide as the standard error says", () => {
    const intervals = overSeeds(20, (seed) => {
      const wide = sampleMorris({ ...cube(2), trajectories: 100, candidates: 100, seed })
      const { muInterval: [[low, high]], sigma } = analyzeMorris(wide, wide.points.map(([a, b]) => a * b), {
        resamples: 200
      })
      return { covers: low < 0.5 && 0.5 < high, width: (high - low) / (2 * 1.96 * sigma[0] / Math.sqrt(100)) }
    })
    expect(Math.abs(mean(intervals.map(({ width }) => width)) - 1)).toBeLessThan(0.2)
    // 19 of 20 should.
    expect(intervals.filter(({ covers }) => covers).length).toBeGreaterThanOrEqual(14)
  })

  it("says what is wrong with a design or its outputs", () => {
    const analyze = (points: typeof design.points) => () => analyzeMorris({ ...design, points }, points.map(() => 1))
    expect(analyze(design.points.slice(1))).toThrow("not whole trajectories of 4")
    expect(analyze([...design.points.slice(1), design.points[0]])).toThrow("one at a time")
    expect(analyze(design.points.map((x) => x.map((value) => value / 100)))).toThrow("from 100 to 200")
    expect(analyze([])).toThrow("No parameter varies")
    expect(() => analyzeMorris(design, linear.slice(1))).toThrow("39 outputs for 40 points")
    expect(() => analyzeMorris(design, linear.map(String) as never)).toThrow("gave a string")
    expect(() => analyzeMorris(design, linear.map(() => NaN))).toThrow(AllRunsFailed)
  })
})

describe("morris", () => {
  it.effect("equals sampling, a batch and analysis, through JSON and at any concurrency", () =>
    Effect.gen(function*() {
      const model = (x: ArrayLike<number>) => x[0] + x[1] > 1.7 ? Effect.fail("crash") : Effect.succeed(gFunction(x))
      const options = { ...cube(6), ...quick, seed: 3, dist: [null, null, Math.sqrt, null, null, null] }
      const design = JSON.parse(JSON.stringify(sampleMorris(options))) as ReturnType<typeof sampleMorris>
      const result = yield* morris(model, { ...options, concurrency: 5 })
      expect(result.failures.length).toBeGreaterThan(0)
      expect(result).toEqual(analyzeMorris(design, yield* runBatch(model, design.points), options))
    }))

  it.effect("measures steps in fractions of a distribution, and holds what the mask holds", () =>
    Effect.gen(function*() {
      const { calls, model } = recorded((x) => Math.log(x[0]) + x[1])
      const result = yield* morris(model, { ...cube(2), ...quick, dist: [Math.exp, null], mask: [1, 0], x0: [2, 0.3] })
      expect(result).toMatchObject({ mu: near([1, NaN]), undecided: [false, false], runs: 20 })
      expect(calls.every((x) => x[1] === 0.3)).toBe(true)
    }))

  it.effect("moves a group as one", () =>
    Effect.gen(function*() {
      const { model } = recorded((x) => 4 * x[0] - x[1])
      expect(yield* morris(model, { ...cube(4), ...quick, groups: ["soil", "snow", "soil", "lake"] })).toMatchObject({
        names: ["soil", "snow", "lake"],
        muStar: near([4, 1, 0]),
        mu: near([NaN, -1, 0]),
        runs: 40
      })
    }))

  it.effect("refuses a bad option of the analysis before any run", () =>
    Effect.gen(function*() {
      const { calls, model } = recorded(() => 1)
      expect((yield* Effect.flip(morris(model, { ...cube(2), confidence: 95 }))).message).toContain("confidence")
      expect(calls).toEqual([])
    }))
})
