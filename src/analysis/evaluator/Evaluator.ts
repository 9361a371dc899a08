import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { Scope } from "effect/Scope"
import { type BatchRun, type EngineOptions, makeEngine } from "../../batch/Engine.ts"
import { endsAnalysis } from "../../batch/failures.ts"
import { type StudyFunction, warnOfUnknownOptions } from "../../batch/optionNames.ts"
import type { ProgressCounter } from "../../batch/progress.ts"
import { sourceOfVectors } from "../../batch/source.ts"
import { type Boundary, catching } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import type { Labels } from "../../parameters/labels.ts"
import { describeCaptions, type ModelInput } from "../../parameters/named.ts"
import { Ledger } from "./Ledger.ts"

/** What an analysis makes of a run. `value` goes into its history. */
export interface Reading<Value> {
  readonly value: Value
}

/** How one kind of analysis takes a model's results. Both steps may throw `InvalidInput`, which ends it. */
export interface Reader<A, Read> {
  /** Called as each run ends, so that a model of the wrong kind costs no further runs. */
  readonly check: (result: A) => void
  /** Called with each batch, in the order of its vectors. A `Left` is the cause of a failed run. */
  readonly read: (results: ReadonlyArray<Either.Either<A, unknown>>) => Array<Either.Either<Read, unknown>>
}

/** What an evaluator is for. */
export interface Task<A, Read> {
  readonly analysis: StudyFunction
  readonly options: EngineOptions
  readonly labels: Labels | undefined
  readonly reader: Reader<A, Read>
  /** The runs that are expected, for the progress. */
  readonly total?: number
}

/** Runs a model for an analysis, and keeps its books. */
export interface Evaluator<Read extends Reading<unknown>, E, R> {
  readonly ledger: Ledger<Read["value"]>
  readonly counter: ProgressCounter
  /** A reading for each vector, or `undefined` for a failed run. A fault of the set-up ends it at once. */
  readonly evaluate: (
    xs: ReadonlyArray<ReadonlyArray<number>>
  ) => Effect.Effect<Array<Read | undefined>, E | InvalidInput | LengthMismatch, R>
}

/** The boundary of an analysis's own code. */
export const analysing: Boundary<InvalidInput | LengthMismatch> = catching(InvalidInput, LengthMismatch)

/** A model may fill one array again and again. */
const copyResult = <A>(result: A): A => {
  const list = result as { readonly length?: unknown; readonly slice?: () => A } | null | undefined
  if (typeof list !== "object" || typeof list?.length !== "number") return result
  return list.slice?.() ?? Array.from(list as ArrayLike<unknown>) as A
}

/** Enters a batch in the books, and gives its readings. */
export const enterRuns = <Read extends Reading<unknown>>(
  ledger: Ledger<Read["value"]>,
  xs: ReadonlyArray<ReadonlyArray<number>>,
  readings: ReadonlyArray<Either.Either<Read, unknown>>
): Array<Read | undefined> =>
  readings.map((reading, at) => {
    ledger.enter(xs[at], Either.map(reading, ({ value }) => value))
    return Either.getOrUndefined(reading)
  })

/** The last progress event comes when the scope closes. */
export const makeEvaluator = <A, Read extends Reading<unknown>, E, R>(
  model: ModelInput<A, E, R>,
  { analysis, labels, options, reader, total }: Task<A, Read>
): Effect.Effect<Evaluator<Read, E, R>, InvalidInput, Scope> =>
  Effect.gen(function*() {
    const ledger = new Ledger<Read["value"]>()
    ledger.notes.push(...yield* warnOfUnknownOptions(analysis, options))
    for (const warning of describeCaptions(model, labels)) {
      ledger.notes.push(warning)
      yield* Effect.logWarning(warning)
    }
    const { counter, runEach } = yield* makeEngine(options, total)

    const evaluate = Effect.fnUntraced(function*(xs: ReadonlyArray<ReadonlyArray<number>>) {
      const results = Array<Either.Either<A, E>>(xs.length)
      const store = ({ index, result }: BatchRun<A, E>): Effect.Effect<void, E | InvalidInput | LengthMismatch> => {
        results[index] = Either.map(result, copyResult)
        if (Either.isRight(result)) return analysing(() => reader.check(result.right))
        return endsAnalysis(result.left) ? Effect.fail(result.left) : Effect.void
      }
      yield* runEach(model, sourceOfVectors(xs), store)
      return yield* analysing(() => enterRuns(ledger, xs, reader.read(results)))
    })

    return { ledger, counter, evaluate }
  })
