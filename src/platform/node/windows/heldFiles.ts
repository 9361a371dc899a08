// Virus scanners, indexers and backup programs open each new file for a moment. Meanwhile Windows refuses to rename,
// replace or remove it, and a file that was removed while open keeps its name until it is closed.
import { type PlatformError, SystemError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import { sleepForReal } from "../../../core/hooks/wallClock.ts"
import { findErrorCode } from "../../../wrap/process/ending.ts"

const PATIENCE_SECONDS = 10
const FIRST_PAUSE_MILLIS = 2
const LONGEST_PAUSE_MILLIS = 100

const HELD_CODES = ["EPERM", "EBUSY", "EACCES"]

/** Whether a failure may come from a file that is held open. Windows reports a lack of rights in the same way. */
export const mayBeHeld = (error: PlatformError): boolean => HELD_CODES.includes(findErrorCode(error))

const explain = (error: PlatformError): PlatformError => {
  if (error._tag !== "SystemError") return error
  const description = `${error.description}, also after ${PATIENCE_SECONDS} seconds. Close the program that holds it `
    + "open, or check the permissions."
  const { cause, method, module, pathOrDescriptor, reason, syscall } = error
  return new SystemError({ cause, description, method, module, pathOrDescriptor, reason, syscall })
}

/** Makes a call again and again, for a bounded time, while it fails in a way that `isPassing`. */
export const retryWhile = <A, R>(
  call: Effect.Effect<A, PlatformError, R>,
  isPassing: (error: PlatformError) => boolean
): Effect.Effect<A, PlatformError, R> => {
  const tryUntil = (deadline: number | undefined, pause: number): Effect.Effect<A, PlatformError, R> =>
    Effect.catchIf(call, isPassing, (error) => {
      const end = deadline ?? performance.now() + PATIENCE_SECONDS * 1000
      if (performance.now() >= end) return Effect.fail(explain(error))
      return Effect.flatMap(sleepForReal(pause), () => tryUntil(end, Math.min(2 * pause, LONGEST_PAUSE_MILLIS)))
    })
  return tryUntil(undefined, FIRST_PAUSE_MILLIS)
}
