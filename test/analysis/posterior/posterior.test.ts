import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { type Model, withJournal } from "effect-partialwrap"
import { layer } from "effect-partialwrap/memory"
import { autocorrelationTime } from "../../../src/analysis/posterior/autocorrelation.ts"
import { type PosteriorOptions, type PosteriorResult, samplePosterior } from "../../../src/analysis/posterior/index.ts"
import { Random } from "../../../src/numerics/Random.ts"
import { medianOverSeeds } from "../seeds.ts"

const modelOf = (f: (x: ArrayLike<number>) => number): Model<number> => (x) => Effect.sync(() => f(x))
const sample = (f: (x: ArrayLike<number>) => number, options: PosteriorOptions) =>
  Effect.runSync(samplePosterior(modelOf(f), options))
const errorOf = <E>(model: Model<number, E>, options: PosteriorOptions) =>
  Effect.runSync(Effect.flip(samplePosterior(model, options)))
const kinds = ({ warnings }: PosteriorResult) => warnings.map(({ kind }) => kind)
const bell = (x: ArrayLike<number>) => -(x[0] ** 2 + x[1] ** 2) / 2
const box = { lower: [-5, -5], upper: [5, 5], walkers: 8, steps: 40 }

it("recovers a correlated, badly scaled Gaussian with its defaults", () => {
  const result = sample((x) => {
    const [a, b] = [(x[0] - 3e-4) / 1e-5, (x[1] + 2e5) / 1e4]
    return -(a * a - 1.9 * a * b + b * b) / (1 - 0.95 ** 2) / 2
  }, { lower: [0, -1e6], upper: [1e-2, 1e6] })
  expect([result.reason, result.warnings]).toEqual(["converged", []])
  const { covariance, mean, quantiles } = result
  const errors = [
    (mean[0] - 3e-4) / 1e-5,
    (mean[1] + 2e5) / 1e4,
    covariance[0][0] / 1e-10 - 1,
    covariance[1][1] / 1e8 - 1,
    covariance[0][1] / 0.095 - 1,
    (quantiles[84][1] + 2e5) / 1e4 - 0.994
  ]
  for (const error of errors) expect(Math.abs(error)).toBeLessThan(0.1)
  expect(result.acceptanceRate).toBeCloseTo(0.715, 1)
  expect(Math.min(...result.effectiveSampleSize)).toBeGreaterThanOrEqual(50 * 32)
})

it("keeps the prior uniform in a logarithmic parameter", () => {
  const options = { lower: [1], upper: [100], log: [true], steps: 200 }
  const medianOf = (f: (x: ArrayLike<number>) => number) =>
    medianOverSeeds(5, (seed) => sample(f, { ...options, seed }).quantiles[50][0])
  // A prior that is uniform in the logarithm would give 10 and 2.
  expect(Math.abs(medianOf(() => 0) - 50.5)).toBeLessThan(10)
  expect(Math.abs(medianOf((x) => -Math.log(x[0])) - 10)).toBeLessThan(4)
})

it.each([[0, 1], [0.5, 2], [0.9, 5]])("finds the autocorrelation time of AR(1) with %d, in %d series", (phi, count) => {
  const random = new Random(1)
  const series = Array.from({ length: count }, () => {
    let value = 0
    return Array.from({ length: 30_000 }, () => 1000 + (value = phi * value + random.normal()))
  })
  // The standard error of the estimate is up to 0.05.
  expect(Math.abs(autocorrelationTime(series) / ((1 + phi) / (1 - phi)) - 1)).toBeLessThan(0.18)
})

it("stays within the bounds and maxRuns, and holds masked parameters", () => {
  const seen: Array<Array<number>> = []
  const options = { lower: [0, 0], upper: [1, 9], x0: [1, 7], mask: [true, false], walkers: 7, maxRuns: 500 }
  const result = sample((x) => (seen.push(Array.from(x)), 0), options)
  expect([result.reason, result.runs, kinds(result)]).toEqual(["maxRuns", seen.length, ["shortChain"]])
  expect(seen.length).toBeLessThanOrEqual(500)
  expect(seen.length).toBeLessThan(7 * result.steps)
  expect(seen.filter(([a, b]) => a < 0 || a > 1 || b !== 7)).toEqual([])
  expect([result.mean[1], result.covariance[1], result.autocorrelationTime[1]]).toEqual([7, [0, 0], NaN])
})

