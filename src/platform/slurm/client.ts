import * as Command from "@effect/platform/Command"
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import { type PlatformError, SystemError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { explainPlatformError } from "../../core/errors/errors.ts"
import { queryVariables } from "./environment.ts"

/** What one of Slurm's commands said. */
export interface Reply {
  readonly code: number
  readonly stdout: string
  readonly stderr: string
}

/** A job by its number, which is unique only within its cluster. */
export interface JobAddress {
  readonly id: string
  /** Absent for the cluster of this machine. */
  readonly cluster: string | undefined
}

/** The error of a run that did not start. */
export const cannotStart = (description: string, reason: SystemError["reason"] = "Unknown"): SystemError =>
  new SystemError({ module: "Command", method: "spawn", reason, description })

/** Why one of Slurm's commands could not be run. */
export const cannotCall = (program: string, error: PlatformError): string =>
  `could not run ${program}: ${explainPlatformError(error)} Are Slurm's commands on PATH?`

/** `--name=value`, if there is a value. */
export const flag = (name: string, value: string | number | undefined): Array<string> =>
  value === undefined ? [] : [`--${name}=${value}`]

/** A command that does not inherit the variables in `hidden`. */
export const commandWithout = (
  hidden: ReadonlyArray<string>,
  program: string,
  args: ReadonlyArray<string>
): Command.Command => {
  const command = hidden.length === 0
    ? Command.make(program, ...args)
    : Command.make("env", ...hidden.flatMap((name) => ["-u", name]), program, ...args)
  return Command.stdin(command, Stream.empty)
}

interface Call {
  readonly program: string
  readonly args: ReadonlyArray<string>
  readonly hidden: ReadonlyArray<string>
  /** Sees each piece of the standard error as it comes. */
  readonly onStderr?: (text: string) => Effect.Effect<void>
}

/** Runs one of Slurm's commands. One that cannot be run is a reply with a code below 0. */
export const call = (
  local: CommandExecutor,
  { args, hidden, onStderr = () => Effect.void, program }: Call
): Effect.Effect<Reply> =>
  local.start(commandWithout(hidden, program, args)).pipe(
    Effect.flatMap((process) =>
      Effect.all(
        {
          code: process.exitCode,
          stdout: Stream.mkString(Stream.decodeText(process.stdout)),
          stderr: Stream.mkString(Stream.tap(Stream.decodeText(process.stderr), onStderr))
        },
        { concurrency: "unbounded" }
      )
    ),
    Effect.scoped,
    Effect.catchAll((error) => Effect.succeed({ code: -1, stdout: "", stderr: cannotCall(program, error) }))
  )

/** Calls a command that selects jobs, so that only `args` selects them. */
export const query = (
  local: CommandExecutor,
  program: keyof typeof queryVariables,
  cluster: string | undefined,
  args: ReadonlyArray<string>
): Effect.Effect<Reply> =>
  call(local, { program, args: [...flag("clusters", cluster), ...args], hidden: queryVariables[program] })

/** This user's jobs, with those that have lately ended, a line for each. */
export const listJobs = (
  local: CommandExecutor,
  cluster: string | undefined,
  args: ReadonlyArray<string>
): Effect.Effect<Reply> => query(local, "squeue", cluster, ["--me", "--all", "--states=all", "--noheader", ...args])
