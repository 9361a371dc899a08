import type { Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Context from "effect/Context"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import { Platform } from "../../core/hooks/Hook.ts"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { hasEnded, type ProcessStat } from "../../core/processStat.ts"
import { impatience } from "../runGuard.ts"
import { Family } from "./Family.ts"
import type { Footprint } from "./footprint.ts"
import { type ProcessTable, readStats } from "./processTable.ts"

type Look = Effect.Effect<ReadonlyArray<ProcessStat>, PlatformError>

const POLL_MILLIS = 10
/** A process that we may not signal, or that hangs in the kernel, must not hold up a study for ever. */
const KILL_ROUNDS = 20
const POLLS_PER_ROUND = 10

/** Watches only these, which costs far less than a look at all processes. Gives up after `polls`. */
const awaitEnd = (
  table: ProcessTable,
  processes: ReadonlyArray<ProcessStat>,
  polls: number
): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    const starts = new Map(processes.map(({ pid, started }) => [pid, started]))
    for (let poll = 0; poll < polls; poll++) {
      const stats = yield* readStats(table, [...starts.keys()])
      if (stats.every((stat) => hasEnded(stat) || stat.started !== starts.get(stat.pid))) return
      yield* sleepForReal(POLL_MILLIS)
    }
  })

/** Sends SIGKILL to all that `look` finds, until it finds none. */
export const killAll = (table: ProcessTable, look: Look, rounds: number = KILL_ROUNDS): Effect.Effect<void> =>
  Effect.matchEffect(look, {
    onFailure: () => Effect.void,
    onSuccess: (living) =>
      living.length === 0 || rounds === 0 ? Effect.void : table.signal(living, "KILL").pipe(
        Effect.zipRight(Effect.ignore(awaitEnd(table, living, POLLS_PER_ROUND))),
        Effect.zipRight(killAll(table, look, rounds - 1))
      )
  })

/** An executor's `kill` signals the group, waits for the program itself, and fails when nobody is left to signal. */
const askGroupToEnd = (process: Process, killAfter: Duration.Duration): Effect.Effect<void, PlatformError> => {
  // Counted, because an executor whose `kill` never fails would be polled for ever under a test clock.
  const polls = Math.ceil(Duration.toMillis(killAfter) / POLL_MILLIS)
  const untilEmpty = Effect.repeatN(Effect.andThen(process.kill("SIGCONT"), sleepForReal(POLL_MILLIS)), polls)
  return Effect.andThen(process.kill("SIGTERM"), untilEmpty)
}

/** Gives `ending` until `killAfter` has passed, or until the user asks for haste. */
const allowGrace = <E>(ending: Effect.Effect<void, E>, killAfter: Duration.Duration): Effect.Effect<void, E> =>
  Effect.withFiberRuntime((fiber) => {
    const haste = impatience.of(Context.unsafeGet(fiber.currentContext, Platform))
    const graceOver = Effect.raceFirst(Effect.sleep(killAfter), haste)
    return Effect.raceFirst(Effect.interruptible(ending), Effect.interruptible(graceOver))
  })

const stopGroup = (process: Process, killAfter: Duration.Duration): Effect.Effect<void> =>
  Effect.ignore(Effect.andThen(allowGrace(askGroupToEnd(process, killAfter), killAfter), () => process.kill("SIGKILL")))

const stopFamily = (process: Process, footprint: Footprint, killAfter: Duration.Duration): Effect.Effect<void> =>
  Effect.gen(function*() {
    const { id, pid, started, table } = footprint
    const family = new Family(table, { id, traces: [{ process: process.pid, started }] }, [pid])
    // Before any signal, while children can still be known by their parents.
    let living = yield* Effect.orElseSucceed(family.look, () => [])
    yield* table.signal(living.filter(({ group }) => group !== pid), "TERM")

    const ending = Effect.gen(function*() {
      yield* Effect.ignore(askGroupToEnd(process, killAfter))
      while (living.length > 0) {
        yield* awaitEnd(table, living, Infinity)
        living = yield* family.look
      }
    })
    yield* allowGrace(Effect.catchAll(ending, () => Effect.never), killAfter)
    yield* killAll(table, Effect.suspend(() => living.length === 0 ? Effect.succeed([]) : family.look))
    yield* Effect.ignore(process.kill("SIGKILL"))
  })

/**
 * Ends the program and its descendants: SIGTERM, then SIGKILL for whoever is still there after `killAfter`.
 * Those outside its process group can be found only with a footprint of our own child.
 */
export const stop = (
  process: Process,
  footprint: Footprint | undefined,
  killAfter: Duration.Duration
): Effect.Effect<void> => {
  const stopping = footprint?.started === undefined
    ? stopGroup(process, killAfter)
    : stopFamily(process, footprint, killAfter)
  // A fiber of its own, because a race would not start in one that is being interrupted.
  return Effect.uninterruptible(Effect.flatMap(Effect.forkDaemon(stopping), (fiber) => Effect.asVoid(fiber.await)))
}
