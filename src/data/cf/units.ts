import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import { numbersOf } from "../array/convert.ts"
import { isText } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { convertTimes, parseTimeUnits, type TimeUnits } from "../time/index.ts"
import { converterOf } from "../units/index.ts"
import { STORAGE, textIn } from "./attributes.ts"
import { elementwise } from "./data.ts"
import { decimalsOf } from "./numbers.ts"
import { changeData, float64, identityOf, type Part } from "./Part.ts"

/** Throws `InvalidInput` for times that cannot be told as dates. */
export const timeUnitsOf = (attributes: Attributes): TimeUnits | undefined => {
  const [units, calendar] = [textIn(attributes, "units") ?? "", textIn(attributes, "calendar")]
  const timeUnits = parseTimeUnits(units, calendar)
  if (timeUnits !== undefined && calendar === undefined && Object.hasOwn(attributes, "month_lengths")) {
    refuse("A calendar that month_lengths defines has no dates here. Select by number.")
  }
  return timeUnits
}

const conversionOf = (part: Part, to: string): (values: Float64Array) => Float64Array => {
  const from = textIn(part.attributes, "units") ??
    refuse(`${identityOf(part)} has no units to convert from. Give it some with overrideUnits.`)
  const times = timeUnitsOf(part.attributes)
  if (times !== undefined) {
    const target = parseTimeUnits(to, times.calendar) ?? refuse(`"${from}" are dates, but "${to}" are not.`)
    return (values) => convertTimes(values, times, target)
  }
  const { offset, scale } = converterOf(from, to)
  return (values) => values.map((value) => value * scale + offset)
}

export const isConvertible = (part: Part, to: string): boolean =>
  Either.isRight(attempt(() => conversionOf(part, to), InvalidInput))

/** Bounds take their units and calendar from their coordinate, unless they have their own. */
export const boundsOf = ({ attributes, bounds }: Part): Part | undefined => {
  const inherited = Object.entries(attributes).filter(([name]) => name === "units" || name === "calendar")
  return bounds && { ...bounds, attributes: { ...Object.fromEntries(inherited), ...bounds.attributes } }
}

/** With these attributes, and bounds that follow them. */
export const relabel = (part: Part, labels: Attributes): Part => ({
  ...part,
  attributes: { ...part.attributes, ...labels },
  bounds: part.bounds && { ...part.bounds, attributes: without(part.bounds.attributes, Object.keys(labels)) }
})

/** `isCoordinate` converts float32 values as the decimals that they stand for, so that selections still find them. */
export const convertPart = (part: Part, units: string, isCoordinate: boolean): Part => {
  if (units === textIn(part.attributes, "units")) return part
  if (isText(part.data.dtype) || part.data.dtype === "char") refuse(`${identityOf(part)} is text, which has no units.`)
  const convert = conversionOf(part, units)
  const converted = (array: NdArray): NdArray =>
    float64(array.shape, convert((isCoordinate ? decimalsOf : numbersOf)(array)))
  const bounds = part.bounds && convertPart(boundsOf(part)!, units, true)
  return relabel(
    {
      ...changeData(part, (data) => elementwise(data, "float64", converted)),
      attributes: without(part.attributes, STORAGE),
      bounds: bounds && { ...bounds, attributes: without(bounds.attributes, ["calendar"]) }
    },
    { units }
  )
}
