import type { Interval } from "../../../numerics/statistics.ts"
import type { AnalysisResult, EntryOf } from "../../evaluator/types.ts"
import type { ModelOutput } from "../rows.ts"

/**
 * Shares of the variance, with an entry for each parameter. A held parameter has 0, and an undecided one NaN. Being
 * estimates, they can lie a little below 0 or above 1.
 */
export interface SobolIndices {
  /** The share that a parameter causes alone. */
  readonly first: ReadonlyArray<number>
  /** The share that it causes alone and together with others. */
  readonly total: ReadonlyArray<number>
  readonly firstInterval: ReadonlyArray<Interval>
  readonly totalInterval: ReadonlyArray<Interval>
  /** The variance of the output. Where it is 0, so are the indices. NaN if every parameter is undecided. */
  readonly variance: number
  /** How many of a parameter's `samples` terms were left out, because a run that they need failed. */
  readonly leftOut: ReadonlyArray<number>
  /** `true` where too few terms were left for an estimate. Such a parameter may well matter. */
  readonly undecided: ReadonlyArray<boolean>
}

/** The indices of a model. Those of many outputs are averaged, each weighted by its variance. */
export interface SobolResult<Name extends string = string> extends SobolIndices, AnalysisResult<ModelOutput> {
  readonly names: ReadonlyArray<Name>
  /** The indices of each parameter. */
  readonly byName: Readonly<Record<Name, EntryOf<Omit<SobolIndices, "variance">>>>
  /** `false` for a parameter that was held or tied. */
  readonly varied: ReadonlyArray<boolean>
  /** The indices of each output by itself. */
  readonly outputs: ReadonlyArray<SobolIndices>
  /** The level of the intervals, such as 0.95. */
  readonly confidence: number
  /** The number of base points, and so of terms for each parameter. */
  readonly samples: number
}
