import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { formatPlaceholder } from "../../model-files/template/formatSpec.ts"
import { numbersOf } from "../array/convert.ts"
import { isMissingAt, scalarAt } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import { formatDate, parseTimeUnits, type TimeUnits, toDate } from "../time/index.ts"

const epochMilliseconds = parseTimeUnits("milliseconds since 1970-01-01", "proleptic_gregorian")!

const nanoseconds: Readonly<Record<string, number>> = {
  W: 604_800e9,
  D: 86_400e9,
  h: 3600e9,
  m: 60e9,
  s: 1e9,
  ms: 1e6,
  us: 1e3,
  ns: 1,
  ps: 1e-3,
  fs: 1e-6,
  as: 1e-9
}

const toMilliseconds = (unit = ""): (count: number) => number => {
  const [, digits, name = ""] = /^(\d*)([a-zA-Z]+)$/.exec(unit) ?? []
  const multiple = Number(digits || 1)
  if (name === "Y" || name === "M") return (count) => Date.UTC(1970, count * multiple * (name === "Y" ? 12 : 1))
  const step = multiple * nanoseconds[name] || refuse(`"${unit}" is no unit of datetime64, such as "D" or "ms".`)
  return step < 1e6 ? (count) => count / (1e6 / step) : (count) => count * (step / 1e6)
}

/** Where the elements lie on an axis. `datetime64` is in milliseconds since 1970, as plotting libraries have it. */
export const positionsOf = (array: NdArray): Float64Array =>
  array.dtype === "datetime64" ? numbersOf(array).map(toMilliseconds(array.unit)) : numbersOf(array)

/** What `positionsOf` counts in. */
export const timeOf = (array: NdArray, time: TimeUnits | undefined): TimeUnits | undefined =>
  array.dtype === "datetime64" ? epochMilliseconds : time

/** A date to the second, or a number as C's `%g` writes it. A time that is no date, such as 1e36, shows as a number. */
export const valueText = (value: number, digits: number, time?: TimeUnits): string => {
  if (Number.isNaN(value)) return time === undefined ? "nan" : "NaT"
  if (!Number.isFinite(value)) return value > 0 ? "inf" : "-inf"
  const date = time && Either.getOrUndefined(attempt(() => toDate(value, time), InvalidInput))
  return date === undefined
    ? formatPlaceholder(value, `.${digits}g`)
    : formatDate({ ...date, second: Math.floor(date.second) }).replace("T", " ")
}

/** One element of a table of any type, without converting the others. */
export const cellText = (
  table: NdArray,
  place: { readonly row: number; readonly column: number } | undefined,
  digits: number,
  time?: TimeUnits
): string => {
  if (place === undefined) return valueText(NaN, digits, timeOf(table, time))
  const cell = table.slice(place.row, place.column)
  const value = scalarAt(cell, 0)
  if (isMissingAt(cell, 0)) return valueText(NaN, digits, timeOf(cell, time))
  if (typeof value === "string") return value
  if (typeof value !== "object") return valueText(positionsOf(cell)[0], digits, timeOf(cell, time))
  const [real, imaginary] = value!
  return `${valueText(real, digits)}${imaginary < 0 ? "-" : "+"}${valueText(Math.abs(imaginary), digits)}j`
}
