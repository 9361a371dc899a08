import type { EngineOptions } from "../../../batch/Engine.ts"
import type { SpaceOptions } from "../../../parameters/lists.ts"
import type { AnalysisResult, EntryOf } from "../../evaluator/types.ts"
import type { ModelOutput } from "../rows.ts"

/** The options of `sampleMorris`. */
export interface MorrisDesignOptions extends SpaceOptions {
  /** 10 by default. Each takes one run more than there are parameters or groups. */
  readonly trajectories?: number | undefined
  /** The trajectories to choose the best spread from. By default ten times as many, fewer for a large design. */
  readonly candidates?: number | undefined
  /** The levels of each parameter, 6 by default. */
  readonly nSteps?: number | undefined
  /** The name of each parameter's group. The parameters of a group move together. By default their `group`. */
  readonly groups?: ReadonlyArray<string> | undefined
  /** 0 by default. */
  readonly seed?: number | undefined
}

/** The options of `analyzeMorris`. */
export interface MorrisAnalysisOptions {
  /** Bootstrap resamples, 1,000 by default. With 0 the intervals are NaN. */
  readonly resamples?: number | undefined
  /** The level of the intervals, 0.95 by default. */
  readonly confidence?: number | undefined
  /** The effects below which a parameter is undecided. By default half of the trajectories, rounded up. */
  readonly minEffects?: number | undefined
  /** 0 by default. */
  readonly seed?: number | undefined
}

/** The options of `morris`. */
export interface MorrisOptions extends MorrisDesignOptions, MorrisAnalysisOptions, EngineOptions {}

/** Trajectories, from `sampleMorris` or made elsewhere. It is plain data, and survives JSON. */
export interface MorrisDesign<Name extends string = string> {
  /** The vectors to run, one trajectory after another. */
  readonly points: ReadonlyArray<ReadonlyArray<number>>
  readonly lower: ArrayLike<number>
  readonly upper: ArrayLike<number>
  readonly names?: ReadonlyArray<Name> | undefined
  readonly groups?: ReadonlyArray<string> | undefined
  /** The points as fractions of the way from `lower` to `upper`. Needed only where the two are not in proportion. */
  readonly unitPoints?: ReadonlyArray<ReadonlyArray<number>> | undefined
}

/** Statistics of the elementary effects, with an entry for each of `names`. NaN where there are too few, or none. */
export interface MorrisIndices {
  /** The mean absolute effect: the change of the output over the parameter's whole range. */
  readonly muStar: ReadonlyArray<number>
  /** The mean effect. NaN for a group of several parameters, whose step has no direction. */
  readonly mu: ReadonlyArray<number>
  /** The standard deviation of the effects. For a group of several parameters, that of the absolute effects. */
  readonly sigma: ReadonlyArray<number>
  /** Bootstrap intervals. NaN with fewer than two effects. */
  readonly muStarInterval: ReadonlyArray<readonly [low: number, high: number]>
  readonly muInterval: ReadonlyArray<readonly [low: number, high: number]>
  readonly sigmaInterval: ReadonlyArray<readonly [low: number, high: number]>
  /** The effects that were computed. 0 for a held parameter. */
  readonly effectsUsed: ReadonlyArray<number>
  /** The effects that were lost to failed runs. */
  readonly effectsLost: ReadonlyArray<number>
  /** True where fewer than `minEffects` are left, so that a small mu* proves nothing. */
  readonly undecided: ReadonlyArray<boolean>
}

/** The result of `morris`. With many outputs, its own indices are means over them, and its counts the worst. */
export interface MorrisResult<Name extends string = string> extends MorrisIndices, AnalysisResult<ModelOutput> {
  /** The parameters, held ones included, or the groups in order of first mention. */
  readonly names: ReadonlyArray<string>
  /** The indices for each output. With more than 20 outputs their intervals are NaN. */
  readonly outputs: ReadonlyArray<MorrisIndices>
  /** The parameters, also where `names` holds groups. */
  readonly parameterNames: ReadonlyArray<Name>
  /** The indices of each parameter, or of its group. */
  readonly byName: Readonly<Record<Name, EntryOf<MorrisIndices>>>
}
