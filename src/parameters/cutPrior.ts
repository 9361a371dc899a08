// The part of a prior within a parameter's bounds.
import { refuse } from "../core/errors/errors.ts"
import { type Definition, findEnds, type Stretch } from "./Definition.ts"
import { logNormal, normal, truncatedNormal } from "./distributions.ts"
import type { Distribution, NormalPrior } from "./Parameter.ts"
import { type Prior, TAIL } from "./prior.ts"

/** Enough to halve 0..1 down to the spacing of the numbers next to 1. */
const HALVINGS = 53
/** With less probability between the bounds, the fractions have too few digits left to tell values apart. */
const LEAST_PROBABILITY = 1e-9

const toDistribution = (prior: Prior, log: boolean): Distribution => {
  if (typeof prior === "function") return prior
  return log ? logNormal({ meanLog: Math.log(prior.mean), sdLog: prior.sd * Math.LN10 }) : normal(prior)
}

/** The fraction at which a rising function of 0..1 reaches `value`. It is never quite 0 or 1, where one may be infinite. */
export const findFraction = (rising: (fraction: number) => number, value: number): number => {
  let below = 0
  let above = 1
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (below + above) / 2
    if (rising(middle) < value) below = middle
    else above = middle
  }
  return above < 1 ? above : below
}

const cutNormal = ({ mean, sd }: NormalPrior, log: boolean, lower: number, upper: number): Distribution => {
  if (!log) return truncatedNormal({ mean, sd, min: lower, max: upper })
  const decades = truncatedNormal({ mean: Math.log10(mean), sd, min: Math.log10(lower), max: Math.log10(upper) })
  return (fraction) => 10 ** decades(fraction)
}

/** The part of a parameter's prior from `lower` to `upper`. Throws `InvalidInput` if there is next to none. */
export const cutPrior = ({ log, name }: Definition, prior: Prior, lower: number, upper: number): Stretch => {
  const distribution = toDistribution(prior, log)
  findEnds(name, { distribution, from: TAIL, to: 1 - TAIL })
  const from = findFraction(distribution, lower)
  const to = findFraction(distribution, upper)
  if (to - from < LEAST_PROBABILITY) {
    refuse(`The prior of ${name} has next to no probability from ${lower} to ${upper}. Check its unit.`)
  }
  if (typeof prior === "function") return { distribution, from, to }
  return { distribution: cutNormal(prior, log, lower, upper), from: 0, to: 1 }
}
