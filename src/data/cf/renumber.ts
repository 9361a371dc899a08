import { without } from "../../core/records.ts"
import { numbersOf } from "../array/convert.ts"
import { isInteger, sizeOf, stridesOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { STORAGE } from "./attributes.ts"
import { type Choice, type Choices, float64, type Part } from "./Part.ts"
import { type Counts, type Indexes, type Structure, structuresIn } from "./structures.ts"

// What a choice along one dimension means for the counts and indexes that point into it, so that each value keeps its
// station, shape or face.

/** What follows from a choice for one structure. */
interface Consequence {
  /** What to keep of another dimension. */
  readonly keeps?: readonly [dim: string, positions: Array<number>]
  /** Changes the structure's variable, after all choices were applied to it. */
  readonly revise?: (taken: Part) => Part
}

/** The owner of samples past the last count. */
const NO_OWNER = -1

/** With other whole numbers, in the old type if that holds them. NaN is missing. */
const withNumbers = (part: Part, numbers: Float64Array, shape = part.data.shape): Part => {
  const { dtype } = part.data
  const isNarrow = isInteger(dtype) && /8|16/.test(dtype)
  const data = float64(shape, numbers).astype(isNarrow && numbers.some((number) => number > 127) ? "int32" : dtype)
  // Connectivities keep their marker, which their readers look for.
  const stale = STORAGE.filter((name) => name !== "_FillValue" || !numbers.includes(NaN))
  return { ...part, data, pointer: part.pointer && data, attributes: without(part.attributes, stale) }
}

/** Where each row's stretch starts, and then where the last one ends. A missing count is 0. */
const startsOf = (counts: Float64Array): Array<number> => {
  const starts = [0]
  for (const count of counts) starts.push(starts.at(-1)! + Math.max(0, count || 0))
  return starts
}

const findOwner = (starts: ReadonlyArray<number>, position: number): number => {
  let [low, high] = [0, starts.length - 1]
  if (position >= starts[high]) return NO_OWNER
  while (high - low > 1) {
    const middle = (low + high) >>> 1
    if (starts[middle] <= position) low = middle
    else high = middle
  }
  return low
}

/** The consecutive positions that have one owner. A shape that is chosen twice in a row stays two shapes. */
const runsOf = (
  owners: Array<number>,
  startsAnew: (at: number) => boolean
): { rows: Array<number>; counts: Array<number> } => {
  const [rows, counts] = [[] as Array<number>, [] as Array<number>]
  owners.forEach((owner, at) => {
    if (owner === rows.at(-1) && !startsAnew(at)) counts[counts.length - 1]++
    else {
      rows.push(owner)
      counts.push(1)
    }
  })
  return { rows, counts }
}

/** Samples whose stations take turns have no counts. CF's indexed form holds them. */
const asIndexed = (part: Part, { rows, target }: Counts, owners: Array<number>): Part => {
  const numbers = Float64Array.from(owners, (owner) => owner === NO_OWNER ? NaN : owner)
  const attributes = { long_name: `index of ${rows}`, instance_dimension: rows }
  const namedLengths = new Map([[rows, part.data.shape[0]]])
  return withNumbers({ ...part, dims: [target], attributes, namedLengths }, numbers, [owners.length])
}

const recount = (counts: Counts, starts: Array<number>, { positions }: Choice): Consequence => {
  const owners = positions.map((position) => findOwner(starts, position))
  const runs = runsOf(owners, (at) => !counts.isRagged && positions[at] <= positions[at - 1])
  if (runs.rows.at(-1) === NO_OWNER) runs.rows.pop()
  const areAllOwned = !runs.rows.includes(NO_OWNER)
  if (counts.isRagged && areAllOwned && runs.rows.every((row, at) => at === 0 || row > runs.rows[at - 1])) {
    const numbers = new Float64Array(starts.length - 1)
    runs.rows.forEach((row, at) => numbers[row] = runs.counts[at])
    return { revise: (taken) => withNumbers(taken, numbers) }
  }
  if (!areAllOwned || counts.isRagged && new Set(runs.rows).size < runs.rows.length) {
    return { revise: (taken) => asIndexed(taken, counts, owners) }
  }
  const numbers = Float64Array.from(runs.counts.slice(0, runs.rows.length))
  return { keeps: [counts.rows, runs.rows], revise: (taken) => withNumbers(taken, numbers) }
}

const followCounts = (counts: Counts, part: Part, choices: Choices, lengths: Lengths): Consequence | undefined => {
  const [ofRows, ofTarget] = [choices.get(counts.rows), choices.get(counts.target)]
  if (ofRows === undefined && ofTarget === undefined) return undefined
  const starts = startsOf(numbersOf(part.data as NdArray))
  if (ofRows === undefined) return recount(counts, starts, ofTarget!)
  const end = lengths.get(counts.target) ?? 0
  const stretchOf = (row: number): Array<number> =>
    Array.from({ length: Math.min(end, starts[row + 1]) - starts[row] }, (_, at) => starts[row] + at)
  return { keeps: [counts.target, ofRows.positions.flatMap(stretchOf)] }
}

type Lengths = ReadonlyMap<string, number>

/** Makes the function from an old index to the new one, or to NaN. Numbers that are no index stay. */
const renumbererOf = ({ start, targets }: Indexes, choices: Choices, lengths: Lengths): (index: number) => number => {
  const oldShape = targets.map((dim) => lengths.get(dim) ?? 0)
  const newShape = targets.map((dim, axis) => choices.get(dim)?.positions.length ?? oldShape[axis])
  const [oldStrides, newStrides, size] = [stridesOf(oldShape), stridesOf(newShape), sizeOf(oldShape)]
  const places = targets.map((dim) =>
    choices.has(dim) ? new Map(choices.get(dim)!.positions.map((old, at) => [old, at])) : undefined
  )
  return (index) => {
    if (!(index >= start && index < start + size)) return index
    let renumbered = start
    for (let axis = 0; axis < targets.length; axis++) {
      const old = Math.floor((index - start) / oldStrides[axis]) % oldShape[axis]
      renumbered += (places[axis] === undefined ? old : places[axis]!.get(old) ?? NaN) * newStrides[axis]
    }
    return renumbered
  }
}

const followIndexes = (indexes: Indexes, part: Part, choices: Choices, lengths: Lengths): Consequence | undefined => {
  if (!indexes.targets.some((dim) => choices.has(dim))) return undefined
  const renumber = renumbererOf(indexes, choices, lengths)
  const revise = (taken: Part): Part => withNumbers(taken, numbersOf(taken.data as NdArray).map(renumber))
  if (!indexes.areNeeded) return { revise }
  const axis = part.dims.indexOf(indexes.rows)
  const [count, stride] = [part.data.shape[axis], stridesOf(part.data.shape)[axis]]
  const isWhole = Array<boolean>(count).fill(true)
  numbersOf(part.data as NdArray).forEach((index, at) => {
    if (!Number.isNaN(index) && Number.isNaN(renumber(index))) isWhole[Math.floor(at / stride) % count] = false
  })
  return { keeps: [indexes.rows, [...isWhole.keys()].filter((row) => isWhole[row])], revise }
}

const lengthsAmong = (parts: Iterable<Part>): Lengths =>
  new Map(
    [...parts].flatMap(({ data, dims, namedLengths = [] }) => [
      ...namedLengths,
      ...dims.map((dim, axis) => [dim, data.shape[axis]] as const)
    ])
  )

/**
 * The choices with all that follow from them, and by name the changes to make to `parts` once they are applied. The
 * dimensions of the field itself, `fixed`, change only as they were chosen.
 */
export const followChoices = (
  parts: ReadonlyMap<string, Part>,
  fixed: Lengths,
  given: Choices
): { readonly choices: Choices; readonly revisions: ReadonlyMap<string, (taken: Part) => Part> } => {
  const choices = new Map(given)
  const revisions = new Map<string, (taken: Part) => Part>()
  const lengths = new Map([...lengthsAmong(parts.values()), ...fixed])
  const waiting = new Set(structuresIn(parts).filter(({ name }) => parts.get(name)!.data instanceof NdArray))
  const follow = (structure: Structure): boolean => {
    const part = parts.get(structure.name)!
    const consequence = structure.kind === "counts"
      ? followCounts(structure, part, choices, lengths)
      : followIndexes(structure, part, choices, lengths)
    if (consequence === undefined) return false
    const { keeps, revise } = consequence
    if (keeps && !choices.has(keeps[0]) && !fixed.has(keeps[0])) choices.set(keeps[0], { positions: keeps[1] })
    if (revise) revisions.set(structure.name, revise)
    return waiting.delete(structure)
  }
  // One consequence may lead to the next: from shapes to nodes, and from nodes to the shapes' parts.
  while ([...waiting].some(follow));
  return { choices, revisions }
}
