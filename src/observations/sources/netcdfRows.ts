import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { isText } from "../../data/array/dtype.ts"
import type { Coordinate } from "../../data/cf/Coordinate.ts"
import { readSelectedField } from "../../data/cf/fieldReader.ts"
import { decimalsOf } from "../../data/cf/numbers.ts"
import type { Space } from "../../data/cf/Space.ts"
import { timeUnitsOf } from "../../data/cf/units.ts"
import type { RejectRow, TimeAxis } from "../../data/time/TimeAxis.ts"
import { dateCounts, readNumericTimes } from "../../data/time/timeColumn.ts"
import { foldName } from "../Observations.ts"
import type { Rows, Tree } from "./Rows.ts"
import type { RowsReading, SeriesSource } from "./SeriesSource.ts"

const listCoordinates = (field: Space): Array<Coordinate> => Object.values(field.grid.coordinates)

const findCoordinate = (field: Space, name: unknown, option: string): Coordinate => {
  if (typeof name !== "string") return refuse(`For a netCDF variable, ${option} must be the name of a coordinate.`)
  const known = listCoordinates(field).flatMap(({ ncvar }) => ncvar ?? [])
  const coordinate = field.coord(name) ?? refuseUnknown(name, known, `the coordinates of ${field.ncvar}`)
  return coordinate.ndim <= 1 ? coordinate : refuse(`The coordinate ${name} has more than one dimension.`)
}

const findDates = (field: Space): Coordinate | undefined => {
  const dated = listCoordinates(field).filter(({ attributes, ndim }) => ndim <= 1 && timeUnitsOf(attributes))
  // A forecast's reference time is a scalar beside the time axis.
  const axes = dated.length > 1 ? dated.filter(({ ndim }) => ndim === 1) : dated
  if (axes.length === 1 || dated.length === 0) return axes[0]
  return refuse(`${field.ncvar} has the times ${dated.map(({ ncvar }) => ncvar).join(" and ")}. Set time to one.`)
}

/** Climate models often date a mean by the end of its cell, so that January's stands at 1 February. */
const isStampedAtEnd = ({ bounds, varray }: Coordinate): boolean => {
  const edges = bounds?.varray.toNumbers()
  const endsCell = (time: number, at: number): boolean => time === edges![2 * at + 1] && time > edges![2 * at]
  return edges !== undefined && varray.toNumbers().every(endsCell)
}

const readAxis = (time: Coordinate, source: SeriesSource, reject: RejectRow): TimeAxis => {
  const units = timeUnitsOf(time.attributes)
  if (units === undefined) return readNumericTimes(Array.from(decimalsOf(time.varray)), {}, reject)
  const stamp = source.stamp ?? (isStampedAtEnd(time) ? "end" : "start")
  return dateCounts(time.varray.toNumbers(), units, { ...source, stamp }, reject)
}

const readLabels = ({ dtype, varray }: Coordinate): Array<string> =>
  Array.from<unknown>(isText(dtype) ? varray.data : decimalsOf(varray)).map((label) => String(label).trim())

/** How far apart the values along a coordinate lie among the field's. */
const findStride = (field: Space, coordinate: Coordinate | undefined): number => {
  const axis = coordinate === undefined ? -1 : field.dims.indexOf(coordinate.dims[0])
  return axis < 0 ? 0 : field.shape.slice(axis + 1).reduce((product, length) => product * length, 1)
}

const splitField = (file: string, field: Space, values: Array<number>, source: SeriesSource): Tree<Rows> => {
  const { missing = [], name, site, time, variable } = source
  const named = name === undefined ? undefined : findCoordinate(field, name, "name")
  const along = named ?? (time === undefined ? findDates(field) : findCoordinate(field, time, "time"))
  const across = site === undefined ? undefined : findCoordinate(field, site, "site")
  const locate = (row: number): string => `index ${row}`
  const reject: RejectRow = (row, reason) => {
    throw new UnreadableContent({ file, reason: `${variable}, ${locate(row)}: ${reason}` })
  }
  const mask = (value: number): number => missing.includes(value) ? NaN : value
  if (along === undefined && across === undefined) return { values: values.map(mask), locate, reject }

  if (along === undefined) return refuse(`${variable} in ${file} has no dates. Set time, or name in place of site.`)
  const loose = field.dims.find((dim, axis) => field.shape[axis] > 1 && ![along.dims[0], across?.dims[0]].includes(dim))
  if (loose !== undefined) refuse(`${variable} in ${file} also varies along ${loose}. Set slice or site.`)
  if (across !== undefined && across.size > 1 && across.dims[0] === along.dims[0]) {
    refuse(`In ${file}, ${site} must have a dimension of its own to tell the series apart.`)
  }

  const keys = named === undefined ? { axis: readAxis(along, source, reject) } : { names: readLabels(named) }
  const stride = findStride(field, along)
  const readSite = (at: number): Rows => {
    const first = at * findStride(field, across)
    const series = Array.from({ length: along.size }, (_, row) => mask(values[first + row * stride]))
    return { ...keys, values: series, locate, reject }
  }
  if (across === undefined) return readSite(0)
  const sites = readLabels(across)
  if (new Set(sites.map(foldName)).size < sites.length) {
    throw new UnreadableContent({ file, reason: `two entries of ${site} have the same name` })
  }
  return new Map(sites.map((label, at) => [label, readSite(at)]))
}

/** The series of a netCDF variable, along its time axis. */
export const readNetcdfRows = (file: string, source: SeriesSource): RowsReading =>
  Effect.flatMap(
    readSelectedField(file, source.variable!, { slice: source.slice, units: source.units }),
    ({ field, values }) => checkedContent(() => splitField(file, field, values, source))
  )
