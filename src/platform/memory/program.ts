import type { Signal } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import type { Effect } from "effect/Effect"

/** One start of a program. */
export interface Call {
  /** The command as it was spelt. */
  readonly command: string
  readonly args: ReadonlyArray<string>
  /** The absolute path of the folder that it ran in. */
  readonly cwd: string
  /** The command's own variables. Nothing is inherited from the machine. */
  readonly env: Readonly<Record<string, string>>
}

/** What a program sees. File paths are relative to `cwd`, and the file functions throw when they fail. */
export interface ProgramContext extends Call {
  readonly read: (path: string) => string
  readonly readBytes: (path: string) => Uint8Array
  /** Creates or replaces a file, and creates its folders. */
  readonly write: (path: string, content: string | Uint8Array) => void
  readonly append: (path: string, content: string | Uint8Array) => void
  readonly exists: (path: string) => boolean
  readonly remove: (path: string) => void
  /** All of the standard input as text, once it is closed. */
  readonly stdin: Effect<string>
  /** Prints at once, with no line end added. */
  readonly stdout: (content: string | Uint8Array) => void
  readonly stderr: (content: string | Uint8Array) => void
  /** Survives this signal from now on. SIGKILL cannot be ignored. */
  readonly ignoreSignal: (signal: Signal) => void
}

/** How a program ends: nothing for success, an exit code, or an object. `signal` means death by that signal. */
export type ProgramResult = void | number | {
  readonly exitCode?: number
  readonly signal?: Signal
  readonly stdout?: string | Uint8Array
  readonly stderr?: string | Uint8Array
}

/** Stands in for an executable. If it throws or fails, the error goes to stderr and the exit code is 1. */
export type Program = (
  context: ProgramContext
) => ProgramResult | PromiseLike<ProgramResult> | Effect<ProgramResult, unknown, FileSystem>
