import { refuse } from "../../core/errors/errors.ts"
import { own, without } from "../../core/records.ts"
import { isBig, isFloat } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { calendarOf, convertTimes, parseTimeUnits, type TimeUnits } from "../time/index.ts"
import { boundsAttributes, countsTime, storageAttributes, textIn } from "./attributeValues.ts"
import type { Dataset, Variable } from "./Dataset.ts"
import { convertExactly, findExactUnits, wouldRound } from "./exactTimes.ts"

/** One variable in each of the datasets that are merged. */
export type Parts = ReadonlyArray<Variable | undefined>

interface Units {
  readonly units: string | undefined
  readonly calendar: string | undefined
}

/** For each variable that holds bounds, its coordinate. */
const coordinatesOfBounds = (datasets: ReadonlyArray<Dataset>): Map<string, string> => {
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

/** The units of time of dataset `index`, and those that it is to get. Throws unless it can be converted. */
const parseBoth = (from: Units, to: Units, index: number): readonly [source: TimeUnits, target: TimeUnits] => {
  const [source, target] = [from, to].map(({ calendar, units }) => units ? parseTimeUnits(units, calendar) : undefined)
  if (source === undefined || target === undefined) {
    const found = from.units === undefined ? "no units" : `the units "${from.units}"`
    return refuse(`Dataset ${index} has ${found}, but another has "${to.units}". Give them the same units first.`)
  }
  if (source.calendar !== target.calendar) {
    refuse(`Dataset ${index} has the calendar ${source.calendar}, but another has ${target.calendar}.`)
  }
  return [source, target]
}

const converted = (part: Variable, source: TimeUnits, target: TimeUnits): Variable => {
  const data = part.data && new NdArray({
    dtype: "float64",
    shape: part.shape,
    data: convertTimes(part.data.astype("float64").data, source, target),
    missing: part.data.missing
  })
  return { ...part, dtype: "float64", data, attributes: without(part.attributes, storageAttributes) }
}

const convertedExactly = (part: Variable, units: TimeUnits, target: TimeUnits): Variable => {
  const data = part.data && convertExactly({ data: part.data, units }, target)
  return { ...part, dtype: "int64", data, attributes: without(part.attributes, storageAttributes) }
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

const isSame = (one: Units, other: Units): boolean =>
  one.units === other.units &&
  (one.calendar === other.calendar || calendarOf(one.calendar) === calendarOf(other.calendar))

/** A variable with the units of each of its parts, and those that all are to have. */
interface Plan {
  readonly parts: Parts
  readonly all: ReadonlyArray<Units | undefined>
  readonly target: Units | undefined
  /** Whether the parts that state their units have those of the target. */
  readonly agrees: boolean
}

const planUnits = (parts: Parts, coordinates: Parts | undefined): Plan => {
  const all = parts.map((part, index) => part && unitsOf(part, coordinates?.[index]))
  const stated = all.filter((units): units is Units => units?.units !== undefined)
  // Time bounds follow their coordinate even where the first dataset has only the coordinate.
  const leader = coordinates?.find((coordinate) => coordinate && countsTime(coordinate.attributes))
  const target = leader === undefined ? stated.at(0) : unitsOf(leader, undefined)
  return { parts, all, target, agrees: stated.every((units) => isSame(units, target!)) }
}

/** Whether 64-bit integers are to be converted, or are too long for the floats that they are to be joined with. */
const mayRound = ({ agrees, parts }: Plan): boolean => {
  const arrays = parts.flatMap((part) => part?.data ?? [])
  const integers = arrays.filter(({ dtype }) => isBig(dtype))
  if (!agrees) return integers.length > 0
  return arrays.some(({ dtype }) => isFloat(dtype)) &&
    integers.some((array) => array.toNumbers().some((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER))
}

/** The units in which a time and its bounds are exact integers, if converting them to doubles would round one. */
const findUnitsIfRounded = (family: ReadonlyArray<Plan>): TimeUnits | undefined => {
  const [{ target }] = family
  if (target?.units === undefined || !countsTime({ units: target.units }) || !family.some(mayRound)) return undefined

  const allTimes = family.flatMap(({ agrees, all, parts }) =>
    parts.flatMap((part, index) => {
      if (part?.data === undefined) return []
      const [units, first] = parseBoth(agrees ? target : all[index]!, target, index)
      return { data: part.data, units, first }
    })
  )
  return allTimes.some((times) => wouldRound(times, times.first))
    ? findExactUnits(allTimes, allTimes[0].first)
    : undefined
}

const withUnits = (part: Variable, units: string | undefined): Variable => {
  const stated = Object.hasOwn(part.attributes, "units") ? { units: units! } : undefined
  return { ...part, attributes: { ...without(part.attributes, ["actual_range"]), ...stated } }
}

/**
 * Makes the function that gives the parts of a variable in the units of the first. Times are converted, and other units
 * that differ are refused.
 */
export const inCommonUnits = (datasets: ReadonlyArray<Dataset>): (name: string) => Parts => {
  const coordinates = coordinatesOfBounds(datasets)
  const planFor = (name: string): Plan => {
    const coordinate = coordinates.get(name)
    return planUnits(partsOf(datasets, name), coordinate === undefined ? undefined : partsOf(datasets, coordinate))
  }
  /** A coordinate and then its bounds, which must end in the same units. */
  const listFamily = (name: string): Array<string> => {
    const head = coordinates.get(name) ?? name
    return [head, ...[...coordinates.keys()].filter((bounds) => coordinates.get(bounds) === head)]
  }
  return (name) => {
    const { agrees, all, parts, target } = planFor(name)
    if (target === undefined) return inFinestUnit(parts)
    const exact = findUnitsIfRounded(listFamily(name).map(planFor))
    if (agrees && exact === undefined) return parts
    return parts.map((part, index) => {
      if (part === undefined) return part
      const own = agrees ? target : all[index]!
      if (exact === undefined && isSame(own, target)) return withUnits(part, target.units)
      const [source, first] = parseBoth(own, target, index)
      return exact === undefined
        ? withUnits(converted(part, source, first), target.units)
        : withUnits(convertedExactly(part, source, exact), exact.units)
    })
  }
}
