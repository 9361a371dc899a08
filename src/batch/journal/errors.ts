import * as Data from "effect/Data"
import { messageOf } from "../../core/errors/errors.ts"
import type { RecordedFailure } from "./lines.ts"

/** A file that is not what it was for the runs in a journal. */
export interface FileChange {
  readonly path: string
  /** `"touched"`: its time has changed, and it is too large or may not be read to tell whether its content has. */
  readonly change: "changed" | "added" | "removed" | "touched"
}

const MOST_FILES_NAMED = 20
const CHANGE_WORDS = {
  changed: "has changed",
  added: "is new",
  removed: "is gone",
  touched: "has another time, and could not be compared in full"
}

/** The first of many files, for a message. */
export const describeFiles = (files: ReadonlyArray<string>): string => {
  const rest = files.length - MOST_FILES_NAMED
  return files.slice(0, MOST_FILES_NAMED).join(", ") + (rest > 0 ? `, and ${rest} more` : "")
}

/** The first of many changes, for a message. */
export const describeChanges = (changes: ReadonlyArray<FileChange>): string =>
  describeFiles(changes.map(({ change, path }) => `${path} ${CHANGE_WORDS[change]}`))

/** What to do about changed files. */
export const REMEDIES: string = 'To start afresh and keep the old journal, pass the option onChange: "restart". '
  + 'If the results are still the same, pass onChange: "continue" once. Name a file that is no input in the option ignore.'

/** The journal was written for another model, or before files of this one changed. */
export class JournalMismatch extends Data.TaggedError("JournalMismatch")<{
  readonly file: string
  /** The identity in the file. */
  readonly recorded: string
  /** The identity of the model at hand. */
  readonly identity: string
  /** Present if the identities agree, but these files have changed. */
  readonly changes?: ReadonlyArray<FileChange>
}> {
  override get message(): string {
    if (this.changes !== undefined) {
      return `The runs in ${this.file} were made with other files: ${describeChanges(this.changes)}. ${REMEDIES}`
    }
    const recorded = JSON.stringify(this.recorded)
    return `${this.file} is the journal of another model: its identity is ${recorded}, and this model's is ` +
      `${JSON.stringify(this.identity)}. Give this model a file of its own. If it does give the same results, go on ` +
      `with this file by passing the option identity: ${recorded}.`
  }
}

/** The journal already has a writer. */
export class JournalInUse extends Data.TaggedError("JournalInUse")<{
  readonly file: string
  readonly by: "this process" | "another process"
}> {
  override get message(): string {
    const remedy = this.by === "this process" ? "Share the model that withJournal gave" : "Wait for it to end"
    return `The journal ${this.file} is being written by ${this.by}. ${remedy}, or use another file.`
  }
}

/** A run gave a result, but the journal could not keep it. The result is in this error. */
export class ResultNotRecorded extends Data.TaggedError("ResultNotRecorded")<{
  readonly file: string
  readonly x: ReadonlyArray<number>
  readonly result: unknown
  readonly cause: unknown
}> {
  override get message(): string {
    return `A run finished, but its result is not in the journal ${this.file}. ${messageOf(this.cause)}`
  }
}

/** The run failed earlier, and `replayFailures` kept it from being run again. */
export class ReplayedFailure extends Data.TaggedError("ReplayedFailure")<{
  readonly file: string
  readonly x: ReadonlyArray<number>
  readonly failure: RecordedFailure
}> {
  override get message(): string {
    return `By the journal ${this.file}, this run failed earlier with ${this.failure.tag}: ${this.failure.message}`
  }
}
