import { refuse } from "../../core/errors/errors.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { wordsIn } from "./links.ts"
import { type Choices, dropDims, identityOf, type Part, SWAPPED, swappedEnds, takeLengths, takePart } from "./Part.ts"
import { type Reference, referencesIn, renameReferences } from "./references.ts"
import { followChoices } from "./renumber.ts"
import { structuresIn } from "./structures.ts"
import { isAxis, Web } from "./Web.ts"

/** Everything of a field but its own variable. @unexported */
export interface GridParts {
  /** With those of length 1 that the data leaves out. */
  readonly dimensions: ReadonlyMap<string, number>
  readonly coordinates: ReadonlyArray<Part>
  /** All else that these need: what attributes name, and the coordinates, counts and indexes of their dimensions. */
  readonly related: ReadonlyArray<Part>
  /** Those of `related` that are coordinates of the stations of ragged data, or of the grid of gathered data. */
  readonly outerCoordinates: ReadonlyArray<string>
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

const byName = ({ coordinates, related }: GridParts): Map<string, Part> =>
  new Map([...coordinates, ...related].map((part) => [part.ncvar!, part]))

/** Without the related variables that nothing needs any more. */
export const linkedTo = (field: Part, grid: GridParts): GridParts => {
  if (grid.related.length === 0) return grid
  const members = [...grid.coordinates.map(({ ncvar }) => ncvar!), ...grid.outerCoordinates]
  const needed = new Web(byName(grid)).follow(field.ncvar, { ...field, dims: [...grid.dimensions.keys()] }, members)
  return { ...grid, related: grid.related.filter(({ ncvar }) => needed.has(ncvar!)) }
}

/** The grid of one of a field's related variables, before `linkedTo`. */
export const gridOfRelated = ({ gridParts: grid, part: field }: Field, part: Part): GridParts => {
  const others = [...grid.coordinates, ...grid.related, field].filter((other) => other !== part)
  const reached = new Web(byName(grid)).reach(part.dims)
  const isCoordinate = (other: Part): boolean =>
    (grid.coordinates.includes(other) || grid.outerCoordinates.includes(other.ncvar!) || roleOf(other) === "dim") &&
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

/** Whether the choices change a dimension whose coordinates are given only at tie points, which would no longer fit. */
const cutsTiePoints = (grid: GridParts, choices: Choices): boolean =>
  grid.related.some(({ attributes }) =>
    wordsIn(attributes, "tie_point_mapping").some((word) => {
      const dim = word.slice(0, -1)
      const positions = word.endsWith(":") ? choices.get(dim)?.positions : undefined
      return positions && (positions.length !== grid.dimensions.get(dim) || positions.some((old, at) => old !== at))
    })
  )

/** The dimensions of which nothing is left, such as the faces between two nodes, and the variables that have them. */
const findEmptied = (grid: GridParts, choices: Choices): Array<string | undefined> => {
  const dims = [...choices.keys()].filter((dim) =>
    !grid.dimensions.has(dim) && choices.get(dim)!.positions.length === 0
  )
  return [
    ...dims,
    ...grid.related.filter((part) => part.dims.some((dim) => dims.includes(dim))).map(({ ncvar }) => ncvar)
  ]
}

/** The chosen part of a field and of its grid. */
export const takeField = (field: Part, grid: GridParts, given: Choices): readonly [Part, GridParts] => {
  const { choices, revisions } = followChoices(byName(grid), grid.dimensions, given)
  const losesTiePoints = cutsTiePoints(grid, choices)
  const emptied = findEmptied(grid, choices)
  const unlessLost = ({ attribute, name }: Reference): string | undefined =>
    losesTiePoints && attribute === "coordinate_interpolation" || emptied.includes(name) ? undefined : name
  const take = (part: Part, chosen = choices): Part => {
    const taken = takePart(part, chosen)
    const revised = revisions.get(part.ncvar!)?.(taken) ?? taken
    if (!losesTiePoints && emptied.length === 0) return revised
    return { ...revised, attributes: renameReferences(revised.attributes, unlessLost) }
  }
  const swaps = grid.coordinates.flatMap((part) => {
    const ends = swappedEnds(part, choices)
    return ends === undefined ? [] : [[part.dims[0], ends]]
  })
  // The formula terms of bounds have the two ends of each cell too.
  const choicesFor = ({ dims }: Part): Choices => {
    const swap = swaps.find((pair) => pair.every((dim) => dims.includes(dim)))
    return swap === undefined ? choices : new Map(choices).set(swap[1], SWAPPED)
  }
  return [take(field), {
    ...grid,
    dimensions: takeLengths(grid.dimensions, choices),
    coordinates: grid.coordinates.map((part) => take(part)),
    related: grid.related.map((part) => take(part, choicesFor(part)))
  }]
}

/** The dimensions that attributes, counts or indexes speak of, and that no scalar could stand for. */
const findNeededDims = (field: Part, grid: GridParts): Set<string> => {
  const parts = byName(grid)
  const references = [field, ...parts.values()].flatMap(({ attributes }) => referencesIn(attributes))
  return new Set([
    ...references.filter(({ name, role }) => role === "dimension" || role === "axis" && !parts.has(name))
      .map(({ name }) => name),
    ...references.filter(({ attribute }) => attribute === "node_coordinates").flatMap(({ name }) =>
      parts.get(name)?.dims ?? []
    ),
    ...structuresIn(parts).map(({ rows }) => rows)
  ])
}

/** Without these dimensions of length 1, unless they are needed. Their coordinates become scalars. */
export const squeezeGrid = (field: Part, grid: GridParts, dims: ReadonlyArray<string>): GridParts => {
  const needed = findNeededDims(field, grid)
  const isGone = (dim: string): boolean => dims.includes(dim) && !needed.has(dim)
  const axes = grid.coordinates.filter((part) => roleOf(part) === "dim").map(({ ncvar }) => ncvar)
  const squeezeRelated = (part: Part): Part => {
    const scalars = part.dims.filter((dim) => isGone(dim) && axes.includes(dim))
    const coordinates = [...new Set([...wordsIn(part.attributes, "coordinates"), ...scalars])].join(" ")
    const attributes = scalars.length === 0 ? part.attributes : { ...part.attributes, coordinates }
    return { ...dropDims(part, isGone), attributes }
  }
  return {
    ...grid,
    dimensions: new Map([...grid.dimensions].filter(([dim]) => !isGone(dim))),
    coordinates: grid.coordinates.map((part) => dropDims(part, isGone)),
    related: grid.related.map(squeezeRelated)
  }
}

/** A field's data has no dimension of length 1, except one where it would otherwise be a scalar. */
export const withoutUnitDims = (part: Part): Part => {
  const { shape } = part.data
  const kept = shape.every((length) => length === 1) ? 0 : -1
  return dropDims(part, (_, axis) => shape[axis] === 1 && axis !== kept)
}
