import * as Chunk from "effect/Chunk"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { hasProperty } from "effect/Predicate"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { copyVector } from "../parameters/labels.ts"

/** The vectors of a batch. They are taken one at a time as slots come free, so there may be any number. */
export type Vectors<E = never, R = never> = Iterable<ArrayLike<number>> | Stream.Stream<ArrayLike<number>, E, R>

interface Job {
  readonly index: number
  /** A copy, since a generator may fill one array again and again. */
  readonly x: Array<number>
}

export interface Source<E> {
  readonly length: number | undefined
  /** `undefined` at the end. Any number of fibers may ask. */
  readonly next: Effect.Effect<Job | undefined, E>
}

const jobOf = (index: number, x: ArrayLike<number>): Job => {
  // Array.from would turn a lone number into an empty vector.
  if (typeof x !== "object") throw new TypeError(`Each vector must be an array, but number ${index} is ${x}.`)
  return { index, x: copyVector(x) }
}

const sourceOfIterator = (iterator: Iterator<ArrayLike<number>>, length: number | undefined): Source<never> => {
  let index = 0
  const next = Effect.sync(() => {
    const { done, value } = iterator.next()
    return done ? undefined : jobOf(index++, value)
  })
  return { length, next }
}

export const sourceOfIterable = (xs: Iterable<ArrayLike<number>>): Source<never> =>
  sourceOfIterator(xs[Symbol.iterator](), Array.isArray(xs) ? xs.length : undefined)

const sourceOfStream = <E, R>(xs: Stream.Stream<ArrayLike<number>, E, R>): Effect.Effect<Source<E>, never, R | Scope> =>
  Effect.gen(function*() {
    const pull = Effect.provide(yield* Stream.toPull(xs), yield* Effect.context<R>())
    const oneAtATime = (yield* Effect.makeSemaphore(1)).withPermits(1)
    let pending: ReadonlyArray<ArrayLike<number>> = []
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
      return jobOf(index++, pending[taken++])
    })
    return { length: undefined, next: oneAtATime(next) }
  })

const isStream = <E, R>(xs: Vectors<E, R>): xs is Stream.Stream<ArrayLike<number>, E, R> =>
  hasProperty(xs, Stream.StreamTypeId)

export const openSource = <E, R>(xs: Vectors<E, R>): Effect.Effect<Source<E>, never, R | Scope> =>
  isStream(xs) ? sourceOfStream(xs) : Effect.map(
    // Closing the iterator runs the `finally` of a generator that was left early.
    Effect.acquireRelease(Effect.sync(() => xs[Symbol.iterator]()), (open) => Effect.sync(() => open.return?.())),
    (iterator) => sourceOfIterator(iterator, Array.isArray(xs) ? xs.length : undefined)
  )
