import * as Data from "effect/Data"
import { messageOf } from "../../core/errors/errors.ts"
import type { RecordedFailure } from "./lines.ts"

/** The journal was written for another model. */
export class JournalMismatch extends Data.TaggedError("JournalMismatch")<{
  readonly file: string
  /** The identity in the file. */
  readonly recorded: string
  /** The identity of the model at hand. */
  readonly identity: string
}> {
  override get message(): string {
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
