import { LengthMismatch, refuse } from "../core/errors/errors.ts"
import { wholeNumber } from "../core/errors/wholeNumber.ts"
import { mean } from "../numerics/statistics.ts"

/** Values in order of time or place. NaN, `null` and `undefined` mark missing ones. */
export type ScoredSeries = ArrayLike<number | null | undefined>

/** The options of every score. */
export interface ScoreOptions {
  /** The number of leading values to leave out of both series. */
  readonly warmUp?: number | undefined
}

/** The options of a score that knows the error of the observations. */
export interface SigmaOptions extends ScoreOptions {
  /** The standard deviation of the error: one for all observations, or one for each, the warm-up included. */
  readonly sigma: number | ScoredSeries
}

/** The values that count, and where each stood. */
interface Pairs {
  readonly simulated: Array<number>
  readonly observed: Array<number>
  readonly positions: Array<number>
}

const checkSeries = (what: string, series: ScoredSeries, observed: ScoredSeries): void => {
  if (typeof series !== "object" || typeof series?.length !== "number") refuse(`${what} must be a list of numbers.`)
  if (series.length === observed.length) return
  throw new LengthMismatch({ what, against: "observed", expected: observed.length, actual: series.length })
}

const numberAt = (what: string, series: ScoredSeries, at: number): number => {
  const value = series[at] ?? NaN
  return typeof value === "number" ? value : refuse(`${what}[${at}] must be a number, but has type ${typeof value}.`)
}

const pairsOf = (simulated: ScoredSeries, observed: ScoredSeries, { warmUp = 0 }: ScoreOptions = {}): Pairs => {
  checkSeries("observed", observed, observed)
  checkSeries("simulated", simulated, observed)
  const pairs: Pairs = { simulated: [], observed: [], positions: [] }
  for (let at = wholeNumber("warmUp", warmUp, 0, Number.MAX_SAFE_INTEGER); at < observed.length; at++) {
    const observation = numberAt("observed", observed, at)
    if (Number.isNaN(observation)) continue
    if (!Number.isFinite(observation)) refuse(`observed[${at}] is ${observation}. Mark a missing value with NaN.`)
    pairs.simulated.push(numberAt("simulated", simulated, at))
    pairs.observed.push(observation)
    pairs.positions.push(at)
  }
  if (pairs.positions.length > 0) return pairs
  const left = observed.length - warmUp
  const cause = left > 0 ? `all ${left} observations are missing` : `there are ${observed.length} observations`
  return refuse(`Nothing is left to score: ${cause}${warmUp > 0 ? `, with a warmUp of ${warmUp}` : ""}.`)
}

const errorsOf = ({ observed, simulated }: Pairs): Array<number> => simulated.map((value, at) => value - observed[at])

const sum = (values: ReadonlyArray<number>, term: (value: number, at: number) => number): number =>
  values.reduce((total, value, at) => total + term(value, at), 0)

const square = (value: number): number => value * value

const deviationsOf = (values: ReadonlyArray<number>): Array<number> => {
  const centre = mean(values)
  return values.map((value) => value - centre)
}

const observedVariation = (score: string, { observed }: Pairs): number =>
  sum(deviationsOf(observed), square)
  || refuse(`${score} needs observations that vary, but all that count are ${observed[0]}. Use rmse instead.`)

const sigmasOf = (sigma: SigmaOptions["sigma"], observed: ScoredSeries, { positions }: Pairs): Array<number> => {
  if (sigma === undefined) refuse("Give sigma, the standard deviation of the observations' error.")
  if (typeof sigma !== "number") checkSeries("sigma", sigma, observed)
  return positions.map((at) => {
    const value = typeof sigma === "number" ? sigma : numberAt("sigma", sigma, at)
    if (value > 0 && value < Infinity) return value
    return refuse(`sigma${typeof sigma === "number" ? "" : `[${at}]`} must be finite and above 0, but is ${value}.`)
  })
}

/** Simulated minus observed for each observation that counts, divided by `sigma` if given. For `leastSquares`. */
export const residuals = (
  simulated: ScoredSeries,
  observed: ScoredSeries,
  options?: ScoreOptions & { readonly sigma?: SigmaOptions["sigma"] | undefined }
): Array<number> => {
  const pairs = pairsOf(simulated, observed, options)
  const sigmas = sigmasOf(options?.sigma ?? 1, observed, pairs)
  return errorsOf(pairs).map((error, at) => error / sigmas[at])
}

/** The root of the mean squared error. 0 is best. */
export const rmse = (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions): number => {
  const errors = errorsOf(pairsOf(simulated, observed, options))
  return Math.sqrt(sum(errors, square) / errors.length)
}

/** The mean absolute error. 0 is best. */
export const mae = (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions): number => {
  const errors = errorsOf(pairsOf(simulated, observed, options))
  return sum(errors, Math.abs) / errors.length
}

/** The mean of simulated minus observed, in their unit: above 0 where the model is too high. */
export const bias = (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions): number => {
  const errors = errorsOf(pairsOf(simulated, observed, options))
  return sum(errors, (error) => error) / errors.length
}

/** The Nash-Sutcliffe efficiency. 1 is best, so minimise `1 - nse`. */
export const nse = (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions): number => {
  const pairs = pairsOf(simulated, observed, options)
  return 1 - sum(errorsOf(pairs), square) / observedVariation("nse", pairs)
}

/** The Kling-Gupta efficiency of 2009. 1 is best, so minimise `1 - kge`. A constant simulation has correlation 0. */
export const kge = (simulated: ScoredSeries, observed: ScoredSeries, options?: ScoreOptions): number => {
  const pairs = pairsOf(simulated, observed, options)
  const observedSpread = Math.sqrt(observedVariation("kge", pairs))
  const observedMean = mean(pairs.observed)
  // Anomalies have a mean of 0 but for rounding.
  if (Math.abs(observedMean) <= 1e-12 * observedSpread / Math.sqrt(pairs.observed.length)) {
    refuse("kge divides by the mean of the observations, which is 0. Use nse instead.")
  }
  const [ofSimulated, ofObserved] = [deviationsOf(pairs.simulated), deviationsOf(pairs.observed)]
  const spread = Math.sqrt(sum(ofSimulated, square))
  const correlation = spread === 0
    ? 0
    : sum(ofSimulated, (value, at) => value * ofObserved[at]) / spread / observedSpread
  return 1 - Math.hypot(correlation - 1, spread / observedSpread - 1, mean(pairs.simulated) / observedMean - 1)
}

/** The constant of the normal density's logarithm. */
export const HALF_LOG_TWO_PI = Math.log(2 * Math.PI) / 2

/** The logarithm of the observations' density under independent normal errors, constants included. Higher is better. */
export const gaussianLogLikelihood = (
  simulated: ScoredSeries,
  observed: ScoredSeries,
  options: SigmaOptions
): number => {
  const pairs = pairsOf(simulated, observed, options)
  const sigmas = sigmasOf(options?.sigma, observed, pairs)
  return -sum(errorsOf(pairs), (error, at) => square(error / sigmas[at]) / 2 + Math.log(sigmas[at]) + HALF_LOG_TWO_PI)
}
