import * as Effect from "effect/Effect"
import type { Schema } from "effect/Schema"
import { InvalidInput } from "../../core/errors/errors.ts"
import type { RecordedFailure } from "./lines.ts"

/** The options of `withJournal`. */
export interface JournalOptions<A = unknown, Encoded = A> {
  /** The JSON Lines file. It and its folder are made if need be. */
  readonly file: string
  /** Your name for this model and its data. By default a hash of the wrapper's options or the function's text. */
  readonly identity?: string | undefined
  /** For results other than numbers, strings, arrays, typed arrays and plain records. */
  readonly schema?: Schema<A, Encoded> | undefined
  /** Answers all recorded failures, or those that the function picks, with `ReplayedFailure` instead of a new run. */
  readonly replayFailures?: boolean | ((failure: RecordedFailure) => boolean) | undefined
  /** Waits until each line is on the disk, which guards against a power cut. A killed process loses nothing without. */
  readonly sync?: boolean | undefined
  /**
   * What to do when a file of the model has changed since the recorded runs. `"refuse"`, the default, fails with
   * `JournalMismatch`. `"continue"` keeps the runs and records the files as they are now. `"restart"` keeps the journal
   * under another name, and begins a new one.
   */
  readonly onChange?: "refuse" | "continue" | "restart" | undefined
  /** More files and folders that decide the results, such as forcing data. Like `file`, they are not relative to `cwd`. */
  readonly dependsOn?: ReadonlyArray<string> | undefined
  /** Files and folders whose changes do not matter, such as a table of results in a folder that `isolate` copies. */
  readonly ignore?: ReadonlyArray<string> | undefined
}

/** The options that do not depend on the type of the results. */
export type FileOptions = Omit<JournalOptions, "schema">

const isPath = (path: unknown): boolean => typeof path === "string" && path !== ""

const findMistake = (options: FileOptions): string | undefined => {
  const { file, onChange = "refuse" } = options
  if (!isPath(file)) return "file must name a file."
  if (!["refuse", "continue", "restart"].includes(onChange)) {
    return `onChange must be "refuse", "continue" or "restart", but is "${onChange}".`
  }
  for (const option of ["dependsOn", "ignore"] as const) {
    const paths = options[option] ?? []
    if (!Array.isArray(paths) || !paths.every(isPath)) return `${option} must be an array of paths.`
  }
  return undefined
}

/** Refuses options that an untyped caller got wrong. */
export const checkOptions = (options: FileOptions): Effect.Effect<void, InvalidInput> => {
  const message = findMistake(options)
  return message === undefined ? Effect.void : Effect.fail(new InvalidInput({ message }))
}
