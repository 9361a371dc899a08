import { refuse } from "../../core/errors/errors.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { dropDims, identityOf, type Part } from "./Part.ts"
import { isAxis, Web } from "./Web.ts"

/** Everything of a field but its own variable. @unexported */
export interface GridParts {
  /** With those of length 1 that the data leaves out. */
  readonly dimensions: ReadonlyMap<string, number>
  readonly coordinates: ReadonlyArray<Part>
  /** All else that these need: what attributes name, and the coordinates, counts and indexes of their dimensions. */
  readonly related: ReadonlyArray<Part>
  /** Those of `related` that are coordinates of the stations of ragged data, or of the grid of gathered data. */
  readonly outerCoordinates?: ReadonlyArray<string>
  readonly globalAttributes: Attributes
}

/** A field without its methods. */
export interface Field {
  readonly part: Part
  readonly gridParts: GridParts
}

/** How to look for a coordinate. */
export interface CoordOptions {
  /** Takes only the whole `standard_name`, or the netCDF name of a coordinate without one. */
  readonly exact?: boolean | undefined
  /** Looks among dimension coordinates only, or auxiliary and scalar ones. */
  readonly role?: "dim" | "aux" | undefined
}

export const roleOf = (part: Part): "dim" | "aux" => isAxis(part.ncvar, part) ? "dim" : "aux"

export const keyOf = ({ coordinates, dimensions }: GridParts, part: Part): string =>
  roleOf(part) === "dim"
    ? `dim${[...dimensions.keys()].indexOf(part.dims[0])}`
    : `aux${coordinates.filter((other) => roleOf(other) === "aux").indexOf(part)}`

/** Whole names win over abbreviations. Throws `InvalidInput` if the name fits several coordinates equally well. */
export const findCoordinate = (grid: GridParts, name: string, { exact, role }: CoordOptions = {}): Part | undefined => {
  const candidates = grid.coordinates.filter((part) => role === undefined || roleOf(part) === role)
  const tests: Array<(part: Part) => boolean | undefined> = [
    (part) => identityOf(part) === name && part.ncvar === name,
    (part) => identityOf(part) === name,
    (part) => part.ncvar === name || part.ncvar?.endsWith(`/${name}`),
    (part) => identityOf(part).startsWith(name) || part.ncvar?.startsWith(name),
    (part) => part.dims.length === 1 && part.dims[0] === name
  ]
  for (const test of exact || name === "" ? tests.slice(0, 2) : tests) {
    const found = candidates.filter(test)
    if (found.length === 1) return found[0]
    if (found.length > 1) {
      const names = found.map((part) =>
        part.ncvar === identityOf(part) ? part.ncvar : `${identityOf(part)} (${part.ncvar})`
      )
      refuse(`"${name}" could mean the coordinates ${names.join(" or ")}. Give one of these names.`)
    }
  }
  return undefined
}

/** The coordinates and the related variables. */
export const partsByName = ({ coordinates, related }: GridParts): Map<string, Part> =>
  new Map([...coordinates, ...related].map((part) => [part.ncvar!, part]))

/** Without the related variables that nothing needs any more. */
export const linkedTo = (field: Part, grid: GridParts): GridParts => {
  if (grid.related.length === 0) return grid
  const members = [...grid.coordinates.map(({ ncvar }) => ncvar!), ...grid.outerCoordinates ?? []]
  const needed = new Web(partsByName(grid)).follow(
    field.ncvar,
    { ...field, dims: [...grid.dimensions.keys()] },
    members
  )
  return { ...grid, related: grid.related.filter(({ ncvar }) => needed.has(ncvar!)) }
}

/** The grid of one of a field's related variables, before `linkedTo`. */
export const gridOfRelated = ({ gridParts: grid, part: field }: Field, part: Part): GridParts => {
  const others = [...grid.coordinates, ...grid.related, field].filter((other) => other !== part)
  const reached = new Web(partsByName(grid)).reach(part.dims)
  const isCoordinate = (other: Part): boolean =>
    (grid.coordinates.includes(other) || grid.outerCoordinates?.includes(other.ncvar!) || roleOf(other) === "dim") &&
    other !== field && other.dims.every((dim) => reached.has(dim))
  const isInner = (other: Part): boolean => isCoordinate(other) && other.dims.every((dim) => part.dims.includes(dim))
  const related = others.filter((other) => !isInner(other))
  return {
    dimensions: new Map(part.dims.map((dim, axis) => [dim, part.data.shape[axis]])),
    coordinates: others.filter(isInner),
    related,
    outerCoordinates: related.filter((other) => isCoordinate(other) && roleOf(other) === "aux").map(({ ncvar }) =>
      ncvar!
    ),
    globalAttributes: grid.globalAttributes
  }
}

/** A field's data has no dimension of length 1, except one where it would otherwise be a scalar. */
export const withoutUnitDims = (part: Part): Part => {
  const { shape } = part.data
  const kept = shape.every((length) => length === 1) ? 0 : -1
  return dropDims(part, (_, axis) => shape[axis] === 1 && axis !== kept)
}
