import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { hasProperty } from "effect/Predicate"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput } from "../core/errors/errors.ts"
import { type BatchRow, readRowAt, type RowReader } from "./rows.ts"

/** The vectors of a batch. They are taken one at a time as slots come free, so there may be any number. */
export type Vectors<E = never, R = never> = Iterable<ArrayLike<number>> | Stream.Stream<ArrayLike<number>, E, R>

/** `Vectors` whose rows may also be values by name. */
export type BatchRows<E = never, R = never> = Iterable<BatchRow> | Stream.Stream<BatchRow, E, R>

interface Job {
  readonly index: number
  /** A user's row is copied, since a generator may fill one array again and again. */
  readonly x: ReadonlyArray<number>
}

export interface JobSource<E> {
  readonly length: number | undefined
  /** `undefined` at the end. Any number of fibers may ask. */
  readonly next: Effect.Effect<Job | undefined, E>
}

const makeJob = (read: RowReader, row: BatchRow, index: number): Effect.Effect<Job, InvalidInput> =>
  attempt(() => ({ index, x: readRowAt(read, row, index) }), InvalidInput)

const sourceOfIterator = (
  iterator: Iterator<BatchRow>,
  length: number | undefined,
  read: RowReader
): JobSource<InvalidInput> => {
  let index = 0
  const next = Effect.suspend(() => {
    const { done, value } = iterator.next()
    return done ? Effect.succeed(undefined) : makeJob(read, value, index++)
  })
  return { length, next }
}

/** The vectors of an analysis, as they are. */
export const sourceOfVectors = (xs: ReadonlyArray<ReadonlyArray<number>>): JobSource<never> => {
  let index = 0
  return { length: xs.length, next: Effect.sync(() => index < xs.length ? { index, x: xs[index++] } : undefined) }
}

const sourceOfStream = <E, R>(
  xs: Stream.Stream<BatchRow, E, R>,
  read: RowReader
): Effect.Effect<JobSource<E | InvalidInput>, never, R | Scope> =>
  Effect.gen(function*() {
    const pull = Effect.provide(yield* Stream.toPull(xs), yield* Effect.context<R>())
    const oneAtATime = (yield* Effect.makeSemaphore(1)).withPermits(1)
    let pending: ReadonlyArray<BatchRow> = []
    let taken = 0
    let index = 0
    let hasEnded = false
    const next = Effect.gen(function*() {
      while (taken === pending.length) {
        if (hasEnded) return undefined
        const pulled = yield* Effect.either(pull)
        if (pulled._tag === "Right") [pending, taken] = [Chunk.toReadonlyArray(pulled.right), 0]
        else {
          hasEnded = true
          if (Option.isSome(pulled.left)) return yield* Effect.fail(pulled.left.value)
        }
      }
      return yield* makeJob(read, pending[taken++], index++)
    })
    return { length: undefined, next: oneAtATime(next) }
  })

const isStream = <E, R>(xs: BatchRows<E, R>): xs is Stream.Stream<BatchRow, E, R> =>
  hasProperty(xs, Stream.StreamTypeId)

/** The rows of an array are all checked first, so that a mistake in the last costs no runs. */
export const openSource = <E, R>(
  xs: BatchRows<E, R>,
  read: RowReader
): Effect.Effect<JobSource<E | InvalidInput>, InvalidInput, R | Scope> =>
  Effect.gen(function*() {
    if (isStream(xs)) return yield* sourceOfStream(xs, read)
    const list: ReadonlyArray<BatchRow> | undefined = Array.isArray(xs) ? xs : undefined
    yield* attempt(() => list?.forEach((row, index) => readRowAt(read, row, index)), InvalidInput)
    // Closing the iterator runs the `finally` of a generator that was left early.
    const iterator = yield* Effect.acquireRelease(
      Effect.sync(() => xs[Symbol.iterator]()),
      (open) => Effect.sync(() => open.return?.())
    )
    return sourceOfIterator(iterator, list?.length, read)
  })
