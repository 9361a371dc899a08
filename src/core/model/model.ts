import * as Effect from "effect/Effect"
import { isPromiseLike } from "effect/Predicate"

/** A function from parameters to an Effect. Wrappers make one; batches and analyses consume one. */
export type Model<A, E = never, R = never> = (x: ArrayLike<number>) => Effect.Effect<A, E, R>

/** The result of a function that returns `T`: a value, a Promise or an Effect. */
export type CallResult<T> = T extends Effect.Effect<infer A, unknown, unknown> ? A : Awaited<T>

/** The error type of a function that returns `T`, if that is an Effect. */
export type CallError<T> = T extends Effect.Effect<unknown, infer E, unknown> ? E : never

/** The requirements of a function that returns `T`, if that is an Effect. */
export type CallRequirements<T> = T extends Effect.Effect<unknown, unknown, infer R> ? R : never

/** Calls a user's function that returns a value, a Promise or an Effect. `onThrow` gets a throw or a rejection. */
export const callAsEffect = <T, E>(
  call: () => T,
  onThrow: (thrown: unknown) => Effect.Effect<never, E>,
  promises: "abandon" | "finish" = "abandon"
): Effect.Effect<CallResult<T>, CallError<T> | E, CallRequirements<T>> =>
  Effect.suspend((): Effect.Effect<unknown, unknown, unknown> => {
    try {
      const result = call()
      if (Effect.isEffect(result)) return result
      if (!isPromiseLike(result)) return Effect.succeed(result)
      const settled = Effect.async<unknown, E>((resume) => {
        result.then((value) => resume(Effect.succeed(value)), (thrown) => resume(onThrow(thrown)))
      })
      return promises === "finish" ? Effect.uninterruptible(settled) : settled
    } catch (thrown) {
      return onThrow(thrown)
    }
  }) as Effect.Effect<CallResult<T>, CallError<T> | E, CallRequirements<T>>

/** What a model gave, as an Effect: an untyped caller's may give a value or a Promise. A rejection is a defect. */
export const toEffect = <A, E, R>(result: Effect.Effect<A, E, R> | PromiseLike<A> | A): Effect.Effect<A, E, R> => {
  if (Effect.isEffect(result)) return result as Effect.Effect<A, E, R>
  return isPromiseLike(result) ? Effect.promise(() => result as PromiseLike<A>) : Effect.succeed(result as A)
}
