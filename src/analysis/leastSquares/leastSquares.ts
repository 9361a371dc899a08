import * as Effect from "effect/Effect"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import type { Model } from "../../core/model/model.ts"
import { type Scaling, scalingOf } from "../../parameters/scaling.ts"
import { search } from "../search/search.ts"
import type { CalibrationError, SearchOptions, SearchResult } from "../search/types.ts"
import { descend, type Findings } from "./descend.ts"
import { type Estimates, estimatesOf } from "./estimates.ts"
import { ResidualReader } from "./ResidualReader.ts"
import type { Outcome } from "./vectors.ts"

/** The options of `leastSquares`. */
export interface LeastSquaresOptions extends SearchOptions {
  /** A factor for each squared residual, such as 1 / sigma². A weight of 0 leaves the residual out. */
  readonly weights?: ArrayLike<number> | undefined
  /** The weighted residuals are known to have variance 1, so the standard errors are not scaled by the misfit. */
  readonly absoluteWeights?: boolean | undefined
}

/** What `leastSquares` found. `value` is the weighted sum of squares, not halved. */
export interface LeastSquaresResult extends SearchResult, Estimates {
  /** The model's result at `x`, without weights. */
  readonly residuals: Array<number>
}

/** Each step solves dense equations, in cubic time. */
const MOST_FREE_PARAMETERS = 500

/**
 * Searches within bounds for the nearest minimum of the weighted sum of squared residuals, and estimates standard errors
 * there. A run that fails, or gives NaN or another number of residuals, counts as a bad point.
 */
export const leastSquares = <E, R>(
  model: Model<ArrayLike<number>, E, R>,
  options: LeastSquaresOptions
): Effect.Effect<LeastSquaresResult, E | CalibrationError, R> =>
  Effect.gen(function*() {
    const prepare = (): { scaling: Scaling; reader: ResidualReader } => {
      const scaling = scalingOf(options)
      wholeNumber("The number of parameters that leastSquares varies", scaling.free.length, 0, MOST_FREE_PARAMETERS)
      return { scaling, reader: new ResidualReader(options.weights) }
    }
    const { reader, scaling } = yield* attempt(prepare, InvalidInput, LengthMismatch)
    const findings: Findings = {}
    const found = yield* search<ArrayLike<number>, E, R, Outcome>(model, options, {
      defaultMaxRuns: (dimensions) => 200 * (dimensions + 1),
      read: (result) => reader.read(result),
      failed: undefined,
      steps: (problem) => descend(problem, scaling, findings)
    })
    const result: SearchResult = findings.isOutOfRuns ? { ...found, reason: "maxRuns" } : found
    const { absoluteWeights = false } = options
    const estimates = estimatesOf(result, { ...findings, scaling, absoluteWeights, observations: reader.observations })
    return { ...result, residuals: reader.best!.residuals, ...estimates }
  })
