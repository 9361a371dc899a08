import { refuse } from "../core/errors/errors.ts"
import type { Distribution, NormalPrior } from "./Parameter.ts"

export const MOST_PARAMETERS = 10_000

/** A tied parameter's value is `factor` times that at the position `to`, which is not tied itself. */
export interface Tie {
  readonly to: number
  readonly factor: number
}

/** The part of a distribution between two of its fractions. */
export interface Stretch {
  readonly distribution: Distribution
  readonly from: number
  readonly to: number
}

/** One parameter, checked and in one form, whether it was given in a record or in lists. */
export interface Definition {
  readonly name: string
  readonly role: "free" | "held" | "tied"
  /** In the model's units. */
  readonly lower: number
  readonly upper: number
  /** Of a held parameter, its value. */
  readonly start: number | undefined
  readonly log: boolean
  readonly integer?: boolean
  readonly tie?: Tie
  readonly prior?: NormalPrior | Distribution | undefined
  /** From the list `dist`. Unlike a prior it is the parameter's scale in a search too. */
  readonly dist?: Stretch | undefined
  readonly unit?: string | undefined
  readonly group?: string | undefined
}

/** Throws `InvalidInput`. */
export const checkBounds = (name: string, lower: number, upper: number): void => {
  if (Number.isFinite(upper - lower) && lower <= upper) return
  refuse(`The bounds of ${name} must be finite and in order, but are ${lower} and ${upper}.`)
}

/** Throws `InvalidInput` unless the scale and the start fit the bounds. `option` is where the start was given. */
export const checkDefinition = ({ integer, log, lower, name, start, upper }: Definition, option: string): void => {
  if (log && lower <= 0) refuse(`${name} is logarithmic, so its bounds must be above 0.`)
  if (start === undefined) return
  if (!Number.isFinite(start)) refuse(`${option} of ${name} must be finite, but is ${start}.`)
  if (start < lower || start > upper) {
    refuse(`${option} of ${name} is ${start}, outside its bounds of ${lower} and ${upper}.`)
  }
  if (integer && !Number.isInteger(start)) refuse(`${option} of ${name} must be a whole number, but is ${start}.`)
}

/** Throws `InvalidInput` if the distribution gives no number. */
export const takeQuantile = (name: string, distribution: Distribution, fraction: number): number => {
  const value = distribution(fraction)
  if (Number.isFinite(value)) return value
  const remedy = Math.abs(value) === Infinity
    ? "Cut off its tails, for example with lower 0.001 and upper 0.999."
    : "It must give a number for every fraction from lower to upper."
  return refuse(`The distribution of ${name} is ${value} at the fraction ${fraction}. ${remedy}`)
}

/** The values at the ends of a stretch. Throws `InvalidInput` unless they rise. */
export const findEnds = (name: string, { distribution, from, to }: Stretch): { lower: number; upper: number } => {
  const lower = takeQuantile(name, distribution, from)
  const middle = takeQuantile(name, distribution, (from + to) / 2)
  const upper = takeQuantile(name, distribution, to)
  if (lower <= middle && middle <= upper) return { lower, upper }
  return refuse(
    `The distribution of ${name} falls between ${from} and ${to}. Give its quantile function, not its density.`
  )
}
