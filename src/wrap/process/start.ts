import * as Command from "@effect/platform/Command"
import type { Process } from "@effect/platform/CommandExecutor"
import { type PlatformError, SystemError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import * as Stream from "effect/Stream"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import { cluster } from "../cluster.ts"
import { argvOf, type Run } from "../run.ts"
import { startOnWindows } from "../windows/start.ts"
import { findErrorCode } from "./ending.ts"
import { RUN_VARIABLE, TrackedRun } from "./tracking.ts"

type Start = Effect.Effect<Process, PlatformError, Scope>

/** A program that was just copied is busy for as long as a child that was forked meanwhile has not started its own. */
const BUSY_RETRIES = 5
const BUSY_PAUSE_MILLIS = 20

/** `undefined` in memory, where programs get only the user's variables, and for a folder that the start will miss too. */
const findAbsoluteFolder = ({ folder, fs }: Run): Effect.Effect<string | undefined> => {
  if (privateIdentity.of(fs) !== undefined) return Effect.succeed(undefined)
  const known = shortcuts.of(fs).realPath(folder || ".")
  return known === undefined ? Effect.orElseSucceed(fs.realPath(folder || "."), () => undefined) : Effect.succeed(known)
}

const makeCommand = (run: Run, absoluteFolder: string | undefined): Command.Command => {
  const { env, shell } = run.plan.options
  const [program, ...args] = argvOf(run)
  const variables: Record<string, string> = absoluteFolder === undefined ? { ...env } : { PWD: absoluteFolder, ...env }
  if (run.tracking !== undefined) variables[RUN_VARIABLE] = run.tracking.id
  // An empty input ends at once, where an open one would block a model that reads it.
  let command = Command.env(Command.stdin(Command.make(program, ...args), Stream.empty), variables)
  if (run.folder !== undefined) command = Command.workingDirectory(command, run.folder)
  return shell ? Command.runInShell(command, true) : command
}

/** Node throws all but a few of the system's refusals, and the stock executor lets those become defects. */
const recoverRefusal = (defect: unknown): Effect.Effect<never, PlatformError> => {
  if (!(defect instanceof Error && "code" in defect)) return Effect.die(defect)
  const description = defect.message
  return Effect.fail(
    new SystemError({ module: "Command", method: "spawn", reason: "Unknown", description, cause: defect })
  )
}

const retryWhileBusy = (starting: Start, retries: number): Start =>
  Effect.catchIf(
    starting,
    (error) => retries > 0 && findErrorCode(error) === "ETXTBSY",
    () => Effect.zipRight(sleepForReal(BUSY_PAUSE_MILLIS), retryWhileBusy(starting, retries - 1))
  )

const startAsGiven = (run: Run): Start =>
  Effect.flatMap(findAbsoluteFolder(run), (folder) => {
    const command = makeCommand(run, folder)
    const starting = Effect.catchAllDefect(Effect.suspend(() => run.executor.start(command)), recoverRefusal)
    return cluster.of(run.executor) === undefined
      ? retryWhileBusy(starting, BUSY_RETRIES)
      : Effect.provideService(starting, TrackedRun, run.tracking)
  })

/** Starts the run's program, with the run's id in its environment. */
export const start = (run: Run): Start => isWindows(run.fs) ? startOnWindows(run, startAsGiven) : startAsGiven(run)
