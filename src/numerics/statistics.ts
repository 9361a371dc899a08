import { refuse } from "../core/errors/errors.ts"

/** The ends of a confidence interval. */
export type Interval = readonly [low: number, high: number]

/** NaN for no values. Summing about the first value makes it exact for equal ones. */
export const mean = (values: ArrayLike<number>): number => {
  let sum = 0
  for (let at = 1; at < values.length; at++) sum += values[at] - values[0]
  return values.length === 0 ? NaN : values[0] + sum / values.length
}

/** The sample variance, with n - 1 below the line. NaN for fewer than two values. */
export const variance = (values: ArrayLike<number>): number => {
  const centre = mean(values)
  let sum = 0
  for (let at = 0; at < values.length; at++) sum += (values[at] - centre) ** 2
  return values.length < 2 ? NaN : sum / (values.length - 1)
}

/** Interpolates linearly between the sorted values, as numpy does. NaN for no values. */
export const quantile = (values: ArrayLike<number>, fraction: number): number => {
  if (values.length === 0) return NaN
  const sorted = Float64Array.from(values).sort()
  const place = fraction * (sorted.length - 1)
  const below = sorted[Math.floor(place)]
  return below + (place % 1) * (sorted[Math.ceil(place)] - below)
}

/** Throws `InvalidInput` unless the option `confidence` is a fraction. */
export const confidenceOf = (confidence: number = 0.95): number =>
  confidence > 0 && confidence < 1
    ? confidence
    : refuse(`confidence must be a fraction between 0 and 1, such as 0.95, but is ${confidence}.`)

/** The central part of bootstrap estimates. Those that are NaN are left out. */
export const percentileInterval = (estimates: ArrayLike<number>, confidence: number): Interval => {
  const known = Float64Array.from(estimates).filter((estimate) => !Number.isNaN(estimate))
  return [quantile(known, (1 - confidence) / 2), quantile(known, (1 + confidence) / 2)]
}
