import { clamp } from "../numerics/vectors.ts"
import { cutPrior, findFraction } from "./cutPrior.ts"
import { type Definition, type Stretch, takeQuantile } from "./Definition.ts"
import { weighNormal } from "./prior.ts"

/**
 * What the unit cube is for, which decides what a prior does to it. A `search` looks everywhere within the bounds. A
 * `draw` is uniform in the cube and follows the priors. A `walk` of the posterior weighs its points with `logPriorAt`.
 */
export type Use = "search" | "draw" | "walk"

/** The way between 0..1 and the values of one parameter. Its arithmetic must not change, or journals stop resuming. */
export interface Scale {
  readonly valueAt: (unit: number) => number
  readonly unitAt: (value: number) => number
  /** The change of the value with the unit. `value` is the one that the model gets there. */
  readonly slopeAt: (unit: number, value: number) => number
  /** The logarithm of the prior's density in the unit, up to a constant. */
  readonly logPriorAt: (unit: number) => number
}

/** The step in the unit from which the slope of a distribution is taken. */
const SLOPE_STEP = 1e-6

/** Gives the ends exactly, and keeps rounding from passing them. */
const between = (low: number, high: number, unit: number): number =>
  unit >= 1 ? high : clamp(low + unit * (high - low), low, high)

const makeLinear = (lower: number, upper: number): Scale => ({
  valueAt: (unit) => between(lower, upper, unit),
  unitAt: (value) => (value - lower) / (upper - lower),
  slopeAt: () => upper - lower,
  logPriorAt: () => 0
})

const makeLogarithmic = (lower: number, upper: number): Scale => {
  const from = Math.log(lower)
  const width = Math.log(upper) - from
  const valueAt = (unit: number): number => {
    if (unit <= 0) return lower
    return unit >= 1 ? upper : clamp(Math.exp(from + unit * width), lower, upper)
  }
  return {
    valueAt,
    unitAt: (value) => (Math.log(value) - from) / width,
    slopeAt: (_, value) => width * value,
    // The Jacobian, dx = x d(log x), keeps the prior uniform in the parameter itself.
    logPriorAt: (unit) => Math.log(valueAt(unit))
  }
}

const makeQuantile = (name: string, { distribution, from, to }: Stretch, lower: number, upper: number): Scale => {
  const valueAt = (unit: number): number =>
    clamp(takeQuantile(name, distribution, between(from, to, unit)), lower, upper)
  const slopeAt = (unit: number): number => {
    const before = Math.max(0, unit - SLOPE_STEP)
    const after = Math.min(1, unit + SLOPE_STEP)
    return (valueAt(after) - valueAt(before)) / (after - before)
  }
  return { valueAt, unitAt: (value) => findFraction(valueAt, value), slopeAt, logPriorAt: () => 0 }
}

const makeContinuous = (definition: Definition, use: Use, lower: number, upper: number): Scale => {
  const { dist, log, name, prior } = definition
  if (dist !== undefined) return makeQuantile(name, dist, lower, upper)
  const plain = log ? makeLogarithmic(lower, upper) : makeLinear(lower, upper)
  if (prior === undefined || use === "search") return plain
  const stretch = cutPrior(definition, prior, lower, upper)
  if (use === "draw" || typeof prior === "function") return makeQuantile(name, stretch, lower, upper)
  // A density reaches further into the tails than fractions do, which counts where the data contradict the prior.
  return { ...plain, logPriorAt: (unit) => weighNormal(prior, log, plain.valueAt(unit)) }
}

/** The scale of a free parameter. Throws `InvalidInput`. */
export const makeScale = (definition: Definition, use: Use): Scale => {
  const { integer, lower, upper } = definition
  if (!integer) return makeContinuous(definition, use, lower, upper)
  // Half a step beyond each bound, so that the first and the last value get as much of the cube as the others.
  const scale = makeContinuous(definition, use, lower - 0.5, upper + 0.5)
  // Adding 0 turns the -0 of rounding into 0, which a file would show with its sign.
  return { ...scale, valueAt: (unit) => clamp(Math.round(scale.valueAt(unit)), lower, upper) + 0 }
}
