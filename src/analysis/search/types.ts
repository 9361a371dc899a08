import type { Effect } from "effect/Effect"
import type { EngineOptions } from "../../batch/Engine.ts"
import type { AllRunsFailed, FailedRun } from "../../batch/failures.ts"
import type { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import type { ScaledParameterOptions } from "../../parameters/scaling.ts"

/** One run of a search. */
export interface Trial {
  readonly x: ReadonlyArray<number>
  /** NaN if the run failed. */
  readonly value: number
}

/** The best run so far. */
export interface Best extends Trial {
  /** The runs made up to and including it. */
  readonly runs: number
}

/** The options that `minimize` and `leastSquares` share. */
export interface SearchOptions extends ScaledParameterOptions, EngineOptions {
  /** 0 by default, so that a search that is started again makes the same runs. */
  readonly seed?: number | undefined
  /** The model is never called more often. Answers from a journal count too. */
  readonly maxRuns?: number | undefined
  /** Stops as soon as a value is this low. */
  readonly target?: number | undefined
  /** The step, as a fraction of each parameter's range, below which the search has converged. */
  readonly tolerance?: number | undefined
  /** Called with each new best run. The search waits for an Effect that it returns. */
  readonly onBest?: ((best: Best) => void | Effect<unknown>) | undefined
}

/** Why a search stopped. */
export type StopReason = "converged" | "stalled" | "target" | "maxRuns"

/** What a search found. */
export interface SearchResult {
  /** The best vector, held parameters included. */
  readonly x: Array<number>
  readonly value: number
  readonly names: ReadonlyArray<string>
  /** `x` by name. */
  readonly parameters: Readonly<Record<string, number>>
  readonly runs: number
  /** The runs that failed or gave no finite number. */
  readonly failures: ReadonlyArray<FailedRun>
  readonly reason: StopReason
  /** The reason as a sentence. */
  readonly message: string
  /** Every run, in the order in which the search asked for them. */
  readonly history: ReadonlyArray<Trial>
}

/** The errors of a calibration, beside those of the model that end it, such as a missing program. */
export type CalibrationError = InvalidInput | LengthMismatch | AllRunsFailed
