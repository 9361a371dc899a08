import { refuse } from "../core/errors/errors.ts"
import { checkLength, type ParameterOptions, parametersOf } from "./parameters.ts"

/** The parameters of a calibration. */
export interface ScaledParameterOptions extends ParameterOptions {
  /** `true` for each parameter that is searched by its logarithm. Its bounds must be above 0. */
  readonly log?: ArrayLike<boolean> | undefined
}

/** The parameters that vary, each scaled from 0 to 1. */
export type Point = ReadonlyArray<number>

/** The way between the unit cube, where all searches work, and the model's vectors. */
export interface Scaling {
  readonly names: ReadonlyArray<string>
  /** The position in the model's vector of each coordinate of a point. */
  readonly free: ReadonlyArray<number>
  /** Whether each parameter of the model is logarithmic. */
  readonly log: ReadonlyArray<boolean>
  /** `x0` as a point. */
  readonly start: Point | undefined
  /** The model's whole vector, never outside the bounds. */
  readonly vectorAt: (point: Point) => Array<number>
  /** The change of each free parameter with its coordinate. */
  readonly slopesAt: (point: Point) => Array<number>
}

/** Throws `InvalidInput` or `LengthMismatch`. */
export const scalingOf = (options: ScaledParameterOptions): Scaling => {
  const { free, lower, names, upper, x0 } = parametersOf(options)
  checkLength("log", options.log, lower.length)
  const log = lower.map((_, index) => Boolean(options.log?.[index]))
  names.forEach((name, index) => {
    if (log[index] && lower[index] <= 0) refuse(`${name} is logarithmic, so its bounds must be above 0.`)
    if (x0 === undefined || x0[index] >= lower[index] && x0[index] <= upper[index]) return
    refuse(`x0 of ${name} is ${x0[index]}, outside its bounds of ${lower[index]} and ${upper[index]}.`)
  })
  const scaled = (index: number, value: number): number => log[index] ? Math.log(value) : value
  const from = free.map((index) => scaled(index, lower[index]))
  const width = free.map((index, at) => scaled(index, upper[index]) - from[at])
  const start = x0 && free.map((index, at) => (scaled(index, x0[index]) - from[at]) / width[at])

  const valueAt = (unit: number, at: number): number => {
    const index = free[at]
    if (Number.isNaN(unit)) throw new Error(`The search proposed NaN for ${names[index]}, which is a bug.`)
    // Exactly, where rounding would otherwise move them.
    if (unit === start?.[at]) return x0![index]
    if (unit <= 0 || unit >= 1) return (unit <= 0 ? lower : upper)[index]
    const value = from[at] + unit * width[at]
    return Math.min(upper[index], Math.max(lower[index], log[index] ? Math.exp(value) : value))
  }
  const vectorAt = (point: Point): Array<number> => {
    const x = (x0 ?? lower).slice()
    point.forEach((unit, at) => x[free[at]] = valueAt(unit, at))
    return x
  }
  const slopesAt = (point: Point): Array<number> =>
    point.map((unit, at) => width[at] * (log[free[at]] ? valueAt(unit, at) : 1))
  return { names, free, log, start, vectorAt, slopesAt }
}
