import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { Random } from "../../numerics/Random.ts"
import { findStart } from "../../parameters/allowedPoint.ts"
import type { ModelInput } from "../../parameters/named.ts"
import type { Point, Space } from "../../parameters/space.ts"
import { describeParameters } from "../evaluator/byName.ts"
import { analysing, makeEvaluator, type Reader } from "../evaluator/Evaluator.ts"
import { HOPELESS_FAILURES } from "../evaluator/Ledger.ts"
import { Leader } from "./Leader.ts"
import { nothingToVary } from "./local.ts"
import { attachKey, Memory } from "./Memory.ts"
import type { Ending, Problem, Scored, Strategy } from "./method.ts"
import { describeActiveConstraints, describeUnusedPriors } from "./notes.ts"
import type { CalibrationError, SearchResult, SearchSettings } from "./types.ts"

export const MOST_RUNS = 10_000_000
const MOST_BATCH_SIZE = 100_000
/** A method that proposes nothing new this often has shrunk its steps to rounding. */
const MOST_IDLE_STEPS = 1000

type Stop = Pick<SearchResult, "reason" | "message">

const checkProblem = <A, Outcome>(
  space: Space,
  options: SearchSettings,
  strategy: Strategy<A, Outcome>
): Omit<Problem, "runs"> => {
  const { target, tolerance } = options
  const { batchSize } = strategy
  const dimensions = space.free.length
  const maxRuns = options.maxRuns ?? Math.min(MOST_RUNS, strategy.defaultMaxRuns(Math.max(1, dimensions)))
  if (tolerance !== undefined && !(tolerance > 0 && tolerance < 1)) {
    refuse(`tolerance is a fraction of each range, above 0 and below 1, but is ${tolerance}.`)
  }
  if (Number.isNaN(target)) refuse("target is NaN.")
  if (batchSize !== undefined) wholeNumber("batchSize", batchSize, 1, MOST_BATCH_SIZE)
  wholeNumber("maxRuns", maxRuns, 1, MOST_RUNS)
  const random = new Random(options.seed)
  return { dimensions, start: findStart(space, random), random, maxRuns, tolerance, batchSize }
}

const makeReader = <A, Outcome>({ check, read }: Strategy<A, Outcome>): Reader<A, Scored<Outcome>> => ({
  check,
  read: (results) => results.map((result) => Either.flatMap(result, read))
})

/** Drives a method: scales its points, has those run that are new and allowed, and decides when to stop. */
export const search = <A, E, R, Outcome, Name extends string>(
  model: ModelInput<A, E, R>,
  space: Space<Name>,
  options: SearchSettings,
  strategy: Strategy<A, Outcome>
): Effect.Effect<SearchResult<Name>, E | CalibrationError, R> =>
  Effect.scoped(Effect.gen(function*() {
    const { analysis, failed, maximize } = strategy
    const settings = yield* analysing(() => checkProblem(space, options, strategy))
    const { dimensions, maxRuns } = settings
    const task = { analysis, options, labels: space.labels, reader: makeReader(strategy), total: maxRuns }
    const { counter, evaluate, ledger } = yield* makeEvaluator(model, task)
    const leader = new Leader(space.names, ledger.history, maximize ? "highest" : "lowest", options.onBest)
    const memory = new Memory<Outcome>()
    let idleSteps = 0
    let isOutOfRuns = false

    const tryPoints = Effect.fnUntraced(function*(points: ReadonlyArray<Point>) {
      const vectors = yield* analysing(() => points.map(space.vectorAt).map(attachKey))
      const wanted = yield* analysing(() => memory.findNew(vectors).filter(({ x }) => space.allows(x)))
      const affordable = wanted.slice(0, maxRuns - ledger.runs)
      const readings = yield* evaluate(affordable.map(({ x }) => x))
      affordable.forEach((vector, at) => memory.remember(vector, readings[at]?.outcome ?? failed))
      yield* leader.catchUp
      if (leader.value !== undefined) counter.note = `best ${Number(leader.value.toPrecision(6))}`
      idleSteps = wanted.length === 0 ? idleSteps + 1 : 0
      isOutOfRuns = affordable.length < wanted.length
      return vectors.map((vector) => memory.recall(vector) ?? failed)
    })

    const findReasonToStop = (): Stop | undefined => {
      const { target } = options
      if (target !== undefined && leader.hasReached(target)) {
        return { reason: "target", message: `The value reached the target of ${target}.` }
      }
      // A model with many parameters gets more tries.
      const isHopeless = leader.value === undefined && ledger.runs >= Math.max(HOPELESS_FAILURES, 2 * dimensions + 2)
      if (isHopeless || idleSteps >= MOST_IDLE_STEPS) {
        return { reason: "stalled", message: "The search found no new point to try." }
      }
      return isOutOfRuns ? { reason: "maxRuns", message: `All ${maxRuns} runs of maxRuns were used.` } : undefined
    }

    const steps = dimensions === 0
      ? nothingToVary<Outcome>("Every parameter is held.")
      : strategy.steps({ ...settings, runs: () => ledger.runs })
    let outcomes: ReadonlyArray<Outcome> = []
    let stop: Stop | undefined
    while (stop === undefined) {
      const step: IteratorResult<ReadonlyArray<Point>, Ending> = yield* analysing(() => steps.next(outcomes))
      if (!step.done) outcomes = yield* tryPoints(step.value)
      stop = step.done ? step.value : findReasonToStop()
    }

    if (leader.value === undefined) return yield* ledger.giveUp()
    counter.total = ledger.runs
    const { parameters, value, x } = leader.describe()
    const notes = yield* analysing(() => [...describeUnusedPriors(space), ...describeActiveConstraints(space, x)])
    const byName = describeParameters(space, { value: x })
    return {
      x,
      value,
      names: space.names,
      parameters,
      byName,
      ...maximize && { maximize },
      ...stop,
      ...ledger.close(notes)
    }
  }))
