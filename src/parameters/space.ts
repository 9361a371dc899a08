import { refuse } from "../core/errors/errors.ts"
import { checkLength, type ParameterOptions, type Parameters, parametersOf } from "./parameters.ts"

/** A quantile function, or inverse CDF: the value below which the given fraction of the probability lies. */
export type Distribution = (fraction: number) => number

/** The parameters of a screening or a design. */
export interface SpaceOptions extends ParameterOptions {
  /**
   * A distribution for each parameter, or `null` for a uniform one between its bounds. With a distribution, `lower` and
   * `upper` are fractions of it, such as 0.01 and 0.99. `x0` is always in the model's units.
   */
  readonly dist?: ReadonlyArray<Distribution | null | undefined> | undefined
}

/** `SpaceOptions`, checked. `lower` and `upper` are in the model's units here, also with a distribution. */
export interface Space extends Parameters {
  /** Maps 0..1 into the bounds of a parameter. Throws `InvalidInput` if its distribution gives no number. */
  readonly valueAt: (index: number, unit: number) => number
}

const clamp = (value: number, low: number, high: number): number => Math.min(high, Math.max(low, value))

const between = (low: number, high: number, unit: number): number =>
  unit >= 1 ? high : clamp(low + unit * (high - low), low, high)

const quantileOf = (name: string, distribution: Distribution, fraction: number): number => {
  const value = distribution(fraction)
  if (Number.isFinite(value)) return value
  const remedy = Math.abs(value) === Infinity
    ? "Cut off its tails, for example with lower 0.001 and upper 0.999."
    : "It must give a number for every fraction from lower to upper."
  return refuse(`The distribution of ${name} is ${value} at the fraction ${fraction}. ${remedy}`)
}

const boundsOf = (name: string, distribution: Distribution, from: number, to: number): readonly [number, number] => {
  if (typeof distribution !== "function") refuse(`dist of ${name} must be a quantile function or null.`)
  if (from < 0 || to > 1) {
    refuse(`${name} has a distribution, so its lower and upper are fractions from 0 to 1, but are ${from} and ${to}.`)
  }
  const [low, middle, high] = [from, (from + to) / 2, to].map((fraction) => quantileOf(name, distribution, fraction))
  if (!(low <= middle && middle <= high)) {
    refuse(`The distribution of ${name} falls between ${from} and ${to}. Give its quantile function, not its density.`)
  }
  return [low, high]
}

/** Throws `InvalidInput` or `LengthMismatch`. */
export const spaceOf = (options: SpaceOptions): Space => {
  const given = parametersOf(options)
  const { names, x0 } = given
  if (options.dist !== undefined && !Array.isArray(options.dist)) refuse("dist must have an entry for each parameter.")
  checkLength("dist", options.dist, names.length)
  const dist = names.map((_, index) => options.dist?.[index] ?? undefined)
  const [lower, upper] = [given.lower.slice(), given.upper.slice()]
  names.forEach((name, index) => {
    if (dist[index] !== undefined) {
      ;[lower[index], upper[index]] = boundsOf(name, dist[index], lower[index], upper[index])
    }
    if (x0 !== undefined && !(x0[index] >= lower[index] && x0[index] <= upper[index])) {
      refuse(`x0 of ${name} is ${x0[index]}, outside its bounds ${lower[index]} and ${upper[index]}.`)
    }
  })
  const valueAt = (index: number, unit: number): number => {
    const place = between(given.lower[index], given.upper[index], unit)
    const distribution = dist[index]
    if (distribution === undefined) return place
    return clamp(quantileOf(names[index], distribution, place), lower[index], upper[index])
  }
  return { lower, upper, names, x0, free: given.free.filter((index) => lower[index] < upper[index]), valueAt }
}

/** The model's vector for a point of the unit cube, which has a coordinate for each free parameter. */
export const vectorAt = (space: Space, point: ArrayLike<number>): Array<number> => {
  const x = (space.x0 ?? space.lower).slice()
  space.free.forEach((index, axis) => x[index] = space.valueAt(index, point[axis]))
  return x
}
