import type { Process } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import { cluster } from "../cluster.ts"
import type { Run } from "../run.ts"
import { type Machine, openProcessTable, type ProcessTable, readMachine, readStat } from "./processTable.ts"

/** How to find, in /proc, the processes of a run that this process has started. */
export interface Footprint {
  readonly table: ProcessTable
  readonly machine: Machine
  /** The tag in their environment. */
  readonly id: string
  /** The program's id, which is also its session's. */
  readonly pid: string
  /** Known only for a child of this process, since an executor may give ids that mean nothing here. */
  readonly started: string | undefined
  /** At most as many as the machine had started by then. */
  readonly forks: number
}

/** To be called right after the start. `undefined` unless the program is a real process in this machine's /proc. */
export const takeFootprint = (run: Run, process: Process): Effect.Effect<Footprint | undefined> => {
  if (run.tracking === undefined || cluster.of(run.executor) !== undefined) return Effect.succeed(undefined)
  const { id } = run.tracking
  const table = openProcessTable(run.fs, run.executor)
  const pid = String(process.pid)
  const inspect = (machine: Machine): Effect.Effect<Footprint> =>
    Effect.map(Effect.orElseSucceed(readStat(table, pid), () => undefined), (stat) => {
      const started = stat?.parent === machine.self ? stat.started : undefined
      return { table, machine, id, pid, started, forks: machine.forks }
    })
  return Effect.matchEffect(readMachine(run.fs, table), {
    onSuccess: (machine) => machine === undefined ? Effect.succeed(undefined) : inspect(machine),
    onFailure: () => Effect.succeed(undefined)
  })
}
