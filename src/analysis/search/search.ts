import * as Effect from "effect/Effect"
import type * as Either from "effect/Either"
import { makeEngine } from "../../batch/Engine.ts"
import { AllRunsFailed } from "../../batch/failures.ts"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import type { Model } from "../../core/model/model.ts"
import { Random } from "../../numerics/Random.ts"
import { type Point, type Scaling, scalingOf } from "../../parameters/scaling.ts"
import { Ledger } from "./Ledger.ts"
import type { Ending, Problem, Steps, Strategy } from "./method.ts"
import { runVectors } from "./runVectors.ts"
import type { CalibrationError, SearchOptions, SearchResult, StopReason } from "./types.ts"

export const MOST_RUNS = 10_000_000
/** A method that proposes nothing new this often has shrunk its steps to rounding. */
const MOST_IDLE_STEPS = 1000

const checked = <A>(compute: () => A): Either.Either<A, InvalidInput | LengthMismatch> =>
  attempt(compute, InvalidInput, LengthMismatch)

const problemOf = <A, Outcome>(
  options: SearchOptions,
  strategy: Strategy<A, Outcome>,
  scaling: Scaling,
  runs: () => number
): Problem => {
  const { target, tolerance } = options
  const { batchSize } = strategy
  const dimensions = scaling.free.length
  const maxRuns = options.maxRuns ?? Math.min(MOST_RUNS, strategy.defaultMaxRuns(Math.max(1, dimensions)))
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1)) {
    refuse(`tolerance is a fraction of each range, above 0 and below 1, but is ${tolerance}.`)
  }
  if (Number.isNaN(target)) refuse("target is NaN.")
  if (batchSize !== undefined) wholeNumber("batchSize", batchSize, 1, 100_000)
  wholeNumber("maxRuns", maxRuns, 1, MOST_RUNS)
  return { dimensions, start: scaling.start, random: new Random(options.seed), maxRuns, runs, tolerance, batchSize }
}

function* nothingToVary<Outcome>(): Steps<Outcome, Ending> {
  yield [[]]
  return { reason: "converged", message: "Every parameter is held." }
}

/** Drives a method: scales its points, runs them on the batch engine, keeps the books and decides when to stop. */
export const search = <A, E, R, Outcome>(
  model: Model<A, E, R>,
  options: SearchOptions,
  strategy: Strategy<A, Outcome>
): Effect.Effect<SearchResult, E | CalibrationError, R> =>
  Effect.scoped(Effect.gen(function*() {
    const ledger = new Ledger(strategy)
    const { failures, history } = ledger
    const scaling = yield* checked(() => scalingOf(options))
    const problem = yield* checked(() => problemOf(options, strategy, scaling, () => history.length))
    const steps = problem.dimensions === 0 ? nothingToVary<Outcome>() : strategy.steps(problem, scaling)
    const engine = yield* makeEngine(options, problem.maxRuns)

    const runNew = Effect.fnUntraced(function*(xs: ReadonlyArray<ReadonlyArray<number>>) {
      const results = yield* runVectors(engine, model, xs)
      for (const [at, x] of xs.entries()) {
        if (!(yield* checked(() => ledger.enter(x, results[at])))) continue
        engine.counter.note = `best ${Number(ledger.best!.value.toPrecision(6))}`
        const notified = options.onBest?.({ ...ledger.best!, x: x.slice() })
        if (Effect.isEffect(notified)) yield* notified
      }
    })

    const stopped = (idleSteps: number): { reason: StopReason; message: string } | undefined => {
      if (ledger.best !== undefined && ledger.best.value <= (options.target ?? -Infinity)) {
        return { reason: "target", message: `The value reached the target of ${options.target}.` }
      }
      const isHopeless = ledger.best === undefined && history.length >= Math.max(20, 2 * problem.dimensions + 2)
      return isHopeless || idleSteps >= MOST_IDLE_STEPS
        ? { reason: "stalled", message: "The search found no new point to try." }
        : undefined
    }

    let ending: { reason: StopReason; message: string } | undefined
    for (let outcomes: ReadonlyArray<Outcome> = [], idleSteps = 0; ending === undefined;) {
      const step: IteratorResult<ReadonlyArray<Point>, Ending> = yield* checked(() => steps.next(outcomes))
      if (step.done) {
        ending = step.value
        break
      }
      ledger.forgetIfFull()
      const xs = step.value.map(scaling.vectorAt)
      const keys = xs.map((x) => x.join())
      const fresh = [...new Map(keys.map((key, at) => [key, xs[at]]))].flatMap(([key, x]) =>
        ledger.outcomes.has(key) ? [] : [x]
      )
      const left = problem.maxRuns - history.length
      yield* runNew(fresh.slice(0, left))
      outcomes = keys.map((key) => ledger.outcomes.get(key)!)
      idleSteps = fresh.length === 0 ? idleSteps + 1 : 0
      ending = stopped(idleSteps)
      if (fresh.length > left) {
        ending ??= { reason: "maxRuns", message: `All ${problem.maxRuns} runs of maxRuns were used.` }
      }
    }

    if (ledger.best === undefined) return yield* new AllRunsFailed({ runs: history.length, ...failures[0] })
    engine.counter.total = history.length
    const { value, x } = ledger.best
    const parameters = Object.fromEntries(scaling.names.map((name, index) => [name, x[index]]))
    return { x: x.slice(), value, names: scaling.names, parameters, runs: history.length, failures, ...ending, history }
  }))
