import { refuse } from "../../core/errors/errors.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { linkedNames } from "./links.ts"
import { type Choices, dropDims, identityOf, type Part, SWAPPED, swappedEnds, takePart } from "./Part.ts"

/** Everything of a field but its own variable. @unexported */
export interface GridParts {
  /** With those of length 1 that the data leaves out. */
  readonly dimensions: ReadonlyMap<string, number>
  readonly coordinates: ReadonlyArray<Part>
  /** The variables that attributes name: cell measures, ancillary variables, grid mappings and formula terms. */
  readonly related: ReadonlyArray<Part>
  readonly globalAttributes: Attributes
}

/** How to look for a coordinate. */
export interface CoordOptions {
  /** Takes only the whole `standard_name`, or the netCDF name of a coordinate without one. */
  readonly exact?: boolean | undefined
  /** Looks among dimension coordinates only, or auxiliary and scalar ones. */
  readonly role?: "dim" | "aux" | undefined
}

export const roleOf = ({ dims, ncvar }: Part): "dim" | "aux" => dims.length === 1 && dims[0] === ncvar ? "dim" : "aux"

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

/** Without the related variables that no attribute names any more. */
export const linkedTo = (field: Part, grid: GridParts): GridParts => {
  if (grid.related.length === 0) return grid
  const namesIn = (part: Part | undefined): Array<string> =>
    part === undefined ? [] : [...linkedNames(part.attributes), ...namesIn(part.bounds)]
  const names = new Set([field, ...grid.coordinates].flatMap(namesIn))
  for (const name of names) {
    for (const more of namesIn(grid.related.find(({ ncvar }) => ncvar === name))) names.add(more)
  }
  return { ...grid, related: grid.related.filter(({ ncvar }) => names.has(ncvar!)) }
}

export const takeGrid = (grid: GridParts, choices: Choices): GridParts => {
  const swaps = grid.coordinates.flatMap((part) => {
    const ends = swappedEnds(part, choices)
    return ends === undefined ? [] : [[part.dims[0], ends]]
  })
  // The formula terms of bounds have the two ends of each cell too.
  const choicesFor = ({ dims }: Part): Choices => {
    const swap = swaps.find((pair) => pair.every((dim) => dims.includes(dim)))
    return swap === undefined ? choices : new Map(choices).set(swap[1], SWAPPED)
  }
  return {
    ...grid,
    dimensions: new Map([...grid.dimensions].map(([dim, size]) => [dim, choices.get(dim)?.positions.length ?? size])),
    coordinates: grid.coordinates.map((part) => takePart(part, choices)),
    related: grid.related.map((part) => takePart(part, choicesFor(part)))
  }
}

/** Without these dimensions of length 1, whose coordinates become scalars. */
export const squeezeGrid = (grid: GridParts, dims: ReadonlyArray<string>): GridParts => {
  const squeezed = (part: Part): Part => dropDims(part, (dim) => dims.includes(dim))
  return {
    ...grid,
    dimensions: new Map([...grid.dimensions].filter(([dim]) => !dims.includes(dim))),
    coordinates: grid.coordinates.map(squeezed),
    related: grid.related.map(squeezed)
  }
}

/** A field's data has no dimension of length 1, except one where it would otherwise be a scalar. */
export const withoutUnitDims = (part: Part): Part => {
  const { shape } = part.data
  const kept = shape.every((length) => length === 1) ? 0 : -1
  return dropDims(part, (_, axis) => shape[axis] === 1 && axis !== kept)
}
