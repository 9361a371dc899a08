import * as Either from "effect/Either"
import { AllRunsFailed, type FailedRun } from "../../batch/failures.ts"
import { messageOf } from "../../core/errors/errors.ts"
import type { AnalysisResult, Trial } from "./types.ts"

/** A model that has failed this often, and never worked, is not tried further. */
export const HOPELESS_FAILURES = 20

export const describeFailures = (failures: ReadonlyArray<FailedRun>, runs: number): string =>
  `${failures.length} of ${runs} runs failed. The first: ${messageOf(failures[0]?.cause)}`

/** The books of one analysis. */
export class Ledger<Value = number> {
  readonly history: Array<Trial<Value | number>> = []
  readonly failures: Array<FailedRun> = []
  /** The notes on its set-up. */
  readonly notes: Array<string> = []

  get runs(): number {
    return this.history.length
  }

  /** Adds a run, with its value or the cause of its failure. */
  enter(x: ReadonlyArray<number>, value: Either.Either<Value, unknown>): void {
    if (Either.isLeft(value)) this.failures.push({ x, cause: value.left })
    this.history.push({ x, value: Either.isLeft(value) ? NaN : value.right })
  }

  /** The error for an analysis that has nothing to go on. */
  giveUp(): AllRunsFailed {
    return new AllRunsFailed({ runs: this.runs, x: this.failures[0]?.x ?? [], cause: this.failures[0]?.cause })
  }

  /** The part of a result that all analyses share, with the analysis's own notes last. */
  close(ownNotes: ReadonlyArray<string>): AnalysisResult<Value | number> {
    const { failures, history, runs } = this
    const failureNotes = failures.length === 0 ? [] : [describeFailures(failures, runs)]
    return { runs, failures, notes: [...this.notes, ...failureNotes, ...ownNotes], history }
  }
}

/** Keeps a large history out of JSON and off the console. */
export const hideHistory = <Result extends { readonly history: unknown }>(result: Result): Result =>
  Object.defineProperty(result, "history", { enumerable: false })
