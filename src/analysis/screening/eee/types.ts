import type { EngineOptions } from "../../../batch/Engine.ts"
import type { SpaceOptions } from "../../../parameters/lists.ts"
import type { AnalysisResult, EntryOf } from "../../evaluator/types.ts"
import type { ModelOutput } from "../rows.ts"

/** The options of `eee`, apart from its files. */
export interface EeeOptions extends SpaceOptions, EngineOptions {
  /** The trajectories of the first step, 5 by default. */
  readonly ntFirst?: number | undefined
  /** The trajectories of the last step, 5 by default. */
  readonly ntLast?: number | undefined
  /** The levels of each parameter, 6 by default. */
  readonly nSteps?: number | undefined
  /** With many outputs, weights the mu* of each by its sigma. By default they count equally. */
  readonly weight?: boolean | undefined
  /** The effects needed to call a parameter uninformative. By default half of `ntFirst + ntLast`, rounded up. */
  readonly minEffects?: number | undefined
  /** 0 by default. */
  readonly seed?: number | undefined
  /** Reports each step through Effect's logger. */
  readonly verbose?: boolean | undefined
}

/** The files that `eee` can write. With either, it requires `FileSystem`. */
export interface EeeFiles {
  /** The report of each step is appended to it as the step ends. */
  readonly logFile?: string | undefined
  /** Gets the SVG of `plotEee`. */
  readonly plotFile?: string | undefined
}

/** `height / (1 + exp(-steepness * (x - midpoint))) + offset`, with x the rank from 0 to 1, in units of `scale`. */
export interface LogisticFit {
  readonly height: number
  readonly steepness: number
  readonly midpoint: number
  readonly offset: number
  /** The largest mu*. Multiply the curve by it to get mu*. */
  readonly scale: number
}

/** `undecided`: too many of its runs failed. `held`: it was held or tied, and so not screened. */
export type EeeStatus = "informative" | "uninformative" | "undecided" | "held"

/** One batch of trajectories. */
export interface EeeStep {
  readonly kind: "first" | "sequential" | "last"
  /** NaN for a parameter that was not screened in this step, or has no effect to show for it. */
  readonly muStar: ReadonlyArray<number>
  readonly runs: number
  readonly failed: number
}

/** The result of `eee`. Its own lists, but for `steps`, have an entry for each parameter of the model. */
export interface EeeResult<Name extends string = string> extends AnalysisResult<ModelOutput> {
  /** True for informative and undecided parameters. The option `mask` takes it as it is. */
  readonly mask: ReadonlyArray<boolean>
  readonly names: ReadonlyArray<Name>
  /** The verdict on each parameter. */
  readonly byName: Readonly<Record<Name, EntryOf<Pick<EeeResult, "status" | "muStar" | "effectsUsed" | "effectsLost">>>>
  readonly status: ReadonlyArray<EeeStatus>
  /** mu* of the first step, which the curve is fitted to. NaN for a parameter that is held or has no effect there. */
  readonly muStar: ReadonlyArray<number>
  /** In the units of mu*. A parameter is informative once its mu* in a step reaches it and is not 0. */
  readonly threshold: number
  /** `curvature`: the fit's value at its bend. `smallest`: the smallest mu*, as there is no fit or no low bend. */
  readonly thresholdRule: "curvature" | "smallest"
  /** Absent with fewer than three parameters, and when their mu* are all equal. */
  readonly fit: LogisticFit | undefined
  /** The place in `steps` where each parameter was decided. `undefined` if it is held or undecided. */
  readonly decidedAt: ReadonlyArray<number | undefined>
  readonly steps: ReadonlyArray<EeeStep>
  /** The elementary effects that were computed. With many outputs, those of the output that has fewest. */
  readonly effectsUsed: ReadonlyArray<number>
  /** The elementary effects that were lost to failed runs. */
  readonly effectsLost: ReadonlyArray<number>
}
