import * as Clock from "effect/Clock"
import * as Effect from "effect/Effect"

/** The log of what holds up runs. Many runs meet the same thing, so each message is said once for all of them. */
export interface Notices {
  readonly inform: (message: string) => Effect.Effect<void>
  /** Said again every so often while it lasts, so that a study never stands still in silence. */
  readonly warn: (message: string) => Effect.Effect<void>
}

const REMINDER_MILLIS = 600_000

/** One for each layer. */
export const makeNotices = (): Notices => {
  const saidAt = new Map<string, number>()
  const say = (log: (message: string) => Effect.Effect<void>, quietMillis: number) => (message: string) =>
    Effect.flatMap(Clock.currentTimeMillis, (now) => {
      // Slurm puts the numbers of jobs and nodes into its messages.
      const kind = message.replace(/\d+/g, "")
      const last = saidAt.get(kind)
      if (last !== undefined && now - last < quietMillis) return Effect.void
      saidAt.set(kind, now)
      return log(message)
    })
  return { inform: say(Effect.logInfo, Infinity), warn: say(Effect.logWarning, REMINDER_MILLIS) }
}
