import type { Process } from "@effect/platform/CommandExecutor"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { directOutput } from "./directOutput.ts"

const POLL_MILLIS = 10

/**
 * Ends the program's process group: SIGTERM, then SIGKILL for whoever is still there after `killAfter`.
 * An executor's `kill` signals the group, waits for the program itself, and fails when nobody is left to signal.
 */
export const stopGroup = (process: Process, killAfter: Duration.Duration): Effect.Effect<void> => {
  // Counted, because an executor whose `kill` never fails would be polled for ever under a test clock.
  const polls = Math.ceil(Duration.toMillis(killAfter) / POLL_MILLIS)
  const untilEmpty = Effect.repeatN(Effect.andThen(process.kill("SIGCONT"), sleepForReal(POLL_MILLIS)), polls)
  return Effect.andThen(process.kill("SIGTERM"), untilEmpty).pipe(
    Effect.interruptible,
    Effect.raceFirst(Effect.interruptible(Effect.sleep(killAfter))),
    Effect.andThen(() => process.kill("SIGKILL")),
    Effect.ignore,
    // A fiber of its own, because the race would not start in one that is being interrupted.
    Effect.forkDaemon,
    Effect.flatMap((fiber) => fiber.await),
    Effect.asVoid,
    Effect.uninterruptible
  )
}

/** Ends what a program that has exited left in its group. Mostly that is nothing, for which `kill` builds an error. */
export const killLeftovers = (process: Process): Effect.Effect<unknown> => {
  const direct = directOutput.of(process)
  return direct === undefined
    ? Effect.ignore(process.kill("SIGKILL"))
    : Effect.sync(() => direct.signalGroup("SIGKILL"))
}
