// The scale on which values are compared, and the size of their errors on it.
import { refuse } from "../core/errors/errors.ts"
import type { ValueTransform } from "./Observations.ts"
import { type AnyObservationOptions, checkKeys, isForEachRow, isRecord } from "./options.ts"
import type { Rows } from "./sources/Rows.ts"

/** The parts of a `SigmaFormula`. */
type Formula = Readonly<Partial<Record<"absolute" | "relative" | "transformed", number>>>

/** A value on the scale of the transform. It is not finite where the transform has no value. */
export const applyTransform = (value: number, { kind, shift }: ValueTransform): number => {
  if (kind === "none") return value
  return kind === "log" ? Math.log(value + shift) : Math.sqrt(value + shift)
}

/** The derivative, which carries a small error to the scale of the transform. */
const findSlope = (value: number, { kind, shift }: ValueTransform): number => {
  if (kind === "none") return 1
  return kind === "log" ? 1 / (value + shift) : 0.5 / Math.sqrt(value + shift)
}

/** Why a transform has no value for a number, and the remedy. */
export const explainTransform = (value: number, { kind, shift }: ValueTransform): string =>
  `${value}${shift === 0 ? "" : ` + ${shift}`} has no ${kind === "log" ? "logarithm" : "square root"}. ` +
  `Set shift to a small value, such as a hundredth of the mean, to add to both sides`

/** Rejects an observation that is infinite, or that the transform has no value for. */
export const checkValues = ({ reject, values }: Rows, transform: ValueTransform): void => {
  const row = values.findIndex((value) => !Number.isFinite(applyTransform(value, transform)))
  if (row < 0) return
  reject(row, Number.isFinite(values[row]) ? explainTransform(values[row], transform) : "the value is infinite")
}

/** The formula of the option `sigma`, unless it gives a value for each row. Throws `InvalidInput` or `UnknownName`. */
export const readSigmaFormula = ({ sigma, transform }: AnyObservationOptions): Formula | undefined => {
  if (sigma === undefined || isForEachRow(sigma)) return undefined
  if (typeof sigma === "number" && transform !== undefined) {
    refuse(
      `With a transform, sigma: ${sigma} has two meanings. Give { transformed: ${sigma} } for the error of the ` +
        `${transform}, { absolute: ${sigma} } for one in the unit of the data, or { relative: ${sigma} } for a share.`
    )
  }
  const formula: Formula = isRecord(sigma) ? sigma : { absolute: sigma as number }
  checkKeys(formula, ["absolute", "relative", "transformed", "column"], "the options of sigma")
  const sizes = Object.values(formula).filter((size) => size !== undefined)
  if (!sizes.every((size) => Number.isFinite(size) && size >= 0) || !sizes.some((size) => size > 0)) {
    refuse(`sigma must be finite and above 0, but is ${isRecord(sigma) ? JSON.stringify(sigma) : sigma}.`)
  }
  if (formula.transformed !== undefined && (transform === undefined || sizes.length > 1)) {
    refuse("sigma: { transformed } needs a transform, and takes neither absolute nor relative beside it.")
  }
  return formula
}

/** The standard deviation of each row's error, on the scale of the transform. */
export const findSigmas = (
  { reject, sigmas, values }: Rows,
  formula: Formula | undefined,
  transform: ValueTransform
): Array<number> | undefined => {
  if (formula === undefined && sigmas === undefined) return undefined
  const { absolute = 0, relative = 0, transformed } = formula ?? {}
  return values.map((value, row) => {
    if (transformed !== undefined) return transformed
    const sigma = sigmas?.[row] ?? absolute + relative * Math.abs(value)
    if (sigma === 0 && sigmas === undefined) {
      reject(row, "a relative sigma gives a value of 0 no error at all. Add a floor, as in { relative, absolute }")
    }
    if (!(sigma > 0 && sigma < Infinity)) reject(row, `sigma must be finite and above 0, but is ${sigma}`)
    const slope = findSlope(value, transform)
    if (slope === Infinity) reject(row, "an error has no size at the root of 0. Set shift, or sigma: { transformed }")
    return sigma * slope
  })
}
