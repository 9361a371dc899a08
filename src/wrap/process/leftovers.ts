// What a program that has exited left running could write into the next run's files.
import type { Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import { hasEnded, type ProcessStat } from "../../core/processStat.ts"
import { directOutput } from "./directOutput.ts"
import type { Footprint } from "./footprint.ts"
import { hasVariable, listPids, readStats } from "./processTable.ts"
import { killAll } from "./stop.ts"
import { RUN_VARIABLE } from "./tracking.ts"

/** More than a machine hands out, so that a run that is short by this measure has not seen the ids go full circle. */
const MOST_PIDS_PER_MILLI = 50
/** Up to here, trying each id costs less than listing /proc. */
const FEW_PIDS = 16

/** Linux hands out ids in a circle, so a program's descendants lie between its id and the last. Mostly none does. */
const findLaterPids = (
  { machine, pid, table }: Footprint,
  startedAt: number
): Effect.Effect<ReadonlyArray<string>, PlatformError> =>
  Effect.flatMap(table.read("sys/kernel/ns_last_pid"), (text) => {
    const mostHandedOut = (performance.now() - startedAt) * MOST_PIDS_PER_MILLI
    if (!text || mostHandedOut >= machine.pidCount) return listPids(table)
    const first = Number(pid) + 1
    const count = Number(text) + 1 - first
    if (count < 0) return listPids(table)
    if (count <= FEW_PIDS) return Effect.succeed(Array.from({ length: count }, (_, index) => String(first + index)))
    return Effect.map(listPids(table), (pids) => pids.filter((other) => Number(other) >= first))
  })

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
