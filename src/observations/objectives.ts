// What an analysis is given of one run: residuals, a score or a log-likelihood.
import { concerning } from "../core/errors/attempt.ts"
import { refuse } from "../core/errors/errors.ts"
import { sumOfSquares } from "../numerics/vectors.ts"
import { findResiduals, Output } from "./match/findSimulated.ts"
import { listSeries, type PlacedSeries } from "./match/listSeries.ts"
import type { Observations, ObservedSeries } from "./Observations.ts"
import { checkChoice } from "./options.ts"
import { bias, HALF_LOG_TWO_PI, kge, mae, nse, rmse } from "./scores.ts"
import { applyTransform } from "./uncertainty.ts"

/** A score that `scoreModel` can minimise. */
export type ScoreName = "rmse" | "mae" | "bias" | "nse" | "kge" | "sumOfSquares"

/** From one run's output to what an analysis needs. Throws `ObservationUnmatched` or `InvalidInput`. */
export type Objective<A> = (output: unknown) => A

type Loss = (simulated: ReadonlyArray<number>, observed: ReadonlyArray<number>) => number

/** Each is 0 for a perfect fit. */
const LOSSES: Readonly<Record<Exclude<ScoreName, "sumOfSquares">, Loss>> = {
  rmse,
  mae,
  bias: (simulated, observed) => Math.abs(bias(simulated, observed)),
  nse: (simulated, observed) => 1 - nse(simulated, observed),
  kge: (simulated, observed) => 1 - kge(simulated, observed)
}

const listCalibrated = (observations: Observations): Array<PlacedSeries> => {
  const all = listSeries(observations).filter(({ series }) => series.calibration.values.length > 0)
  return all.length > 0 ? all : refuse("There are no observations to calibrate on.")
}

const describeSeries = ({ path }: PlacedSeries): string =>
  path.length === 0 ? "the observations" : `the observations "${path.join(" ")}"`

/** The residuals of all series, end to end. Throws `InvalidInput`. */
export const makeResiduals = (observations: Observations): Objective<Array<number>> => {
  const all = listCalibrated(observations)
  return (result) => {
    const output = new Output(result)
    const residuals: Array<number> = []
    for (const placed of all) {
      const simulated = output.findSimulated(placed, "calibration")
      for (const residual of findResiduals(simulated, placed.series.calibration, placed.series)) {
        residuals.push(residual)
      }
    }
    return residuals
  }
}

const transformAll = (values: ReadonlyArray<number>, { transform }: ObservedSeries): ReadonlyArray<number> =>
  transform.kind === "none" ? values : values.map((value) => applyTransform(value, transform))

const findSeriesWeight = (placed: PlacedSeries, score: ScoreName): number => {
  const { weights = [1] } = placed.series.calibration
  if (weights.every((weight) => weight === weights[0])) return weights[0]
  return refuse(`${score} cannot weigh ${describeSeries(placed)} one by one. Use "sumOfSquares", or one weight.`)
}

/** A score to minimise. Throws `InvalidInput` or `UnknownName`. */
export const makeScore = (observations: Observations, score: ScoreName): Objective<number> => {
  checkChoice(score, [...Object.keys(LOSSES), "sumOfSquares"], "the scores to minimise")
  if (score === "sumOfSquares") {
    const residuals = makeResiduals(observations)
    return (output) => sumOfSquares(residuals(output))
  }
  // Pooled, the difference between two rivers would pass for skill, and their biases would cancel.
  const parts = listCalibrated(observations).map((placed) => ({
    placed,
    observed: transformAll(placed.series.calibration.values, placed.series),
    weight: findSeriesWeight(placed, score)
  }))
  for (const { observed, placed } of parts) {
    concerning(`For ${describeSeries(placed)}`, () => LOSSES[score](observed, observed))
  }
  const totalWeight = parts.reduce((sum, { weight }) => sum + weight, 0)
  return (result) => {
    const output = new Output(result)
    let sum = 0
    for (const { observed, placed, weight } of parts) {
      const simulated = transformAll(output.findSimulated(placed, "calibration"), placed.series)
      sum += weight * LOSSES[score](simulated, observed)
    }
    return sum / totalWeight
  }
}

/** The logarithm of the observations' density under independent normal errors. Throws `InvalidInput`. */
export const makeLogLikelihood = (observations: Observations): Objective<number> => {
  let constant = 0
  for (const placed of listCalibrated(observations)) {
    const { sigmas, values, weights } = placed.series.calibration
    if (sigmas === undefined && weights === undefined) {
      refuse(`A likelihood needs the size of the errors. Give ${describeSeries(placed)} a sigma.`)
    }
    values.forEach((_, row) => constant += Math.log((sigmas?.[row] ?? 1) / (weights?.[row] ?? 1)) + HALF_LOG_TWO_PI)
  }
  const residuals = makeResiduals(observations)
  return (output) => -sumOfSquares(residuals(output)) / 2 - constant
}
