import * as Command from "@effect/platform/Command"
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import { type PlatformError, SystemError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Stream from "effect/Stream"
import { explainPlatformError } from "../../core/errors/errors.ts"

export interface Reply {
  readonly code: number
  readonly stdout: string
  readonly stderr: string
}

const textOf = <E>(bytes: Stream.Stream<Uint8Array, E>): Effect.Effect<string, E> =>
  Stream.mkString(Stream.decodeText(bytes))

export const cannotStart = (description: string, reason: SystemError["reason"] = "Unknown"): SystemError =>
  new SystemError({ module: "Command", method: "spawn", reason, description })

export const cannotCall = (program: string, error: PlatformError): string =>
  `could not run ${program}: ${explainPlatformError(error)} Are Slurm's commands on PATH?`

/** Runs one of Slurm's commands. One that cannot be run is a reply with a code other than 0. */
export const call = (local: CommandExecutor, program: string, args: ReadonlyArray<string>): Effect.Effect<Reply> =>
  local.start(Command.stdin(Command.make(program, ...args), Stream.empty)).pipe(
    Effect.flatMap(({ exitCode, stderr, stdout }) =>
      Effect.all({ code: exitCode, stdout: textOf(stdout), stderr: textOf(stderr) }, { concurrency: "unbounded" })
    ),
    Effect.scoped,
    Effect.catchAll((error) => Effect.succeed({ code: -1, stdout: "", stderr: cannotCall(program, error) }))
  )

const filters = {
  squeue: ["ACCOUNT", "LICENSES", "NAMES", "PARTITION", "QOS", "STATES", "USERS", "FORMAT", "FORMAT2"],
  scancel: ["ACCOUNT", "BATCH", "FULL", "INTERACTIVE", "NAME", "PARTITION", "QOS", "STATE", "USER", "WCKEY"]
}

/** Without the variables of a user's profile, which would hide our jobs from these commands. */
export const callUnfiltered = (
  local: CommandExecutor,
  program: keyof typeof filters,
  args: ReadonlyArray<string>
): Effect.Effect<Reply> =>
  call(local, "env", [
    ...filters[program].flatMap((name) => ["-u", `${program.toUpperCase()}_${name}`]),
    program,
    ...args
  ])
