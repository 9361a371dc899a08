import { without } from "../../core/records.ts"
import { numbersOf } from "../array/convert.ts"
import { sizeOf, stridesOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { spanOf } from "../netcdf/scaling.ts"
import type { NetcdfType } from "../netcdf/schema.ts"
import { STORAGE } from "./attributes.ts"
import { directionOf } from "./numbers.ts"
import { type Choice, type Choices, float64, type Part } from "./Part.ts"
import { type Counts, type Indexes, type Structure, structuresIn } from "./structures.ts"

// What a choice along one dimension means for the counts and indexes that point into it, so that each value keeps its
// station, shape or face.

/** What follows from a choice for one structure. */
interface Consequence {
  /** What to keep of another dimension. */
  readonly keeps?: readonly [dim: string, positions: Array<number>] | undefined
  /** Changes the structure's variable, after all choices were applied to it. */
  readonly revise?: (taken: Part) => Part
}

type Lengths = ReadonlyMap<string, number>

/** Consecutive samples of one station, or nodes of one shape. */
interface Run {
  readonly row: number
  count: number
}

/** The owner of samples past the last count. */
const NO_OWNER = -1

/** With other whole numbers, in the old type if that holds them. NaN is missing. */
const withNumbers = (part: Part, numbers: Float64Array, shape = part.data.shape): Part => {
  const { dtype } = part.data
  const [, most] = spanOf(dtype as NetcdfType)
  const data = float64(shape, numbers).astype(numbers.some((number) => number > most) ? "int32" : dtype)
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

const findRuns = (owners: ReadonlyArray<number>, startsAnew: (at: number) => boolean): Array<Run> => {
  const runs: Array<Run> = []
  owners.forEach((row, at) => {
    const last = runs.at(-1)
    if (last?.row === row && !startsAnew(at)) last.count++
    else runs.push({ row, count: 1 })
  })
  // CF allows unused samples at the end.
  return runs.at(-1)?.row === NO_OWNER ? runs.slice(0, -1) : runs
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
  // A shape that is chosen twice in a row stays two shapes.
  const runs = findRuns(owners, (at) => !counts.isRagged && positions[at] <= positions[at - 1])
  const rows = runs.map(({ row }) => row)
  const takeTurns = rows.includes(NO_OWNER) || counts.isRagged && new Set(rows).size < rows.length
  if (takeTurns) return { revise: (taken) => asIndexed(taken, counts, owners) }

  const keepsAllRows = counts.isRagged && directionOf(rows) > 0
  const numbers = new Float64Array(keepsAllRows ? starts.length - 1 : runs.length)
  runs.forEach(({ count, row }, at) => numbers[keepsAllRows ? row : at] = count)
  return { keeps: keepsAllRows ? undefined : [counts.rows, rows], revise: (taken) => withNumbers(taken, numbers) }
}

const followCounts = (counts: Counts, part: Part, choices: Choices, lengths: Lengths): Consequence => {
  const ofRows = choices.get(counts.rows)
  const starts = startsOf(numbersOf(part.data as NdArray))
  if (ofRows === undefined) return recount(counts, starts, choices.get(counts.target)!)
  const end = lengths.get(counts.target) ?? 0
  const stretchOf = (row: number): Array<number> =>
    Array.from({ length: Math.min(end, starts[row + 1]) - starts[row] }, (_, at) => starts[row] + at)
  return { keeps: [counts.target, ofRows.positions.flatMap(stretchOf)] }
}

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

const followIndexes = (indexes: Indexes, part: Part, choices: Choices, lengths: Lengths): Consequence => {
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
  const isTouched = (structure: Structure): boolean =>
    (structure.kind === "counts" ? [structure.rows, structure.target] : structure.targets).some((dim) =>
      choices.has(dim)
    )
  // One consequence may lead to the next: from shapes to nodes, and from nodes to the shapes' parts.
  for (let next = [...waiting].find(isTouched); next !== undefined; next = [...waiting].find(isTouched)) {
    waiting.delete(next)
    const part = parts.get(next.name)!
    const { keeps, revise } = next.kind === "counts"
      ? followCounts(next, part, choices, lengths)
      : followIndexes(next, part, choices, lengths)
    if (keeps && !choices.has(keeps[0]) && !fixed.has(keeps[0])) choices.set(keeps[0], { positions: keeps[1] })
    if (revise) revisions.set(next.name, revise)
  }
  return { choices, revisions }
}
