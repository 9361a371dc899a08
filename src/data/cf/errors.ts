import * as Data from "effect/Data"
import { type Boundary, catching } from "../../core/errors/attempt.ts"
import {
  type FileError,
  InvalidInput,
  LengthMismatch,
  UnknownName,
  type UnreadableContent
} from "../../core/errors/errors.ts"

/** A condition holds nowhere. */
export class NoMatch extends Data.TaggedError("NoMatch")<{
  /** What was looked at, such as `latitude of tas`. */
  readonly subject: string
  readonly condition: string
  /** What is there, such as `-88.5 to 88.5 degrees_north`. */
  readonly range: string
  /** Whether the condition is on dates. */
  readonly onDates: boolean
}> {
  override get message(): string {
    return `Nothing in ${this.subject} matches ${this.condition}. It has ${this.range}.`
  }
}

/** A field's data was asked for after its file had been changed or replaced. */
export class FileChanged extends Data.TaggedError("FileChanged")<{ readonly file: string }> {
  override get message(): string {
    return `${this.file} has changed since its fields were read. Read it again, or load a field before its file changes.`
  }
}

/** What choosing a part, a coordinate or units can fail with. */
export type SelectionError = NoMatch | UnknownName | InvalidInput | LengthMismatch

/** What reading or writing fields can fail with. */
export type FieldError = FileChanged | FileError | UnreadableContent | UnknownName | InvalidInput | LengthMismatch

/** The boundary of the methods, which throw. */
export const selecting: Boundary<SelectionError> = catching(NoMatch, UnknownName, InvalidInput, LengthMismatch)
