import { refuse } from "../../core/errors/errors.ts"
import { own, without } from "../../core/records.ts"
import { NdArray } from "../array/NdArray.ts"
import { calendarOf, convertTimes, parseTimeUnits } from "../time/index.ts"
import { boundsAttributes, countsTime, storageAttributes, textIn } from "./attributeValues.ts"
import type { Dataset, Variable } from "./Dataset.ts"

/** One variable in each of the datasets that are merged. */
export type Parts = ReadonlyArray<Variable | undefined>

interface Units {
  readonly units: string | undefined
  readonly calendar: string | undefined
}

/** For each variable that holds bounds, its coordinate. */
export const coordinatesOfBounds = (datasets: ReadonlyArray<Dataset>): Map<string, string> => {
  const coordinates = new Map<string, string>()
  for (const { variables } of datasets) {
    for (const [name, { attributes }] of Object.entries(variables)) {
      for (const key of boundsAttributes) {
        const bounds = textIn(attributes, key)
        if (bounds !== undefined) coordinates.set(bounds, name)
      }
    }
  }
  return coordinates
}

export const partsOf = (datasets: ReadonlyArray<Dataset>, name: string): Parts =>
  datasets.map(({ variables }) => own(variables, name))

/** Bounds have the units and calendar of their coordinate, unless they state their own. */
const unitsOf = (variable: Variable | undefined, coordinate: Variable | undefined): Units => {
  const stated = (key: string): string | undefined =>
    (variable && textIn(variable.attributes, key)) ?? (coordinate && textIn(coordinate.attributes, key))
  return { units: stated("units"), calendar: stated("calendar") }
}

const converted = (part: Variable, from: Units, to: Units, index: number): Variable => {
  const [source, target] = [from, to].map(({ calendar, units }) => units ? parseTimeUnits(units, calendar) : undefined)
  if (source === undefined || target === undefined) {
    const found = from.units === undefined ? "no units" : `the units "${from.units}"`
    return refuse(`Dataset ${index} has ${found}, but another has "${to.units}". Give them the same units first.`)
  }
  if (source.calendar !== target.calendar) {
    refuse(`Dataset ${index} has the calendar ${source.calendar}, but another has ${target.calendar}.`)
  }
  const data = part.data && new NdArray({
    dtype: "float64",
    shape: part.shape,
    data: convertTimes(part.data.astype("float64").data, source, target),
    missing: part.data.missing
  })
  return { ...part, dtype: "float64", data, attributes: without(part.attributes, storageAttributes) }
}

/** numpy's units of fixed length, in nanoseconds. */
const nanoseconds = new Map(
  Object.entries({ W: 604_800e9, D: 86_400e9, h: 3600e9, m: 60e9, s: 1e9, ms: 1e6, us: 1e3, ns: 1 })
)

/** Brings `datetime64` and `timedelta64` arrays to the finest of their units. */
const inFinestUnit = (parts: Parts): Parts => {
  const units = [...new Set(parts.flatMap((part) => part?.data?.unit ?? []))]
  if (units.length < 2 || !units.every((unit) => nanoseconds.has(unit))) return parts
  const [unit] = units.sort((one, other) => nanoseconds.get(one)! - nanoseconds.get(other)!)
  return parts.map((part) => {
    if (part?.data?.unit === undefined) return part
    const factor = BigInt(nanoseconds.get(part.data.unit)! / nanoseconds.get(unit)!)
    const counts = (part.data.reshape([-1]).toList() as Array<bigint | null>).map((count) => count && count * factor)
    return { ...part, data: new NdArray({ ...NdArray.from(counts, { dtype: part.dtype, shape: part.shape }), unit }) }
  })
}

/** The parts in the units of the first. Times are converted, and other units that differ are refused. */
export const inCommonUnits = (parts: Parts, coordinates: Parts | undefined): Parts => {
  const all = parts.map((part, index) => part && unitsOf(part, coordinates?.[index]))
  const stated = all.filter((units): units is Units => units?.units !== undefined)
  if (stated.length === 0) return inFinestUnit(parts)
  // Time bounds follow their coordinate even where the first dataset has only the coordinate.
  const leader = coordinates?.find((coordinate) => coordinate && countsTime(coordinate.attributes))
  const target = leader === undefined ? stated[0] : unitsOf(leader, undefined)
  const isTarget = ({ calendar, units }: Units): boolean =>
    units === target.units && (calendar === target.calendar || calendarOf(calendar) === calendarOf(target.calendar))
  if (stated.every(isTarget)) return parts
  return parts.map((part, index) => {
    if (part === undefined) return part
    const { attributes, ...rest } = isTarget(all[index]!) ? part : converted(part, all[index]!, target, index)
    const units = Object.hasOwn(attributes, "units") ? { units: target.units! } : undefined
    return { ...rest, attributes: { ...without(attributes, ["actual_range"]), ...units } }
  })
}
