import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { AllRunsFailed } from "../../batch/failures.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import type { ModelInput } from "../../parameters/named.ts"
import type { WithParameters } from "../../parameters/options.ts"
import type { Point } from "../../parameters/space.ts"
import { analysing, makeEvaluator, type Reader, type Reading } from "../evaluator/Evaluator.ts"
import { HOPELESS_FAILURES, type Ledger } from "../evaluator/Ledger.ts"
import { Leader } from "../search/Leader.ts"
import type { CalibrationError } from "../search/types.ts"
import { diagnose, type Diagnosis } from "./diagnose.ts"
import { type Ensemble, logDensity, type Position, propose, startingPoints } from "./ensemble.ts"
import { type Settings, settingsOf } from "./settings.ts"
import { summarise } from "./summarise.ts"
import type { PosteriorOptions, PosteriorResult } from "./types.ts"

const ROUNDS_FOR_FIRST_WALKER = 20
const ROUNDS_FOR_ALL_WALKERS = 40
const FIRST_CHECK = 500
/** Checks grow apart, so that together they cost a fixed multiple of the last. */
const CHECK_GROWTH = 1.2
/** The share of the most steps after which stuck walkers are not waited for. */
const PATIENCE = 0.25

type Evaluate<E, R> = (points: ReadonlyArray<Point>) => Effect.Effect<Array<Position>, E, R>

const readLogProbability = (value: number): Either.Either<Reading<number>, string> =>
  Number.isFinite(value) || value === -Infinity ? Either.right({ value }) : Either.left(`The result was ${value}.`)

const reader: Reader<number, Reading<number>> = {
  check: (value: unknown) => {
    if (typeof value === "number" || value === null || value === undefined) return
    refuse("samplePosterior needs a model that returns one number, the log-probability. Score its result first.")
  },
  read: (results) => results.map((result) => Either.flatMap(result, readLogProbability))
}

/** Fewer than all walkers only if the runs are used up. */
const placeWalkers = Effect.fnUntraced(function*<E, R>(evaluate: Evaluate<E, R>, ledger: Ledger, settings: Settings) {
  const found: Array<Position> = []
  let first: Position | undefined
  for (let round = 0; found.length < settings.walkers && ledger.runs < settings.maxRuns; round++) {
    if (found.length === 0 && (ledger.failures.length >= HOPELESS_FAILURES || round === ROUNDS_FOR_FIRST_WALKER)) break
    if (round === ROUNDS_FOR_ALL_WALKERS) {
      const message =
        `After ${ledger.runs} runs only ${found.length} of ${settings.walkers} walkers have a start with a `
        + "probability above zero. Hold parameters that cannot vary with mask, or give another x0."
      return yield* new InvalidInput({ message })
    }
    const tried = yield* evaluate(startingPoints(settings, found, round).slice(0, settings.maxRuns - ledger.runs))
    first ??= tried[0]
    found.push(...tried.filter(({ logProbability }) => logProbability > -Infinity))
  }
  if (found.length > 0) return found
  const cause = "The log-probability was -Infinity. Give an x0 with a probability above zero, or narrow the bounds."
  return yield* new AllRunsFailed({ runs: ledger.runs, ...ledger.failures.at(0) ?? { x: first!.x, cause } })
})

/** Each half moves while the other rests, so its runs do not depend on each other. */
const step = Effect.fnUntraced(function*<E, R>(evaluate: Evaluate<E, R>, before: Ensemble, settings: Settings) {
  const { random, space, walkers } = settings
  const ensemble = before.slice()
  const order = random.permutation(walkers)
  const halves = [order.slice(0, walkers >> 1), order.slice(walkers >> 1)]
  for (const side of [0, 1]) {
    const proposals = propose(ensemble, halves[side], halves[1 - side], random)
    const tried = yield* evaluate(proposals.map(({ point }) => point))
    proposals.forEach(({ threshold, walker }, at) => {
      const gain = logDensity(tried[at], space) - logDensity(ensemble[walker], space)
      if (gain > threshold) ensemble[walker] = tried[at]
    })
  }
  return ensemble
})

/**
 * Draws samples with Goodman and Weare's affine-invariant ensemble sampler. The model returns the logarithm of a
 * probability density, up to a constant, and the priors of the parameters are added to it. Read the result's `notes`.
 */
export const samplePosterior = <E, R, Name extends string = string>(
  logProbability: ModelInput<number, E, R>,
  options: PosteriorOptions | WithParameters<PosteriorOptions, Name>
): Effect.Effect<PosteriorResult<Name>, E | CalibrationError, R> =>
  Effect.scoped(Effect.gen(function*() {
    const settings = yield* analysing(() => settingsOf<Name>(options))
    const { maxRuns, mostSteps, space, walkers } = settings
    const total = Math.min(maxRuns, walkers * (mostSteps + 1))
    const task = { analysis: "samplePosterior", options, labels: space.labels, reader, total } as const
    const evaluator = yield* makeEvaluator(logProbability, task)
    const { counter, ledger } = evaluator
    const leader = new Leader(space.names, ledger.history, "highest", options.onBest)

    // A failed run has no probability, and neither has a point that the constraints rule out.
    const evaluate = Effect.fnUntraced(function*(points: ReadonlyArray<Point>) {
      const xs = yield* analysing(() => points.map(space.vectorAt))
      const allowed = yield* analysing(() => xs.filter(space.allows))
      const readings = yield* evaluator.evaluate(allowed)
      yield* leader.catchUp
      const values = new Map(allowed.map((x, at) => [x, readings[at]?.value]))
      return xs.map((x, at): Position => ({ point: points[at], x, logProbability: values.get(x) ?? -Infinity }))
    })

    const start = yield* placeWalkers(evaluate, ledger, settings)
    const chain: Array<Ensemble> = []
    let check = settings.stopsWhenLongEnough ? (settings.burnIn ?? 0) + FIRST_CHECK : Infinity
    let early: { reason: "converged" | "stalled"; diagnosis: Diagnosis } | undefined
    while (early === undefined && chain.length < mostSteps && ledger.runs + walkers <= maxRuns) {
      counter.total = Math.min(maxRuns, ledger.runs + walkers * (mostSteps - chain.length))
      counter.note = `step ${chain.length + 1}`
      chain.push(yield* step(evaluate, chain.at(-1) ?? start, settings))
      if (chain.length < check) continue
      check = chain.length * CHECK_GROWTH
      const diagnosis = diagnose(start, chain, settings)
      if (diagnosis.warnings.length === 0) early = { reason: "converged", diagnosis }
      const isStuck = diagnosis.warnings.some(({ kind }) => kind === "stuckWalkers")
      if (isStuck && chain.length >= PATIENCE * mostSteps) early = { reason: "stalled", diagnosis }
    }
    counter.total = ledger.runs
    const reason = early?.reason ?? (chain.length === mostSteps ? "steps" : "maxRuns")
    const diagnosis = early?.diagnosis ?? diagnose(start, chain, settings)
    return summarise(chain, diagnosis, { best: leader.describe(), ledger }, reason, settings)
  }))
