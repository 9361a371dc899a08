import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import * as Mailbox from "effect/Mailbox"
import * as Stream from "effect/Stream"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, messageOf } from "../core/errors/errors.ts"
import type { ModelInput } from "../parameters/named.ts"
import type { ParameterRecord } from "../parameters/Parameter.ts"
import { type BatchRun, type EngineOptions, makeEngine } from "./Engine.ts"
import { warnOfUnknownOptions } from "./optionNames.ts"
import { makeRowReader } from "./rows.ts"
import { type BatchRows, openSource } from "./source.ts"

/** The options of `runBatch` and `streamBatch`. */
export interface BatchOptions extends EngineOptions {
  /** Says what the entries of a plain vector are, and completes a row by name with held and tied values. */
  readonly parameters?: ParameterRecord | undefined
  /** Stops at the first failed run. */
  readonly stopOnFailure?: boolean | undefined
  /** Stops when more than this fraction of the runs so far have failed. */
  readonly maxFailureRate?: number | undefined
  /** The runs that must have ended before `maxFailureRate` counts, 20 by default. */
  readonly minRuns?: number | undefined
  /** The number of vectors, for the time left, where they are not an array. */
  readonly total?: number | undefined
}

/** A batch stopped because of `stopOnFailure` or `maxFailureRate`. The runs under way were interrupted. */
export class BatchStopped<A = unknown, E = unknown> extends Data.TaggedError("BatchStopped")<{
  readonly done: number
  readonly failed: number
  /** The latest failure. */
  readonly cause: E
  /** From `runBatch`, the runs that had ended, in input order. `streamBatch` has emitted them. */
  readonly runs: ReadonlyArray<BatchRun<A, E>>
}> {
  override get message(): string {
    return `The batch stopped after ${this.failed} of ${this.done} runs failed. The latest: ${messageOf(this.cause)}`
  }
}

/** The least that `streamBatch` holds for a consumer that lags. */
const BUFFERED_RUNS = 256

const stop = Symbol("stop")

const evaluate = <A, E, R, SourceError, SourceNeeds>(
  model: ModelInput<A, E, R>,
  xs: BatchRows<SourceError, SourceNeeds>,
  options: BatchOptions,
  deliver: (run: BatchRun<A, E>) => Effect.Effect<unknown>,
  delivered: () => ReadonlyArray<BatchRun<A, E>>
): Effect.Effect<void, BatchStopped<A, E> | InvalidInput | SourceError, R | SourceNeeds> =>
  Effect.scoped(Effect.gen(function*() {
    yield* warnOfUnknownOptions("runBatch", options)
    const { maxFailureRate = 1, minRuns = 20, stopOnFailure } = options
    if (!(maxFailureRate >= 0 && maxFailureRate <= 1)) {
      return yield* new InvalidInput({ message: `maxFailureRate must lie from 0 to 1, but is ${maxFailureRate}.` })
    }
    const source = yield* openSource(xs, yield* attempt(() => makeRowReader(model, options), InvalidInput))
    const { counter, runEach } = yield* makeEngine(options, source.length ?? options.total)
    let latest: { readonly cause: E } | undefined
    const isOver = (): boolean =>
      stopOnFailure || counter.done >= minRuns && counter.failed > maxFailureRate * counter.done
    const isStopped = yield* runEach(model, source, (run) => {
      if (run.result._tag === "Left") latest = { cause: run.result.left }
      return latest !== undefined && isOver() ? Effect.zipRight(deliver(run), Effect.fail(stop)) : deliver(run)
    }).pipe(Effect.as(false), Effect.catchIf((error) => error === stop, () => Effect.succeed(true)))
    if (isStopped) {
      return yield* new BatchStopped({ done: counter.done, failed: counter.failed, ...latest!, runs: delivered() })
    }
  })) as Effect.Effect<void, BatchStopped<A, E> | InvalidInput | SourceError, R | SourceNeeds>

/**
 * Runs a model on each row, a vector or values by name. The results are in input order, and a failed run is a `Left` that does not stop the
 * others. Interruption ends all runs and waits for their clean-up.
 */
export const runBatch = <A, E, R, SourceError = never, SourceNeeds = never>(
  model: ModelInput<A, E, R>,
  xs: BatchRows<SourceError, SourceNeeds>,
  options: BatchOptions = {}
): Effect.Effect<Array<Either<A, E>>, BatchStopped<A, E> | InvalidInput | SourceError, R | SourceNeeds> =>
  Effect.suspend(() => {
    const runs: Array<BatchRun<A, E>> = []
    const store = (run: BatchRun<A, E>): Effect.Effect<void> => (runs[run.index] = run, Effect.void)
    const all = evaluate(model, xs, options, store, () => runs.filter(Boolean))
    return Effect.map(all, () => runs.map(({ result }) => result))
  })

/** `runBatch` in constant memory: each run is emitted as it ends. Leaving the Stream ends the runs under way. */
export const streamBatch = <A, E, R, SourceError = never, SourceNeeds = never>(
  model: ModelInput<A, E, R>,
  xs: BatchRows<SourceError, SourceNeeds>,
  options: BatchOptions = {}
): Stream.Stream<BatchRun<A, E>, BatchStopped<A, E> | InvalidInput | SourceError, R | SourceNeeds> =>
  Stream.unwrapScoped(Effect.gen(function*() {
    const ended = yield* Mailbox.make<BatchRun<A, E>, BatchStopped<A, E> | InvalidInput | SourceError>()
    const room = yield* Effect.makeLatch(true)
    let waiting = 0
    // A run is always stored first and the slot waits afterwards, so that a stop loses no run that has ended.
    const deliver = (run: BatchRun<A, E>): Effect.Effect<void> => {
      ended.unsafeOffer(run)
      if (++waiting < BUFFERED_RUNS) return Effect.void
      room.unsafeClose()
      return room.await
    }
    yield* evaluate(model, xs, options, deliver, () => []).pipe(
      Mailbox.into(ended),
      Effect.interruptible,
      Effect.forkScoped
    )
    return Stream.mapChunksEffect(Mailbox.toStream(ended), (runs) => {
      waiting -= runs.length
      return Effect.as(room.open, runs)
    })
  }))
