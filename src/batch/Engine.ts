import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import type { Scope } from "effect/Scope"
import { InvalidInput } from "../core/errors/errors.ts"
import { type ModelInput, toModel } from "../parameters/named.ts"
import { ProgressCounter, type ProgressListener } from "./progress.ts"
import { makeProgressBar } from "./progressBar.ts"
import type { JobSource } from "./source.ts"

/** How runs are made. Batches, screening and calibration all take these. */
export interface EngineOptions {
  /** The most runs at once, 1 by default. */
  readonly concurrency?: number | undefined
  /** `true` shows a bar on the standard error. A function gets the events. */
  readonly progress?: boolean | ProgressListener | undefined
}

/** One run of a batch. */
export interface BatchRun<A, E> {
  /** Its place in the input. */
  readonly index: number
  readonly x: ReadonlyArray<number>
  readonly result: Either.Either<A, E>
}

/** Runs models with bounded concurrency. An analysis sends all its batches through one, and they share its progress. */
export interface Engine {
  /** `total` and `note` may be set at any time. */
  readonly counter: ProgressCounter
  /** Hands over each run as it ends. A failure of `onRun` interrupts the others. */
  readonly runEach: <A, E, R, SourceError, Stop>(
    model: ModelInput<A, E, R>,
    source: JobSource<SourceError>,
    onRun: (run: BatchRun<A, E>) => Effect.Effect<unknown, Stop>
  ) => Effect.Effect<void, SourceError | Stop, R>
}

export const MOST_CONCURRENCY = 100_000

const engineOf = (
  concurrency: number,
  counter: ProgressCounter,
  now: () => number,
  report: () => Effect.Effect<unknown>
): Engine => {
  const runEach: Engine["runEach"] = (model, source, onRun) =>
    Effect.suspend(() => {
      const run = toModel(model)
      let sourceError: Effect.Effect<never, Effect.Effect.Error<typeof source.next>> | undefined
      // The runs under way finish first, so that a fault in the input loses none of them.
      const next = Effect.catchAll(source.next, (error) => Effect.sync(() => void (sourceError = Effect.fail(error))))
      // Each slot takes its next vector by itself, so a slow run holds up no other.
      const slot = Effect.gen(function*() {
        while (sourceError === undefined) {
          const job = yield* next
          if (job === undefined) return
          counter.running++
          yield* report()
          const result = yield* Effect.either(run(job.x))
          counter.end(Either.isLeft(result), now())
          yield* onRun({ index: job.index, x: job.x, result })
          yield* report()
        }
      })
      const slots = Math.min(concurrency, source.length ?? Infinity)
      const all = slots <= 1 ? slot : Effect.replicateEffect(slot, slots, { concurrency: slots, discard: true })
      return Effect.flatMap(all, () => sourceError ?? Effect.void)
    })
  return { counter, runEach }
}

/** The last progress event comes when the scope closes. */
export const makeEngine = (options: EngineOptions, total?: number): Effect.Effect<Engine, InvalidInput, Scope> =>
  Effect.gen(function*() {
    const { concurrency = 1, progress } = options
    if (!Number.isInteger(concurrency) || concurrency < 1 || concurrency > MOST_CONCURRENCY) {
      const message = `concurrency must be a whole number from 1 to ${MOST_CONCURRENCY}, but is ${concurrency}.`
      return yield* new InvalidInput({ message })
    }
    const clock = yield* Effect.clock
    const now = (): number => clock.unsafeCurrentTimeMillis()
    const counter = new ProgressCounter(total, concurrency, now())
    const listener = progress === true ? yield* makeProgressBar : progress || undefined
    const report = (finished = false): Effect.Effect<unknown> => {
      const outcome = listener?.(counter.snapshot(now(), finished))
      return Effect.isEffect(outcome) ? outcome : Effect.void
    }
    yield* Effect.addFinalizer(() => {
      counter.running = 0
      return report(true)
    })
    return engineOf(concurrency, counter, now, report)
  })
