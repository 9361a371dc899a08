import type { Schema } from "effect/Schema"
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
}
