import { refuse } from "../core/errors/errors.ts"
import { refuseUnknown } from "../core/errors/nearestName.ts"
import { TIME_OPTIONS, type TimeOptions } from "../data/time/TimeAxis.ts"
import { checkTimeOptions } from "../data/time/timeColumn.ts"

/** Both ends belong to the period, and a date means all of its day, month or year. Numbers for other times. */
export interface ObservationPeriod {
  readonly from?: string | Date | number | undefined
  readonly to?: string | Date | number | undefined
}

/** The standard deviation of an error: `absolute + relative × |value|`, or `transformed` on a transform's scale. */
export type SigmaFormula =
  | { readonly absolute?: number | undefined; readonly relative?: number | undefined }
  | { readonly transformed: number }

/** @unexported */
const MATCHES = ["date", "exact", "interpolate", "dailyMean", "dailySum", "monthlyMean", "monthlySum"] as const

/**
 * How observations are used, wherever they come from. `from` and `to` give the period to calibrate on. `Numbers` and
 * `Texts` are the ways to give a value for each observation.
 */
export interface ObservationOptions<Numbers = ArrayLike<number>, Texts = ReadonlyArray<string>>
  extends ObservationPeriod, TimeOptions
{
  /** A period that is left out of the calibration, to check it on. */
  readonly validate?: ObservationPeriod | undefined
  /** Codes that mark a missing value. `[]` says that there are none, so that -999 is a measurement. */
  readonly missing?: ReadonlyArray<number | string> | undefined
  /** The standard deviation of the error, which divides the residual. */
  readonly sigma?: number | SigmaFormula | Numbers | undefined
  /** Multiplies the residual. An observation of weight 0 is a forecast: it is simulated, but never scored. */
  readonly weight?: number | Numbers | undefined
  /** By default the name of the series. */
  readonly group?: string | Texts | undefined
  /** By default `"date"` for dates without a time of day, and `"exact"` for other times. */
  readonly match?: (typeof MATCHES)[number] | undefined
  /** Compares the logarithms or the square roots. */
  readonly transform?: "log" | "sqrt" | undefined
  /** Added to both sides before the transform, so that a flow of 0 has a logarithm. */
  readonly shift?: number | undefined
  /** Allows several observations of one time. */
  readonly replicates?: boolean | undefined
  /** Leaves out 29 February, for a model whose years have 365 days. */
  readonly skipLeapDays?: boolean | undefined
}

/** The options, whichever way they give a value for each observation. */
export type AnyObservationOptions = ObservationOptions<object, object>

/** The keys of `ObservationOptions`. */
export const OBSERVATION_OPTIONS: ReadonlyArray<string> = [
  ...["from", "to", "validate", "missing", "sigma", "weight", "group", "match", "transform", "shift"],
  ...["replicates", "skipLeapDays", ...TIME_OPTIONS]
]

/** Whether it is an array or a typed array. */
export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value)

/** Whether it is an object of named fields. */
export const isRecord = (value: unknown): value is Readonly<Record<string, unknown>> =>
  typeof value === "object" && value !== null && !isList(value) && !(value instanceof Date)

/** Whether an option is given as `{ column }`. */
export const namesColumn = (option: unknown): boolean => isRecord(option) && "column" in option

/** Whether an option gives a value for each row, by a list or a column. */
export const isForEachRow = (option: unknown): boolean => isList(option) || namesColumn(option)

/** Whether it can multiply a residual. */
export const isWeight = (value: unknown): boolean => typeof value === "number" && value >= 0 && value < Infinity

/** Throws `UnknownName` unless the choice is among the known ones. */
export const checkChoice = (choice: unknown, known: ReadonlyArray<string>, what: string): void => {
  if (!known.includes(choice as string)) refuseUnknown(String(choice), known, what)
}

/** Throws `InvalidInput` unless it is a record, and `UnknownName` for a key that is not known. */
export const checkKeys = (options: unknown, known: ReadonlyArray<string>, what: string): void => {
  if (!isRecord(options)) return refuse(`${what[0].toUpperCase()}${what.slice(1)} must be a record.`)
  for (const key of Object.keys(options)) checkChoice(key, known, what)
}

/** Throws `InvalidInput` or `UnknownName` for options that fit no observations. */
export const checkObservationOptions = (options: AnyObservationOptions): void => {
  const { group = "", match, missing = [], shift, transform, validate = {}, weight = 1 } = options
  checkTimeOptions(options)
  checkKeys(validate, ["from", "to"], "the options of validate")
  if (match !== undefined) checkChoice(match, MATCHES, "the ways to match")
  if (transform !== undefined) checkChoice(transform, ["log", "sqrt"], "the transforms")
  if (!Array.isArray(missing)) refuse("missing must be a list, such as [-9999].")
  if (shift !== undefined && transform === undefined) refuse("shift has no effect without a transform.")
  if (shift !== undefined && !Number.isFinite(shift)) refuse(`shift must be a finite number, but is ${shift}.`)
  if (!isForEachRow(weight) && !isWeight(weight)) refuse(`weight must be finite and at least 0, but is ${weight}.`)
  if (!isForEachRow(group) && typeof group !== "string") refuse("group must be a name, { column } or a list.")
  for (const flag of ["replicates", "skipLeapDays"] as const) {
    if (typeof (options[flag] ?? false) !== "boolean") refuse(`${flag} must be true or false.`)
  }
}
