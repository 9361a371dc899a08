import type { Process } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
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

const ID_PREFIX = `${Math.random().toString(36).slice(2)}${Date.now().toString(36)}`
let lastNumber = 0

/** Whether the run's program is a real process that is started from here. */
const isLocal = ({ executor, fs }: Run): boolean =>
  privateIdentity.of(fs) === undefined && cluster.of(executor) === undefined

/** The tag for the environment of the run's program, if anybody could look for it. */
export const chooseId = (run: Run): string | undefined =>
  run.tracking?.id ?? (isLocal(run) ? `${ID_PREFIX}-${++lastNumber}` : undefined)

/** To be called right after the start. `undefined` where there is no /proc to look in. */
export const takeFootprint = (
  run: Run,
  id: string | undefined,
  process: Process
): Effect.Effect<Footprint | undefined> => {
  if (id === undefined || !isLocal(run)) return Effect.succeed(undefined)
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
