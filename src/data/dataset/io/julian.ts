import { refuse } from "../../../core/errors/errors.ts"
import { without } from "../../../core/records.ts"
import { numbersOf } from "../../array/convert.ts"
import { isFloat, isInteger } from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"
import { typedLikeVariable } from "../../netcdf/packing.ts"
import { convertTimes, JD_CALENDAR, JD_UNITS, julianDates, parseTimeUnits, type TimeUnits } from "../../time/index.ts"
import { textIn } from "../attributeValues.ts"
import type { Attributes, Variable } from "../Dataset.ts"
import { about } from "../operation.ts"

const numpySteps: Readonly<Record<string, string>> = {
  W: "weeks",
  D: "days",
  h: "hours",
  m: "minutes",
  s: "seconds",
  ms: "milliseconds",
  us: "microseconds",
  ns: "nanoseconds"
}

const numpyUnits = (unit: string): TimeUnits | undefined =>
  Object.hasOwn(numpySteps, unit)
    ? parseTimeUnits(`${numpySteps[unit]} since 1970-01-01`, JD_CALENDAR)
    : refuse(`Dates in steps of "${unit}" have no Julian date. Save them in days or less.`)

/** Makes the function that puts a variable of this file in Julian dates, if it holds times. Both throw. */
export const julianIn = (all: ReadonlyMap<string, Variable>): (name: string, variable: Variable) => Variable => {
  // Bounds have the units and the calendar of their coordinate, which need not have been asked for.
  const coordinates = new Map<unknown, Attributes>()
  for (const [name, { attributes }] of all) {
    for (const bounds of [attributes.bounds, attributes.climatology]) {
      if (typeof bounds === "string") coordinates.set(name.slice(0, name.lastIndexOf("/") + 1) + bounds, attributes)
    }
  }
  return (name, variable) =>
    about(name, () => {
      const { attributes, data, dtype } = variable
      const labels = { ...coordinates.get(name), ...attributes }
      const units = textIn(labels, "units")
      const from = dtype === "datetime64"
        ? numpyUnits(data === undefined ? "D" : data.unit ?? "")
        : units !== undefined && (isFloat(dtype) || isInteger(dtype))
        ? parseTimeUnits(units, textIn(labels, "calendar"))
        : undefined
      if (from === undefined) return variable
      const dates = data && convertTimes(numbersOf(data), from, julianDates)
      return {
        ...variable,
        dtype: "float64",
        data: dates && new NdArray({ dtype: "float64", shape: data.shape, data: dates, missing: data.missing }),
        attributes: {
          ...without(attributes, [...typedLikeVariable, "actual_range"]),
          units: JD_UNITS,
          calendar: JD_CALENDAR
        }
      }
    })
}
