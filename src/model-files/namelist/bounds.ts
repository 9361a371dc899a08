// A namelist holds no declarations, so the dimensions of its arrays are inferred from the indices that it uses.
import { isIndex, listPrefixes, pathOf, type Subscript } from "./designator.ts"
import { type Bounds, subscriptsOf } from "./placement.ts"
import { type Assignment, countValues, faultAt } from "./syntax.ts"

/** The lower bounds that the user gave, by path. */
export type StartIndices = ReadonlyMap<string, number>

const lowestIndex = (subscript: Subscript): number =>
  isIndex(subscript) ? subscript : Math.min(subscript.from ?? 1, subscript.to ?? 1)

/** By path, the first index of each dimension that the assignments show. Throws `UnreadableContent`. */
export const inferBounds = (
  assignments: ReadonlyArray<Assignment>,
  declared: StartIndices,
  text: string
): Map<string, Array<number>> => {
  const bounds = new Map<string, Array<number>>()
  for (const { parts, start } of assignments) {
    listPrefixes(parts).forEach((prefix, at) => {
      const lowest = parts[at].subscripts.map(lowestIndex)
      if (lowest.length === 0) return
      const before = bounds.get(prefix) ?? lowest.map(() => declared.get(prefix) ?? 1)
      if (before.length !== lowest.length) throw faultAt(text, start, `${prefix} had ${before.length} indices before`)
      bounds.set(prefix, before.map((bound, dimension) => Math.min(bound, lowest[dimension])))
    })
  }
  // A list without indices has one dimension, unless it spreads over an array of records, as `a%x = 1, 2` may.
  for (const assignment of assignments) {
    const { parts } = assignment
    const path = pathOf(parts)
    if (bounds.has(path) || (countValues(assignment) === 1 && !declared.has(path))) continue
    const spans = subscriptsOf(parts, listPrefixes(parts).map((prefix) => bounds.get(prefix) ?? []))
    if (spans.every(isIndex)) bounds.set(path, [declared.get(path) ?? 1])
  }
  return bounds
}

/** Refuses `x = 1, 2` beside `x(0) = 5`, since the array may start lower still. */
export const checkStartKnown = (
  { parts, start }: Assignment,
  bounds: Bounds,
  declared: StartIndices,
  text: string
): void => {
  listPrefixes(parts).forEach((prefix, at) => {
    subscriptsOf([parts[at]], [bounds[at]]).forEach((subscript, dimension) => {
      if (isIndex(subscript) || subscript.from !== undefined) return
      if (bounds[at][dimension] === (declared.get(prefix) ?? 1)) return
      throw faultAt(text, start, `the first index of ${prefix} is unknown. Give it as startIndex: { "${prefix}": … }`)
    })
  })
}
