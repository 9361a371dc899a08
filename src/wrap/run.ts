import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { FileError } from "../core/errors/errors.ts"
import { resolveIn, withPid } from "../core/files/paths.ts"
import type { FileNames } from "../core/files/types.ts"
import { isWindows } from "../core/hooks/windows.ts"
import { cmdQuote } from "../text/cmd.ts"
import { shellQuote } from "../text/shell.ts"
import type { RunDetails } from "./errors.ts"
import type { Plan } from "./plan.ts"
import type { Tail } from "./process/Tail.ts"
import type { Tracking } from "./process/tracking.ts"

/** Another process has got at a run's files, so that the run counts for nothing. */
export class Displaced {
  readonly _tag = "Displaced"
}

export const displacedUnless = (isOwn: Effect.Effect<boolean>): Effect.Effect<void, Displaced> =>
  Effect.flatMap(isOwn, (yes) => yes ? Effect.void : Effect.fail(new Displaced()))

/** Where a run takes place. */
export interface Workplace {
  readonly folder: string | undefined
  readonly pid: number | undefined
  /** The command, adjusted to the folder. */
  readonly words: ReadonlyArray<string>
  /** The folder, if it stays after a failure. */
  readonly keptFolder: string | undefined
  /** To be called once the parameter files are complete. */
  readonly written: Effect.Effect<void, FileError | Displaced>
  /** Fails unless the files have been the run's own all along. */
  readonly confirm: Effect.Effect<void, Displaced>
  readonly tracking: Tracking | undefined
}

/** One try of one vector, as its stages see it. */
export interface Run extends Workplace {
  readonly plan: Plan
  readonly fs: FileSystem
  readonly executor: CommandExecutor
  readonly x: ReadonlyArray<number>
  readonly stdout: Tail
  readonly stderr: Tail
  /** Whether debug logs are on. */
  readonly logs: boolean
}

/** The program and its arguments, or with `shell` one command line. */
export const argvOf = ({ pid, plan, words }: Run): ReadonlyArray<string> => {
  const all = pid === undefined ? words : [...words, String(pid)]
  return plan.options.shell ? [all.join(" ")] : all
}

/** What a writer or reader is given. It adds the `pid` itself, as in Python. */
export const pathsOf = ({ folder }: Run, names: FileNames): string | Array<string> =>
  typeof names === "string" ? resolveIn(folder, names) : names.map((name) => resolveIn(folder, name))

/** The file as it is on disk. */
export const fileOf = ({ folder, pid }: Run, name: string): string => withPid(resolveIn(folder, name), pid)

export const detailsOf = (run: Run): RunDetails => ({
  command: run.plan.options.shell
    ? argvOf(run)[0]
    : argvOf(run).map(isWindows(run.fs) ? cmdQuote : shellQuote).join(" "),
  x: run.x,
  pid: run.pid,
  keptFolder: run.keptFolder,
  stdout: run.stdout.text(),
  stderr: run.stderr.text()
})
