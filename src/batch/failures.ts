import * as Data from "effect/Data"
import { messageOf } from "../core/errors/errors.ts"
import { FunctionFailed, isSetupError } from "../wrap/errors.ts"
import { ResultNotRecorded } from "./journal/errors.ts"

/**
 * Whether a model's error must end an analysis. A missing program or a full disk says nothing about the parameters, so
 * taking it for a bad point would give a wrong answer.
 */
export const endsAnalysis = (error: unknown): boolean =>
  isSetupError(error) && !(error instanceof FunctionFailed) || error instanceof ResultNotRecorded

/** An analysis had nothing to go on, because its first runs all failed or gave no finite number. */
export class AllRunsFailed extends Data.TaggedError("AllRunsFailed")<{
  readonly runs: number
  /** The vector of the first run. */
  readonly x: ReadonlyArray<number>
  /** The model's own error in that run, or a description of its result. */
  readonly cause: unknown
}> {
  override get message(): string {
    return `All ${this.runs} runs failed. The first: ${messageOf(this.cause)}`
  }
}

/** A run that gave no number to work with. */
export interface FailedRun {
  readonly x: ReadonlyArray<number>
  /** The model's own error, or a description of its result. */
  readonly cause: unknown
}
