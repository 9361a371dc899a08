import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { Family, type Marks } from "./Family.ts"
import { openProcessTable } from "./processTable.ts"

/** Short, since nobody wants the result any more. */
const GRACE_MILLIS = 500
/** Longer than the dead driver's watchdog takes to end a session that only it can know to be the run's. */
const DOUBT_MILLIS = 3000
const POLL_MILLIS = 25
/** For processes that we may not signal, and can only wait for. */
const SLOW_POLL_MILLIS = 500

/**
 * Ends what a dead driver of this machine and pid namespace left of a run, and returns once none of it is alive.
 * It waits for processes that it may not signal.
 */
export const endProcesses = (fs: FileSystem, executor: CommandExecutor, run: Marks): Effect.Effect<void> =>
  Effect.gen(function*() {
    const table = openProcessTable(fs, executor)
    const family = new Family(table, run)
    const look = Effect.eventually(Effect.tapError(family.look, () => sleepForReal(SLOW_POLL_MILLIS)))

    let living = yield* look
    yield* table.signal(living, "TERM")
    let waited = 0
    while (living.length > 0 || family.hasDoubts && waited < DOUBT_MILLIS) {
      if (waited >= GRACE_MILLIS) yield* table.signal(living, "KILL")
      const pause = waited < DOUBT_MILLIS ? POLL_MILLIS : SLOW_POLL_MILLIS
      yield* sleepForReal(pause)
      waited += pause
      living = yield* look
    }
  })
