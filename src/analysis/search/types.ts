import type { Effect } from "effect/Effect"
import type { EngineOptions } from "../../batch/Engine.ts"
import type { AllRunsFailed } from "../../batch/failures.ts"
import type { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import type { ScaledParameterOptions } from "../../parameters/lists.ts"
import type { ParameterDetails, ParameterValues } from "../../parameters/Parameter.ts"
import type { AnalysisResult, Trial } from "../evaluator/types.ts"

/** The best run so far. */
export interface Best extends Trial {
  /** The runs made up to and including it. */
  readonly runs: number
}

/** The best run so far, with its vector by name. */
export interface NamedBest<Name extends string = string> extends Best {
  readonly parameters: ParameterValues<Name>
}

/** The options that `minimize` and `leastSquares` share. */
export interface SearchOptions extends ScaledParameterOptions, EngineOptions {
  /** 0 by default, so that a search that is started again makes the same runs. */
  readonly seed?: number | undefined
  /** The model is never called more often. Answers from a journal count too. */
  readonly maxRuns?: number | undefined
  /** Stops as soon as a value is this low, or with `maximize` this high. */
  readonly target?: number | undefined
  /** The step, as a fraction of each parameter's range, below which the search has converged. */
  readonly tolerance?: number | undefined
  /** Called with each new best run. The search waits for an Effect that it returns. */
  readonly onBest?: ((best: NamedBest) => void | Effect<unknown>) | undefined
}

/** Why a search stopped. */
export type StopReason = "converged" | "stalled" | "target" | "maxRuns"

/** What a search found for one parameter. */
export interface FittedParameter extends ParameterDetails {
  readonly value: number
}

/** What a search found. */
export interface SearchResult<Name extends string = string> extends AnalysisResult {
  /** The best vector, held parameters included. */
  readonly x: Array<number>
  readonly value: number
  readonly names: ReadonlyArray<Name>
  /** `x` by name. */
  readonly parameters: ParameterValues<Name>
  /** The value of each parameter, with its unit and group. */
  readonly byName: Readonly<Record<Name, FittedParameter>>
  /** Present if the highest value was sought. */
  readonly maximize?: true
  readonly reason: StopReason
  /** The reason as a sentence. */
  readonly message: string
}

/** The errors of a calibration, beside those of the model that end it, such as a missing program. */
export type CalibrationError = InvalidInput | LengthMismatch | AllRunsFailed

/** The options of a search, apart from its parameters. */
export type SearchSettings = Omit<SearchOptions, keyof ScaledParameterOptions>
