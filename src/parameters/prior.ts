// Every named model checks its priors, so nothing here loads the distributions and their special functions.
import { isRecord } from "effect/Predicate"
import { refuse } from "../core/errors/errors.ts"
import { findEnds } from "./Definition.ts"
import type { Distribution, NormalPrior } from "./Parameter.ts"

export type Prior = NormalPrior | Distribution

/** The part of an endless tail that is cut off where no bound is given. */
export const TAIL = 0.001
/** The standard deviations from a normal distribution's mean to `TAIL`. */
const DEVIATIONS_TO_TAIL = 3.090232306167813

/** Throws `InvalidInput`. */
export const checkPrior = (name: string, prior: Prior, log: boolean): void => {
  if (typeof prior === "function") return
  const hasBothKeys = isRecord(prior) && Object.keys(prior).sort().join() === "mean,sd"
  if (!hasBothKeys || !Number.isFinite(prior.mean) || !Number.isFinite(prior.sd) || prior.sd <= 0) {
    refuse(`prior of ${name} must be { mean, sd } with an sd above 0, or one of Distributions.`)
  }
  if (log && prior.mean <= 0) {
    refuse(`The prior mean of ${name} is ${prior.mean}. Give it in the parameter's unit, not as its logarithm.`)
  }
}

/** The bounds of a parameter that has only a prior. Throws `InvalidInput`. */
export const findPriorEnds = (name: string, prior: Prior, log: boolean): { lower: number; upper: number } => {
  if (typeof prior !== "function") {
    const { mean, sd } = prior
    const reach = DEVIATIONS_TO_TAIL * sd
    return log ? { lower: mean / 10 ** reach, upper: mean * 10 ** reach } : { lower: mean - reach, upper: mean + reach }
  }
  const least = prior(0)
  const from = Number.isFinite(least) && !(log && least <= 0) ? 0 : TAIL
  const to = Number.isFinite(prior(1)) ? 1 : 1 - TAIL
  return findEnds(name, { distribution: prior, from, to })
}

/** The logarithm of a normal prior's density, up to a constant. With `log` it is a density of the logarithm. */
export const weighNormal = ({ mean, sd }: NormalPrior, log: boolean, value: number): number => {
  const deviation = log ? Math.log10(value / mean) : value - mean
  return -((deviation / sd) ** 2) / 2
}
