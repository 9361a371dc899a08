// Parameters given as one list for each property, as Python's packages take them.
import { LengthMismatch, refuse } from "../core/errors/errors.ts"
import { wholeNumber } from "../core/errors/wholeNumber.ts"
import { checkBounds, checkDefinition, type Definition, findEnds, MOST_PARAMETERS, type Stretch } from "./Definition.ts"
import { includedIndices, type Mask } from "./mask.ts"
import type { Distribution } from "./Parameter.ts"

/** The parameters of a study as lists. Every list has an entry for each parameter of the model, held or not. */
export interface ParameterOptions {
  readonly lower: ArrayLike<number>
  readonly upper: ArrayLike<number>
  /** For results and plots, and for matching a model that knows its names. By default `x0`, `x1` and so on. */
  readonly names?: ReadonlyArray<string> | undefined
  /** The values of held parameters, and the start of a search. */
  readonly x0?: ArrayLike<number> | undefined
  /** `false` or 0 holds a parameter at `x0`. */
  readonly mask?: Mask | undefined
}

/** The parameters of a calibration as lists. */
export interface ScaledParameterOptions extends ParameterOptions {
  /** `true` for each parameter that is searched and drawn by its logarithm. Its bounds must be above 0. */
  readonly log?: ArrayLike<boolean> | undefined
  /**
   * A distribution for each parameter, or `null` for a uniform one between its bounds. With a distribution, `lower` and
   * `upper` are fractions of it, such as 0.01 and 0.99, and `log` has no effect. `x0` is always in the model's units.
   */
  readonly dist?: ReadonlyArray<Distribution | null | undefined> | undefined
}

/** The parameters of a screening or a design as lists, which are those of a calibration. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type -- a released name
export interface SpaceOptions extends ScaledParameterOptions {}

/** Throws `LengthMismatch` unless the list, if given, has an entry for each parameter. */
export const checkLength = (
  what: string,
  list: { readonly length: number } | undefined,
  expected: number,
  against = "lower"
): void => {
  if (list !== undefined && list.length !== expected) {
    throw new LengthMismatch({ what, against, expected, actual: list.length })
  }
}

const checkStretch = (name: string, distribution: Distribution, from: number, to: number): Stretch => {
  if (typeof distribution !== "function") refuse(`dist of ${name} must be a quantile function or null.`)
  if (from < 0 || to > 1) {
    refuse(`${name} has a distribution, so its lower and upper are fractions from 0 to 1, but are ${from} and ${to}.`)
  }
  return { distribution, from, to }
}

const defineEntry = (options: ScaledParameterOptions, index: number, name: string, isIncluded: boolean): Definition => {
  const given = { lower: options.lower[index], upper: options.upper[index] }
  checkBounds(name, given.lower, given.upper)
  const distribution = options.dist?.[index] ?? undefined
  const dist = distribution === undefined ? undefined : checkStretch(name, distribution, given.lower, given.upper)
  const { lower, upper } = dist === undefined ? given : findEnds(name, dist)
  const role = isIncluded && lower < upper ? "free" : "held"
  const x0 = options.x0 === undefined ? undefined : options.x0[index] ?? NaN
  const start = role === "held" ? x0 ?? lower : x0
  const log = dist === undefined && Boolean(options.log?.[index])
  const definition: Definition = { name, role, lower, upper, start, log, dist }
  checkDefinition(definition, "x0")
  return definition
}

/** Throws `InvalidInput` or `LengthMismatch`. */
export const defineLists = (options: ScaledParameterOptions): Array<Definition> => {
  if (options.lower === undefined || options.upper === undefined) refuse("Give parameters, or lower and upper bounds.")
  const count = wholeNumber("The number of parameters", options.lower.length, 1, MOST_PARAMETERS)
  if (options.dist !== undefined && !Array.isArray(options.dist)) refuse("dist must have an entry for each parameter.")
  for (const what of ["upper", "names", "x0", "log", "dist"] as const) checkLength(what, options[what], count)
  const names = options.names ?? Array.from({ length: count }, (_, index) => `x${index}`)
  if (new Set(names).size < count) refuse(`names has "${names.find((name, at) => names.indexOf(name) < at)}" twice.`)
  const included = new Set(includedIndices(options.mask ?? Array<boolean>(count).fill(true), count, "lower"))
  if (included.size < count && options.x0 === undefined) refuse("With mask, give x0 for the parameters that it holds.")
  return names.map((name, index) => defineEntry(options, index, name, included.has(index)))
}
