import { refuse } from "../core/errors/errors.ts"
import { gammaQuantile, MOST_GAMMA_SHAPE } from "../numerics/gammaQuantile.ts"
import { normalQuantile } from "../numerics/normalQuantile.ts"
import { betaQuantile, normalCdf } from "../numerics/stdlib.ts"
import type { Distribution } from "./Parameter.ts"

// Arguments have names, because libraries disagree on their order, and on scale against rate.

const finite = (what: string, value: number): void => {
  if (!Number.isFinite(value)) refuse(`${what} must be a finite number, but is ${value}.`)
}

const positive = (what: string, value: number): void => {
  if (!(Number.isFinite(value) && value > 0)) refuse(`${what} must be a finite number above 0, but is ${value}.`)
}

/** Gives the ends exactly, and keeps rounding from passing them. */
const within = (name: string, min: number, max: number, inner: Distribution): Distribution => {
  if (!(min < max)) refuse(`min of ${name} must be below max, but they are ${min} and ${max}.`)
  return (fraction) => {
    if (fraction > 0 && fraction < 1) return Math.min(max, Math.max(min, inner(fraction)))
    return fraction === 0 ? min : fraction === 1 ? max : NaN
  }
}

/** Stretches a distribution on 0..1. */
const stretched = (name: string, min: number, max: number, inner: Distribution): Distribution => {
  finite(`min of ${name}`, min)
  finite(`max of ${name}`, max)
  return within(name, min, max, (fraction) => min + (max - min) * inner(fraction))
}

/** Every value from `min` to `max` is equally likely. Like all of these, it throws `InvalidInput` for a bad argument. */
export const uniform = ({ max, min }: { readonly min: number; readonly max: number }): Distribution =>
  stretched("uniform", min, max, (fraction) => fraction)

/** Every order of magnitude from `min` to `max` is equally likely. */
export const logUniform = ({ max, min }: { readonly min: number; readonly max: number }): Distribution => {
  positive("min of logUniform", min)
  positive("max of logUniform", max)
  return within("logUniform", min, max, (fraction) => min ** (1 - fraction) * max ** fraction)
}

/** The normal distribution with the standard deviation `sd`. */
export const normal = ({ mean, sd }: { readonly mean: number; readonly sd: number }): Distribution => {
  finite("mean of normal", mean)
  positive("sd of normal", sd)
  return (fraction) => mean + sd * normalQuantile(fraction)
}

/** A value whose natural logarithm is normal, with the mean `meanLog` and the standard deviation `sdLog`. */
export const logNormal = ({ meanLog, sdLog }: { readonly meanLog: number; readonly sdLog: number }): Distribution => {
  finite("meanLog of logNormal", meanLog)
  positive("sdLog of logNormal", sdLog)
  return (fraction) => Math.exp(meanLog + sdLog * normalQuantile(fraction))
}

/** A normal distribution cut off at `min`, `max` or both, in the model's units. `mean` and `sd` are from before the cut. */
export const truncatedNormal = (
  options: { readonly mean: number; readonly sd: number; readonly min?: number; readonly max?: number }
): Distribution => {
  const { max = Infinity, mean, min = -Infinity, sd } = options
  finite("mean of truncatedNormal", mean)
  positive("sd of truncatedNormal", sd)
  // Probabilities near 1 have few digits left, so a range in the upper tail is mirrored into the lower one.
  const side = min > mean ? -1 : 1
  const [from, to] = [min, max].map((end) => normalCdf(side * (end - mean) / sd))
  if (min < max && !(Math.abs(to - from) > 1e-300)) {
    refuse(`truncatedNormal with mean ${mean} and sd ${sd} has no probability from ${min} to ${max}. Check the units.`)
  }
  const inner: Distribution = (fraction) => mean + side * sd * normalQuantile(from + fraction * (to - from))
  return within("truncatedNormal", min, max, inner)
}

/** A density that rises in a straight line from `min` to `mode`, and falls in one to `max`. */
export const triangular = (
  { max, min, mode }: { readonly min: number; readonly mode: number; readonly max: number }
): Distribution => {
  if (!(min <= mode && mode <= max)) refuse(`triangular needs min ≤ mode ≤ max, but has ${min}, ${mode} and ${max}.`)
  const peak = (mode - min) / (max - min)
  const inner: Distribution = (fraction) =>
    fraction < peak ? Math.sqrt(fraction * peak) : 1 - Math.sqrt((1 - fraction) * (1 - peak))
  return stretched("triangular", min, max, inner)
}

/** The beta distribution from `min` to `max`, which are 0 and 1 by default. */
export const beta = (
  options: { readonly alpha: number; readonly beta: number; readonly min?: number; readonly max?: number }
): Distribution => {
  const { alpha, beta, max = 1, min = 0 } = options
  positive("alpha of beta", alpha)
  positive("beta of beta", beta)
  return stretched("beta", min, max, (fraction) => betaQuantile(fraction, alpha, beta))
}

/** The gamma distribution, whose mean is `shape * scale`. */
export const gamma = ({ scale, shape }: { readonly shape: number; readonly scale: number }): Distribution => {
  positive("shape of gamma", shape)
  positive("scale of gamma", scale)
  if (shape > MOST_GAMMA_SHAPE) refuse(`shape of gamma is ${shape}, above ${MOST_GAMMA_SHAPE}. Use normal instead.`)
  return within("gamma", 0, Infinity, (fraction) => scale * gammaQuantile(fraction, shape))
}

/** The exponential distribution. Its rate is `1 / mean`. */
export const exponential = ({ mean }: { readonly mean: number }): Distribution => {
  positive("mean of exponential", mean)
  return weibull({ shape: 1, scale: mean })
}

/** The Weibull distribution, which starts at 0. */
export const weibull = ({ scale, shape }: { readonly shape: number; readonly scale: number }): Distribution => {
  positive("shape of weibull", shape)
  positive("scale of weibull", scale)
  return within("weibull", 0, Infinity, (fraction) => scale * (-Math.log1p(-fraction)) ** (1 / shape))
}
