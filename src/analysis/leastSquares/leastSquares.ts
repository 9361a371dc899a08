import * as Effect from "effect/Effect"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { sumOfSquares } from "../../numerics/vectors.ts"
import type { ModelInput } from "../../parameters/named.ts"
import type { WithParameters } from "../../parameters/options.ts"
import { makeSpace, type Space } from "../../parameters/space.ts"
import { describeParameters } from "../evaluator/byName.ts"
import { analysing } from "../evaluator/Evaluator.ts"
import { followConstraints } from "../search/constraints.ts"
import { stepThroughIntegers } from "../search/integers.ts"
import { search } from "../search/search.ts"
import type { CalibrationError, FittedParameter, SearchOptions, SearchResult } from "../search/types.ts"
import { descend, type Findings } from "./descend.ts"
import { type Estimates, estimatesOf } from "./estimates.ts"
import { checkResiduals, ResidualReader } from "./ResidualReader.ts"
import type { Outcome } from "./Run.ts"

/** The options of `leastSquares`. */
export interface LeastSquaresOptions extends SearchOptions {
  /** A factor for each squared residual, such as 1 / sigma². A weight of 0 leaves the residual out. */
  readonly weights?: ArrayLike<number> | undefined
  /** The weighted residuals are known to have variance 1, so the standard errors are not scaled by the misfit. */
  readonly absoluteWeights?: boolean | undefined
}

/** What `leastSquares` found for one parameter. */
export interface EstimatedParameter extends FittedParameter {
  readonly standardError: number
}

/** What `leastSquares` found. `value` is the weighted sum of squares, not halved. */
export interface LeastSquaresResult<Name extends string = string> extends SearchResult<Name>, Estimates {
  /** The value and the standard error of each parameter, with its unit and group. */
  readonly byName: Readonly<Record<Name, EstimatedParameter>>
  /** The model's result at `x`, without weights. */
  readonly residuals: Array<number>
}

/** What one descent found out. With integers or constraints there are several. */
interface Traces {
  /** Of the parameters that it varied. */
  readonly space: Space
  readonly findings: Findings
}

/** Each step solves dense equations, in cubic time. */
const MOST_FREE_PARAMETERS = 500
const RUNS_PER_PARAMETER = 200

/** The last descent that had the integers of `x` and varied all the others. Without one there is no Jacobian. */
const findTraces = (descents: ReadonlyArray<Traces>, space: Space, x: ReadonlyArray<number>): Traces => {
  const integers = space.free.filter((index) => space.definitions[index].integer)
  const isSuitable = ({ space: { free, vectorAt } }: Traces): boolean => {
    const corner = vectorAt(free.map(() => 0))
    return free.length + integers.length === space.free.length && integers.every((index) => corner[index] === x[index])
  }
  return descents.findLast(isSuitable) ?? { space: { ...space, free: [] }, findings: {} }
}

/**
 * Searches within bounds for the nearest minimum of the weighted sum of squared residuals, and estimates standard errors
 * there. A run that fails, or gives NaN or another number of residuals, counts as a bad point.
 *
 * @example
 * const fit = yield* leastSquares(residualModel(model, gauge), { parameters })
 * const { standardError, value } = fit.byName.k
 */
export const leastSquares = <E, R, Name extends string = string>(
  model: ModelInput<ArrayLike<number>, E, R>,
  options: LeastSquaresOptions | WithParameters<LeastSquaresOptions, Name>
): Effect.Effect<LeastSquaresResult<Name>, E | CalibrationError, R> =>
  Effect.gen(function*() {
    const space = yield* analysing(() => makeSpace<Name>(options, "search"))
    const reader = yield* analysing(() => {
      wholeNumber("The number of parameters that leastSquares varies", space.free.length, 0, MOST_FREE_PARAMETERS)
      return new ResidualReader(options.weights)
    })
    const descents: Array<Traces> = []
    const method = followConstraints<Outcome>({
      steps: (problem, varied) => {
        const findings: Findings = {}
        descents.push({ space: varied, findings })
        return descend(problem, varied, findings)
      },
      valueOf: (residuals) => residuals === undefined ? Infinity : sumOfSquares(residuals)
    })
    const found = yield* search<ArrayLike<number>, E, R, Outcome, Name>(model, space, options, {
      analysis: "leastSquares",
      defaultMaxRuns: (dimensions) => RUNS_PER_PARAMETER * (dimensions + 1),
      check: checkResiduals,
      read: (result) => reader.read(result),
      failed: undefined,
      steps: (problem) => stepThroughIntegers(problem, space, method)
    })
    const isOutOfRuns = descents.some(({ findings }) => findings.isOutOfRuns)
    const result: SearchResult<Name> = isOutOfRuns ? { ...found, reason: "maxRuns" } : found
    const descent = findTraces(descents, space, result.x)
    const { absoluteWeights = false } = options
    const { observations } = reader
    const estimates = estimatesOf(result, { ...descent.findings, space: descent.space, absoluteWeights, observations })
    return {
      ...result,
      residuals: reader.best!.residuals,
      ...estimates,
      byName: describeParameters(space, { value: result.x, standardError: estimates.standardErrors }),
      notes: [...result.notes, ...estimates.notes]
    }
  })
