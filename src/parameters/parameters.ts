import { LengthMismatch, refuse } from "../core/errors/errors.ts"
import { wholeNumber } from "../core/errors/wholeNumber.ts"
import { includedIndices, type Mask } from "./mask.ts"

/** The parameters of a study. Every list has an entry for each parameter of the model, held or not. */
export interface ParameterOptions {
  readonly lower: ArrayLike<number>
  readonly upper: ArrayLike<number>
  /** For results and plots. By default `x0`, `x1` and so on. */
  readonly names?: ReadonlyArray<string> | undefined
  /** The values of held parameters, and the start of a search. */
  readonly x0?: ArrayLike<number> | undefined
  /** `false` or 0 holds a parameter at `x0`. */
  readonly mask?: Mask | undefined
}

/** `ParameterOptions`, checked and copied. */
export interface Parameters {
  readonly lower: ReadonlyArray<number>
  readonly upper: ReadonlyArray<number>
  readonly names: ReadonlyArray<string>
  readonly x0: ReadonlyArray<number> | undefined
  /** The positions of the parameters that vary: those that the mask includes, and whose bounds differ. */
  readonly free: ReadonlyArray<number>
}

export const MOST_PARAMETERS = 10_000

/** Throws `LengthMismatch` unless the list, if given, has an entry for each parameter. */
export const checkLength = (what: string, list: { readonly length: number } | undefined, expected: number): void => {
  if (list === undefined || list.length === expected) return
  throw new LengthMismatch({ what, against: "lower", expected, actual: list.length })
}

/** Throws `InvalidInput` or `LengthMismatch`. Whether `x0` lies within the bounds is left to the caller. */
export const parametersOf = (options: ParameterOptions): Parameters => {
  if (options.lower === undefined || options.upper === undefined) refuse("Give lower and upper bounds.")
  const count = wholeNumber("The number of parameters", options.lower.length, 1, MOST_PARAMETERS)
  for (const what of ["upper", "names", "x0"] as const) checkLength(what, options[what], count)
  const [lower, upper, x0] = [
    Array.from(options.lower),
    Array.from(options.upper),
    options.x0 && Array.from(options.x0)
  ]
  const names = options.names?.slice() ?? lower.map((_, index) => `x${index}`)
  if (new Set(names).size < count) refuse(`names has "${names.find((name, at) => names.indexOf(name) < at)}" twice.`)
  names.forEach((name, index) => {
    if (!(Number.isFinite(upper[index] - lower[index]) && lower[index] <= upper[index])) {
      refuse(`The bounds of ${name} must be finite and in order, but are ${lower[index]} and ${upper[index]}.`)
    }
    if (x0 !== undefined && !Number.isFinite(x0[index])) refuse(`x0 of ${name} must be finite, but is ${x0[index]}.`)
  })
  const included = includedIndices(options.mask ?? Array<boolean>(count).fill(true), count, "lower")
  if (included.length < count && x0 === undefined) refuse("With mask, give x0 for the parameters that it holds.")
  return { lower, upper, names, x0, free: included.filter((index) => lower[index] < upper[index]) }
}
