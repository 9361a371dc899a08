import * as Command from "@effect/platform/Command"
import type { Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { cluster } from "../cluster.ts"
import { argvOf, type Run } from "../run.ts"
import { openProcessTable, readMachine, readStat } from "./processTable.ts"
import { type ProcessTrace, RUN_VARIABLE, TrackedRun } from "./tracking.ts"

const makeCommand = (run: Run): Command.Command => {
  const { env, shell } = run.plan.options
  const [program, ...args] = argvOf(run)
  // An empty input ends at once, where an open one would block a model that reads it.
  let command = Command.stdin(Command.make(program, ...args), Stream.empty)
  if (run.folder !== undefined) command = Command.workingDirectory(command, run.folder)
  if (env !== undefined) command = Command.env(command, env)
  if (run.tracking !== undefined) command = Command.env(command, { [RUN_VARIABLE]: run.tracking.id })
  return shell ? Command.runInShell(command, true) : command
}

/** Starts the run's program. */
export const start = (run: Run): Effect.Effect<Process, PlatformError, Scope> => {
  const starting = run.executor.start(makeCommand(run))
  return cluster.of(run.executor) === undefined ? starting : Effect.provideService(starting, TrackedRun, run.tracking)
}

/** Has a start time only for a child of this process, since an executor may give ids that mean nothing here. */
export const traceProcess = ({ executor, fs }: Run, { pid }: Process): Effect.Effect<ProcessTrace> => {
  const table = openProcessTable(fs, executor)
  return readMachine(fs, table).pipe(
    Effect.flatMap((machine) =>
      machine === undefined
        ? Effect.succeed(undefined)
        : Effect.map(readStat(table, String(pid)), (stat) => stat?.parent === machine.self ? stat.started : undefined)
    ),
    Effect.orElseSucceed(() => undefined),
    Effect.map((started) => ({ process: pid, started }))
  )
}
