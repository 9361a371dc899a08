import type { Interval } from "../../numerics/statistics.ts"
import type { ParameterDetails } from "../../parameters/Parameter.ts"
import type { AnalysisResult } from "../evaluator/types.ts"
import type { NamedBest, SearchOptions } from "../search/types.ts"

/** The options of `samplePosterior`. A parameter without a prior has a uniform one, also if it is marked `log`. */
export interface PosteriorOptions extends Omit<SearchOptions, "target" | "tolerance"> {
  /** At least twice the free parameters. By default four times as many, and at least 32. Half of them run at once. */
  readonly walkers?: number | undefined
  /** The steps of each walker, burn-in included. By default it goes on until the chain is long enough. */
  readonly steps?: number | undefined
  /** The leading steps that give no samples. By default it is chosen from the chain. */
  readonly burnIn?: number | undefined
  /** Every so many steps give samples. By default half the shortest autocorrelation time. */
  readonly thin?: number | undefined
  /** How far from `x0` the walkers start, as a fraction of each range. 0.001 by default, and 1 means anywhere. */
  readonly spread?: number | undefined
}

/** A reason to distrust the samples. */
export interface PosteriorWarning {
  readonly kind: "shortChain" | "stuckWalkers" | "failedRuns"
  /** What was seen, and what to do. */
  readonly message: string
}

/** The posterior of one parameter. */
export interface SampledParameter extends ParameterDetails {
  readonly mean: number
  readonly standardDeviation: number
  readonly median: number
  /** From the 2.5 % point to the 97.5 % point. */
  readonly interval: Interval
}

/** What `samplePosterior` found. Vectors include the held parameters. */
export interface PosteriorResult<Name extends string = string> extends AnalysisResult {
  readonly names: ReadonlyArray<Name>
  /** The posterior of each parameter, with its unit and group. */
  readonly byName: Readonly<Record<Name, SampledParameter>>
  /** `false` for a held or tied parameter. */
  readonly varied: ReadonlyArray<boolean>
  /** Whether each parameter was walked by its logarithm. */
  readonly log: ReadonlyArray<boolean>
  /** The vectors of all walkers, after burn-in and thinning. */
  readonly samples: ReadonlyArray<ReadonlyArray<number>>
  /** The model's result for each sample. */
  readonly logProbabilities: ReadonlyArray<number>
  /** Every position, as `chain[step][walker][parameter]`. */
  readonly chain: ReadonlyArray<ReadonlyArray<ReadonlyArray<number>>>
  /** The model's result for each position, as `[step][walker]`. */
  readonly chainLogProbabilities: ReadonlyArray<ReadonlyArray<number>>
  readonly mean: ReadonlyArray<number>
  readonly standardDeviation: ReadonlyArray<number>
  readonly covariance: ReadonlyArray<ReadonlyArray<number>>
  /** A vector for each percentage: `quantiles[50]` holds the medians. */
  readonly quantiles: Readonly<Record<2.5 | 16 | 50 | 84 | 97.5, ReadonlyArray<number>>>
  /** The run with the highest result, which is its `value`. Priors do not count here. */
  readonly best: NamedBest<Name>
  /** The share of proposals that were taken, after burn-in. */
  readonly acceptanceRate: number
  /** In steps, for each parameter. NaN for a held one. */
  readonly autocorrelationTime: ReadonlyArray<number>
  /** The number of independent samples that would be as good, for each parameter. NaN for a held one. */
  readonly effectiveSampleSize: ReadonlyArray<number>
  readonly warnings: ReadonlyArray<PosteriorWarning>
  readonly walkers: number
  /** The steps made, burn-in included. */
  readonly steps: number
  readonly burnIn: number
  readonly thin: number
  readonly reason: "converged" | "stalled" | "steps" | "maxRuns"
  /** The reason as a sentence, followed by the warnings. */
  readonly message: string
}
