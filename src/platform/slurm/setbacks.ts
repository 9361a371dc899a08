// The errors of Slurm's commands that pass by themselves, in the words of slurm_errno.c, and how they are waited out.
import * as Data from "effect/Data"
import * as Effect from "effect/Effect"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import type { Notices } from "./notices.ts"

/** The request may have been carried out, and only the answer lost. */
const UNANSWERED = [
  "timed out",
  "Zero Bytes were transmitted",
  "(send|receive|shutdown) failure",
  "Unexpected message received",
  "Unexpected missing socket",
  "Connection reset",
  "Broken pipe",
  "Transport endpoint is not connected",
  "delayed socket error",
  "closing all communications"
]

/** The request was not carried out. */
const TURNED_AWAY = [
  "Unable to contact slurm controller",
  "Communication connection failure",
  "Connection refused",
  "in standby mode",
  "Resource temporarily unavailable",
  "try again",
  "MaxJobCount",
  "submissions disabled",
  "(nodes|ports) are busy",
  "presently disabled",
  "PrologSlurmctld is still running",
  "(Max|Grp)SubmitJob"
]

/** Matches every passing error, as a regular expression that `grep -iE` reads too. */
export const PASSING = [...UNANSWERED, ...TURNED_AWAY].join("|")

/** A command reports the errors that it has itself tried again, before the one that it fails with. */
const finalWords = (stderr: string): string => stderr.replace(/^.*retrying.*$/gm, "")

/** Whether a later try can succeed. */
export const isPassing = (stderr: string): boolean => new RegExp(PASSING, "i").test(finalWords(stderr))

/** Whether the controller may have done what it was asked, in spite of the error. */
export const isUnanswered = (stderr: string): boolean => new RegExp(UNANSWERED.join("|"), "i").test(finalWords(stderr))

/** A command's message on one line. */
export const oneLine = (stderr: string): string => stderr.trim().replace(/\s*\n\s*/g, "; ")

/** A try that failed with a passing error. */
export class Setback extends Data.TaggedError("Setback")<{ readonly stderr: string }> {}

/** Repeats `attempt` until it ends in something other than a setback. */
export type Persist = <A, E, R>(attempt: Effect.Effect<A, E | Setback, R>) => Effect.Effect<A, Exclude<E, Setback>, R>

const FIRST_PAUSE_MILLIS = 1000

/** Those who were set back try again one at a time, so that a controller in trouble gets no flood of requests. */
export const makePersist = (notices: Notices, longestPauseMillis: number): Persist => {
  const turn = Effect.unsafeMakeSemaphore(1)
  let lastTrySucceeded = false

  return <A, E, R>(attempt: Effect.Effect<A, E | Setback, R>) => {
    const tryOnce = attempt.pipe(
      Effect.tap(() => void (lastTrySucceeded = true)),
      Effect.asSome,
      Effect.catchIf((error) => error instanceof Setback, ({ stderr }) => {
        lastTrySucceeded = false
        return Effect.zipRight(notices.warn(`Waiting for Slurm, to try again: ${oneLine(stderr)}`), Effect.succeedNone)
      })
    )
    const tryUntilDone = Effect.gen(function*() {
      // After another's success the trouble is likely to be over.
      for (let pause = lastTrySucceeded ? 0 : FIRST_PAUSE_MILLIS;; pause = Math.max(2 * pause, FIRST_PAUSE_MILLIS)) {
        yield* sleepForReal(Math.min(pause, longestPauseMillis))
        const result = yield* tryOnce
        if (result._tag === "Some") return result.value
      }
    })
    return Effect.flatMap(
      tryOnce,
      (first) => first._tag === "Some" ? Effect.succeed(first.value) : turn.withPermits(1)(tryUntilDone)
    ) as Effect.Effect<A, Exclude<E, Setback>, R>
  }
}
