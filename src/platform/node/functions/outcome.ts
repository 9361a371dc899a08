import * as Cause from "effect/Cause"
import type { Exit } from "effect/Exit"

/** The result, or a throw of the error itself, so that `instanceof` and `_tag` work in a `catch`. */
export const resultOrThrow = <A>(exit: Exit<A, unknown>): A => {
  if (exit._tag === "Success") return exit.value
  throw Cause.originalError(Cause.squash(exit.cause))
}
