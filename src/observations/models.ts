import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt, catching } from "../core/errors/attempt.ts"
import { InvalidInput, UnknownName } from "../core/errors/errors.ts"
import type { ModelFor, ModelInput } from "../parameters/named.ts"
import { deriveModel } from "../wrap/mapModel.ts"
import { ObservationUnmatched } from "./errors.ts"
import type { MatchError, SimulatedOutput } from "./matchObservations.ts"
import { makeLogLikelihood, makeResiduals, makeScore, type Objective, type ScoreName } from "./objectives.ts"
import type { Observations } from "./Observations.ts"

const matching = catching(ObservationUnmatched, InvalidInput)

/** Observations that no output could be judged by make each run fail with `InvalidInput`, which ends an analysis. */
const judge = <B>(makeObjective: () => Objective<B>): (output: unknown) => Effect.Effect<B, MatchError> => {
  const objective = attempt(makeObjective, InvalidInput, UnknownName)
  if (Either.isLeft(objective)) return () => new InvalidInput({ message: objective.left.message })
  return (output) => matching(() => objective.right(output))
}

/**
 * A model that gives a residual for each observation to calibrate on, for `leastSquares`. An output that lacks a value
 * fails with `ObservationUnmatched`, which an analysis takes for a failed run.
 *
 * @example
 * const fit = yield* leastSquares(residualModel(catchment, gauge), { parameters })
 */
export const residualModel = <A extends SimulatedOutput, E = never, R = never, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  observations: Observations
): ModelFor<Name, Array<number>, E | MatchError, R> =>
  deriveModel(model, judge(() => makeResiduals(observations)), ["residualModel", model, observations])

/**
 * A model that gives a value for `minimize`, which is 0 for a perfect fit: `1 - nse`, `1 - kge`, the size of `bias`,
 * `rmse`, `mae`, or the residuals' `sumOfSquares`. Several series are scored one by one, and their scores averaged.
 */
export const scoreModel = <A extends SimulatedOutput, E = never, R = never, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  observations: Observations,
  score: ScoreName
): ModelFor<Name, number, E | MatchError, R> =>
  deriveModel(model, judge(() => makeScore(observations, score)), ["scoreModel", model, observations, score])

/** A model that gives the log-likelihood under independent normal errors, for `samplePosterior`. It needs `sigma`. */
export const logLikelihoodModel = <A extends SimulatedOutput, E = never, R = never, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  observations: Observations
): ModelFor<Name, number, E | MatchError, R> =>
  deriveModel(model, judge(() => makeLogLikelihood(observations)), ["logLikelihoodModel", model, observations])
