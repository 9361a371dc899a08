import { type GridParts, partsByName, roleOf } from "./Grid.ts"
import { wordsIn } from "./links.ts"
import { type Choices, dropDims, type Part, SWAPPED, swappedEnds, takeLengths, takePart } from "./Part.ts"
import { type Reference, referencesIn, renameReferences } from "./references.ts"
import { followChoices } from "./renumber.ts"
import { structuresIn } from "./structures.ts"

// A part of a field with its grid, in which all that attributes name is still true.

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
  const { choices, revisions } = followChoices(partsByName(grid), grid.dimensions, given)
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
  const parts = partsByName(grid)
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
