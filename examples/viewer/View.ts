import type { DimMethod } from "effect-partialwrap/view"
import { baseName, coordinateOf, type Field, type Source, textOf } from "./sources.ts"
import { timeOf } from "./times.ts"

export type Choice = number | "all" | DimMethod
export type Kind = "line" | "heat map" | "map"

/** A variable of the file with this number, and a choice for each dimension. */
export interface Slice {
  readonly file: number
  readonly name: string
  readonly choices: ReadonlyArray<Choice>
}

export const COLOURS = ["Viridis", "Cividis", "RdBu", "YlGnBu", "Greys"] as const
export const LONGITUDES = ["as in the file", "-180 to 180", "0 to 360"] as const

/** All that a window shows. It is plain data, so that it can be sent to another. */
export interface View {
  readonly kind: Kind
  readonly main: Slice
  /** The line on the right axis. */
  readonly second?: Slice | undefined
  /** By dimension of `main`, the variable to draw it against, or "" for its index. */
  readonly against: ReadonlyArray<string>
  readonly swap?: boolean
  readonly flip?: boolean
  readonly colours?: typeof COLOURS[number]
  readonly longitudes?: typeof LONGITUDES[number]
  readonly lowest?: number | undefined
  readonly highest?: number | undefined
}

export const fieldOf = (sources: ReadonlyArray<Source>, { file, name }: Omit<Slice, "choices">): Field =>
  sources[file].fields.get(name)!

/** The dimensions that are set to all. */
export const freeAxes = ({ choices }: Slice): Array<number> =>
  choices.flatMap((choice, axis) => choice === "all" ? [axis] : [])

const angleTest = (name: RegExp, units: RegExp) => (field: Field | undefined): boolean =>
  field !== undefined && !textOf(field, "standard_name").startsWith("grid_")
  && (units.test(textOf(field, "units"))
    || (name.test(baseName(field.name)) && /^(deg.*)?$/i.test(textOf(field, "units"))))

const isLongitude = angleTest(/^lon(gitude)?s?$/i, /^degrees?[_ ]?e(ast)?$/i)
const isLatitude = angleTest(/^lat(itude)?s?$/i, /^degrees?[_ ]?n(orth)?$/i)

/** The variables that have one value for each position of a dimension. */
export const candidatesFor = (source: Source, field: Field, axis: number): Array<Field> =>
  [...source.fields.values()].filter(({ shape }) => shape.length === 1 && shape[0] === field.shape[axis])

/** Coordinate variables; or else, as in npz files, a longitude, latitude or time that fits one dimension only. */
export const defaultAgainst = (source: Source, field: Field): Array<string> =>
  field.shape.map((size, axis) => {
    const coordinate = coordinateOf(source, field, axis)
    if (coordinate !== undefined) return coordinate === field ? "" : coordinate.name
    const fitting = candidatesFor(source, field, axis).filter((other) =>
      other !== field && (other.dimensions[0] === field.dimensions[axis] || other.dimensions[0] === "dim_0")
      && (isLongitude(other) || isLatitude(other) || /^(time|date)s?$/i.test(other.name))
    )
    return fitting.length === 1 && field.shape.indexOf(size) === field.shape.lastIndexOf(size) ? fitting[0].name : ""
  })

/** The dimensions of latitude and longitude, if there are both. */
export const mapAxes = (source: Source, against: ReadonlyArray<string>): [number, number] | undefined => {
  const [lat, lon] = [isLatitude, isLongitude].map((is) => against.findIndex((name) => is(source.fields.get(name))))
  return lat < 0 || lon < 0 ? undefined : [lat, lon]
}

const longAxes = ({ shape }: Field) => shape.flatMap((size, axis) => size > 1 ? [axis] : [])

/** A map if there can be one, else a heat map of the last two dimensions, else a line: along time, if there is one. */
export const defaultView = (sources: ReadonlyArray<Source>, file: number, name: string, wanted?: Kind): View => {
  const source = sources[file]
  const field = fieldOf(sources, { file, name })
  const against = defaultAgainst(source, field)
  const long = longAxes(field)
  const geographic = mapAxes(source, against)
  const isMap = geographic?.every((axis) => long.includes(axis))
  const kind = wanted ?? (isMap ? "map" : long.length > 1 ? "heat map" : "line")
  const preferred = [...field.shape.keys()].filter((axis) => !long.includes(axis)).concat(long)
  const time = long.filter((axis) => {
    const coordinate = source.fields.get(against[axis])
    return coordinate && (timeOf(coordinate) || /^time$/i.test(baseName(coordinate.name)))
  })
  const free = kind === "line" ? [...preferred, ...time].slice(-1) : kind === "map" && geographic || preferred.slice(-2)
  return { kind, against, main: { file, name, choices: field.shape.map((_, axis) => free.includes(axis) ? "all" : 0) } }
}

/** The first of the variables with the most dimensions that are data, not coordinates or their bounds. */
export const firstName = (source: Source): string => {
  const fields = [...source.fields.values()]
  const helpers = new Set(
    fields.flatMap((field) => ["bounds", "coordinates"].flatMap((key) => textOf(field, key).split(/\s+/)))
  )
  const rank = (field: Field) => {
    const name = baseName(field.name)
    const isHelper = helpers.has(name) || field.dimensions[0] === name || isLongitude(field) || isLatitude(field)
      || /^(time|date|run)s?$|_(bnds|bounds)$|\.missing$/i.test(name)
    return field.shape.length === 0 ? 0 : isHelper ? 1 : 2 + longAxes(field).length
  }
  return fields.reduce((best, field) => rank(field) > rank(best) ? field : best).name
}

/** Takes over the choices of `model` on dimensions of the same name and length. */
export const alignedTo = (sources: ReadonlyArray<Source>, model: Slice, slice: Slice): Slice => {
  const [from, to] = [fieldOf(sources, model), fieldOf(sources, slice)]
  const choices = to.dimensions.map((dimension, axis) => {
    const at = from.dimensions.indexOf(dimension)
    return at >= 0 && from.shape[at] === to.shape[axis] ? model.choices[at] : 0
  })
  return freeAxes({ ...slice, choices }).length === freeAxes(slice).length ? { ...slice, choices } : slice
}

/** The kind of plot follows the dimensions that are set to all. */
export const withMain = (sources: ReadonlyArray<Source>, view: View, main: Slice): View => {
  const free = freeAxes(main)
  if (String(free) === String(freeAxes(view.main)) || free.length === 0 || free.length > 2) return { ...view, main }
  const isMap = mapAxes(sources[main.file], view.against)?.every((axis) => free.includes(axis))
  return { ...view, main, kind: free.length === 1 ? "line" : isMap ? "map" : "heat map" }
}
