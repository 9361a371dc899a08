import { getSlice, NdArray, setAxisLabel, type TimeUnits } from "effect-partialwrap/view"
import { type Field, type Source, textOf } from "./sources.ts"
import { dateText, numpyTimes, timeOf } from "./times.ts"
import type { Choice } from "./View.ts"

/** Numbers to draw, with NaN for the missing ones. */
export interface Series {
  readonly values: NdArray
  readonly label: string
  readonly units: string
  readonly time?: TimeUnits | undefined
}

const MOST_READ = 2 ** 27
const MOST_DRAWN = 2 ** 23

const checkSize = (sizes: ReadonlyArray<number>, limit: number, verb: string) => {
  const size = sizes.reduce((product, size) => product * size, 1)
  if (size > limit) {
    throw new Error(`This would ${verb} ${size} values, and the limit is ${limit}. Set a dimension to an index.`)
  }
}

/** Reads no more of the file than the choices need. */
export const readSeries = async (field: Field, choices: ReadonlyArray<Choice>): Promise<Series> => {
  checkSize(field.shape.filter((_, axis) => typeof choices[axis] !== "number"), MOST_READ, "read")
  checkSize(field.shape.filter((_, axis) => choices[axis] === "all"), MOST_DRAWN, "draw")
  const part = await field.read(choices.map((choice) => typeof choice === "number" ? choice : null))
  const numbers = (values: Array<number>) =>
    new NdArray({ dtype: "float64", shape: part.shape, data: Float64Array.from(values) })
  const dates = part.dtype === "datetime64" ? numpyTimes(part) : undefined
  const plain = dates
    ? numbers(dates.values)
    : ["bool", "timedelta64"].includes(part.dtype)
    ? numbers(part.toNumbers())
    : part
  // A spread or sum of dates is no date.
  const isDate = !choices.some((choice) => ["std", "var", "ptp", "sum"].includes(String(choice)))
  const time = isDate ? dates?.time ?? timeOf(field) : undefined
  const given = part.unit ?? textOf(field, "units")
  const units = choices.reduce<string>((units, choice) => choice === "var" && units ? `(${units})²` : units, given)
  const shown = !time ? units : /gregorian|standard/.test(time.calendar) ? "" : `${time.calendar} calendar`
  const { units: _, ...attributes } = field.attributes
  const label = setAxisLabel({ attributes: shown ? { ...attributes, units: shown } : attributes }, field.name)
  return { values: getSlice(choices.filter((choice) => typeof choice !== "number"), plain), label, units, time }
}

/** The positions along a dimension: the values of the variable `against`, or else its indices. */
export const readAxis = async (source: Source, field: Field, axis: number, against: string): Promise<Series> => {
  const coordinate = source.fields.get(against)
  if (coordinate !== undefined) return readSeries(coordinate, ["all"])
  const data = Float64Array.from({ length: field.shape[axis] }, (_, index) => index)
  const values = new NdArray({ dtype: "float64", shape: [data.length], data })
  return { values, label: `${field.dimensions[axis]} (index)`, units: "" }
}

/** A single value with its units, or as a date. */
export const valueText = ({ time, units, values }: Series): string => {
  const [value] = values.toNumbers()
  if (Number.isNaN(value)) return "missing"
  if (time) return dateText(value, time)
  return `${Number.isInteger(value) ? value : Number(value.toPrecision(7))} ${
    units.replace(/^degrees?_([ne]).*/i, (_, side) => `°${side.toUpperCase()}`)
  }`.trim()
}

export const positionText = async (coordinate: Field | undefined, index: number): Promise<string> =>
  coordinate === undefined ? "" : valueText(await readSeries(coordinate, [index]))
