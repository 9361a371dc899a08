import * as Effect from "effect/Effect"
import { makeEngine } from "../../batch/Engine.ts"
import { AllRunsFailed } from "../../batch/failures.ts"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import type { Model } from "../../core/model/model.ts"
import type { Point } from "../../parameters/scaling.ts"
import { runVectors } from "../search/runVectors.ts"
import type { CalibrationError } from "../search/types.ts"
import { diagnose, type Diagnosis } from "./diagnose.ts"
import { type Ensemble, logDensity, type Position, propose, startingPoints } from "./ensemble.ts"
import { Runs } from "./Runs.ts"
import { type Settings, settingsOf } from "./settings.ts"
import { summarise } from "./summarise.ts"
import type { PosteriorOptions, PosteriorResult } from "./types.ts"

/** A model that has failed this often, and never worked, is not tried further. */
const HOPELESS_FAILURES = 20
const ROUNDS_FOR_FIRST_WALKER = 20
const ROUNDS_FOR_ALL_WALKERS = 40
const FIRST_CHECK = 500
/** Checks grow apart, so that together they cost a fixed multiple of the last. */
const CHECK_GROWTH = 1.2
/** The share of the most steps after which stuck walkers are not waited for. */
const PATIENCE = 0.25

type Evaluate<E, R> = (points: ReadonlyArray<Point>) => Effect.Effect<Array<Position>, E, R>

/** Fewer than all walkers only if the runs are used up. */
const findStart = Effect.fnUntraced(function*<E, R>(evaluate: Evaluate<E, R>, runs: Runs, settings: Settings) {
  const found: Array<Position> = []
  let first: Position | undefined
  for (let round = 0; found.length < settings.walkers && runs.count < settings.maxRuns; round++) {
    if (found.length === 0 && (runs.failures.length >= HOPELESS_FAILURES || round === ROUNDS_FOR_FIRST_WALKER)) break
    if (round === ROUNDS_FOR_ALL_WALKERS) {
      const message =
        `After ${runs.count} runs only ${found.length} of ${settings.walkers} walkers have a start with a `
        + "probability above zero. Hold parameters that cannot vary with mask, or give another x0."
      return yield* new InvalidInput({ message })
    }
    const tried = yield* evaluate(startingPoints(settings, found, round).slice(0, settings.maxRuns - runs.count))
    first ??= tried[0]
    found.push(...tried.filter(({ logProbability }) => logProbability > -Infinity))
  }
  if (found.length > 0) return found
  const cause = "The log-probability was -Infinity. Give an x0 with a probability above zero, or narrow the bounds."
  return yield* new AllRunsFailed({ runs: runs.count, ...runs.failures.at(0) ?? { x: first!.x, cause } })
})

/** Each half moves while the other rests, so its runs do not depend on each other. */
const step = Effect.fnUntraced(function*<E, R>(evaluate: Evaluate<E, R>, before: Ensemble, settings: Settings) {
  const { random, scaling, walkers } = settings
  const ensemble = before.slice()
  const order = random.permutation(walkers)
  const halves = [order.slice(0, walkers >> 1), order.slice(walkers >> 1)]
  for (const side of [0, 1]) {
    const proposals = propose(ensemble, halves[side], halves[1 - side], random)
    const tried = yield* evaluate(proposals.map(({ point }) => point))
    proposals.forEach(({ threshold, walker }, at) => {
      const gain = logDensity(tried[at], scaling) - logDensity(ensemble[walker], scaling)
      if (gain > threshold) ensemble[walker] = tried[at]
    })
  }
  return ensemble
})

/**
 * Draws samples with Goodman and Weare's affine-invariant ensemble sampler. The model returns the logarithm of a
 * probability density, up to a constant, and the bounds are a uniform prior. Read the result's `warnings`.
 */
export const samplePosterior = <E, R>(
  logProbability: Model<number, E, R>,
  options: PosteriorOptions
): Effect.Effect<PosteriorResult, E | CalibrationError, R> =>
  Effect.scoped(Effect.gen(function*() {
    const settings = yield* attempt(() => settingsOf(options), InvalidInput, LengthMismatch)
    const { maxRuns, mostSteps, scaling, walkers } = settings
    const engine = yield* makeEngine(options, Math.min(maxRuns, walkers * (mostSteps + 1)))
    const runs = new Runs()

    const evaluate = Effect.fnUntraced(function*(points: ReadonlyArray<Point>) {
      const xs = points.map(scaling.vectorAt)
      const results = yield* runVectors(engine, logProbability, xs)
      const positions: Array<Position> = []
      for (const [at, x] of xs.entries()) {
        const value = yield* attempt(() => runs.enter(x, results[at]), InvalidInput)
        positions.push({ point: points[at], x, logProbability: value })
        const notified = runs.best?.x === x ? options.onBest?.({ ...runs.best, x: x.slice() }) : undefined
        if (Effect.isEffect(notified)) yield* notified
      }
      return positions
    })

    const start = yield* findStart(evaluate, runs, settings)
    const chain: Array<Ensemble> = []
    let check = settings.stopsWhenLongEnough ? (settings.burnIn ?? 0) + FIRST_CHECK : Infinity
    let early: { reason: "converged" | "stalled"; diagnosis: Diagnosis } | undefined
    while (early === undefined && chain.length < mostSteps && runs.count + walkers <= maxRuns) {
      engine.counter.total = Math.min(maxRuns, runs.count + walkers * (mostSteps - chain.length))
      engine.counter.note = `step ${chain.length + 1}`
      chain.push(yield* step(evaluate, chain.at(-1) ?? start, settings))
      if (chain.length < check) continue
      check = chain.length * CHECK_GROWTH
      const diagnosis = diagnose(start, chain, settings)
      if (diagnosis.warnings.length === 0) early = { reason: "converged", diagnosis }
      const isStuck = diagnosis.warnings.some(({ kind }) => kind === "stuckWalkers")
      if (isStuck && chain.length >= PATIENCE * mostSteps) early = { reason: "stalled", diagnosis }
    }
    engine.counter.total = runs.count
    const reason = early?.reason ?? (chain.length === mostSteps ? "steps" : "maxRuns")
    return summarise(chain, early?.diagnosis ?? diagnose(start, chain, settings), runs, reason, settings)
  }))
