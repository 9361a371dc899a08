// What a program that has exited left running could write into the next run's files.
import type { Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import { hasEnded, type ProcessStat } from "../../core/processStat.ts"
import { directOutput } from "./directOutput.ts"
import type { Footprint } from "./footprint.ts"
import { countForks, hasVariable, listPids, readStats } from "./processTable.ts"
import { killAll } from "./stop.ts"
import { RUN_VARIABLE } from "./tracking.ts"

/** More than any machine hands out. */
const MOST_PIDS_PER_MILLI = 50
/** Up to here, trying each id costs less than listing /proc. */
const FEW_PIDS = 16

/** Whether the ids may have gone full circle during the run. Those that are in use make the circle shorter. */
const mayHaveCircled = (
  { forks, machine, table }: Footprint,
  startedAt: number
): Effect.Effect<boolean, PlatformError> => {
  const isFew = (count: number): boolean => count < machine.pidCount / 2
  if (isFew((performance.now() - startedAt) * MOST_PIDS_PER_MILLI)) return Effect.succeed(false)
  return Effect.map(countForks(table), (now) => {
    machine.forks = now
    return !isFew(now - forks)
  })
}

/** Linux hands out ids in a circle, so a program's descendants lie between its id and the last. Mostly none does. */
const findLaterPids = Effect.fnUntraced(
  function*(footprint: Footprint, startedAt: number): Effect.fn.Return<ReadonlyArray<string>, PlatformError> {
    const { table } = footprint
    const own = Number(footprint.pid)
    const last = Number(yield* table.read("sys/kernel/ns_last_pid"))
    if (last === own) return []
    const isInOrder = last > own && !(yield* mayHaveCircled(footprint, startedAt))
    if (!isInOrder) return yield* listPids(table)
    if (last - own <= FEW_PIDS) return Array.from({ length: last - own }, (_, index) => String(last - index))
    return (yield* listPids(table)).filter((pid) => Number(pid) > own && Number(pid) <= last)
  }
)

/** Those in the program's session. A daemon, which has made a session of its own, is not among them. */
const findLeftovers = (
  footprint: Footprint,
  startedAt: number
): Effect.Effect<ReadonlyArray<ProcessStat>, PlatformError> =>
  Effect.flatMap(findLaterPids(footprint, startedAt), (later) => {
    const { id, pid, started, table } = footprint
    const pids = later.filter((other) => table.mayBeInSession(other, pid))
    if (pids.length === 0) return Effect.succeed([])
    const isLeftover = (other: ProcessStat): Effect.Effect<boolean, PlatformError> => {
      if (other.session !== pid || hasEnded(other)) return Effect.succeed(false)
      // Unless the program was seen to be our child, only the tag shows that the session is the run's.
      return started === undefined ? hasVariable(table, other.pid, `${RUN_VARIABLE}=${id}`) : Effect.succeed(true)
    }
    return Effect.flatMap(readStats(table, pids), (stats) => Effect.filter(stats, isLeftover))
  })

/** Mostly the group is empty, for which `kill` would build an error. */
const killGroup = (process: Process): Effect.Effect<unknown> => {
  const direct = directOutput.of(process)
  return direct === undefined
    ? Effect.ignore(process.kill("SIGKILL"))
    : Effect.sync(() => direct.signalGroup("SIGKILL"))
}

/** Ends what is left in the program's process group and session. `startedAt` is a `performance.now()` before its start. */
export const killLeftovers = (
  process: Process,
  footprint: Footprint | undefined,
  startedAt: number
): Effect.Effect<unknown> =>
  footprint === undefined
    ? killGroup(process)
    : Effect.zipRight(killGroup(process), killAll(footprint.table, findLeftovers(footprint, startedAt)))