it("burns in and thins as told, and reports each new best and the progress", () => {
  const [bests, totals]: Array<Array<number | undefined>> = [[], []]
  const result = sample(bell, {
    ...box,
    burnIn: 10,
    thin: 20,
    onBest: ({ value }) => void bests.push(value),
    progress: ({ total }) => void totals.push(total)
  })
  expect(result.samples).toEqual([...result.chain[10], ...result.chain[30]])
  expect(result.logProbabilities).toEqual(result.samples.map(bell))
  expect([bests.at(-1), totals.at(-1)]).toEqual([bell(result.best.x), result.runs])
  expect(result.best.value).toBeGreaterThanOrEqual(Math.max(...result.chainLogProbabilities.flat()))
})

it("rejects failures and zero probability, and reports only the failures", () => {
  const model = (x: ArrayLike<number>) =>
    x[0] < -1 ? Effect.fail("crash") : Effect.succeed(x[0] > 1 ? NaN : x[1] < 0 ? -Infinity : bell(x))
  // In the wider box, all first runs might fail.
  const result = Effect.runSync(samplePosterior(model, { ...box, lower: [-2, -5], upper: [2, 5] }))
  expect(result.chain.flat().filter(([a, b]) => Math.abs(a) > 1 || b < 0)).toEqual([])
  expect(new Set(result.failures.map(({ cause }) => cause))).toEqual(new Set(["crash", "The result was NaN."]))
  expect(kinds(result)).toContain("failedRuns")
})

it("says why no walker could start", () => {
  expect(errorOf(() => Effect.fail("crash"), box)).toMatchObject({ _tag: "AllRunsFailed", cause: "crash", runs: 24 })
  expect(errorOf(modelOf(() => -Infinity), box).message).toContain("-Infinity")
  const onlyX0 = modelOf((x) => x[0] === 1 ? 0 : -Infinity)
  // The walkers draw ever nearer to x0, so rounding may put a few more on it.
  expect(errorOf(onlyX0, { ...box, x0: [1, 1] }).message).toMatch(/only [1-7] of 8/)
  const starved = Effect.runSync(samplePosterior(onlyX0, { ...box, x0: [1, 1], maxRuns: 20 }))
  expect(starved).toMatchObject({ runs: 20, samples: [], mean: [NaN, NaN], reason: "maxRuns", best: { x: [1, 1] } })
})

it("warns of walkers that are caught in a poor mode", () => {
  const f = (x: ArrayLike<number>) => Math.max(-1e4 * (x[0] - 2) ** 2, -100 - 1e4 * (x[0] + 4) ** 2) - 1e4 * x[1] ** 2
  const result = sample(f, { ...box, steps: undefined })
  expect([result.reason, kinds(result)]).toEqual(["stalled", ["shortChain", "stuckWalkers"]])
})

it.each<Partial<PosteriorOptions>>([
  { walkers: 3 },
  { steps: 0 },
  { steps: 1e9 },
  { burnIn: 40 },
  { thin: 0.5 },
  { maxRuns: 10 },
  { spread: 0.1 },
  { spread: 0, x0: [0, 0] }
])("refuses %j before any run", (bad) => {
  const error = errorOf(() => Effect.die("ran"), { ...box, ...bad })
  expect(error).toMatchObject({ _tag: "InvalidInput", message: expect.stringContaining(Object.keys(bad)[0]) })
})

it("gives the same result at any concurrency, and another for another seed", async () => {
  const uneven = (x: ArrayLike<number>) =>
    Effect.as(Effect.repeatN(Effect.yieldNow(), Math.floor(Math.abs(x[0]) * 100) % 5), x[0] > 2 ? NaN : bell(x))
  const run = (options: object) => Effect.runPromise(samplePosterior(uneven, { ...box, ...options }))
  const alone = await run({})
  expect(await run({ concurrency: 4 })).toEqual(alone)
  expect((await run({ seed: 1 })).samples).not.toEqual(alone.samples)
})

it.effect("resumes and extends from a journal without repeating a run", () =>
  Effect.gen(function*() {
    const f = (x: ArrayLike<number>) => x[0] > 1 ? -Infinity : bell(x)
    let [finished, stopAt] = [0, 101]
    const model: Model<number> = (x) =>
      Effect.suspend(() => finished === stopAt ? Effect.die("stopped") : Effect.succeed((finished++, f(x))))
    const run = (steps: number) =>
      withJournal(model, { file: "runs.jsonl", identity: "bell" }).pipe(
        Effect.flatMap((journalled) => samplePosterior(journalled, { ...box, steps })),
        Effect.scoped
      )
    expect((yield* Effect.exit(run(40)))._tag).toBe("Failure")
    stopAt = -1
    for (const steps of [40, 60]) {
      const result = yield* run(steps)
      expect(result).toEqual(sample(f, { ...box, steps }))
      expect(finished).toBe(result.runs)
    }
  }).pipe(Effect.provide(layer({}))))
