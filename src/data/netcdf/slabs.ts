import * as Effect from "effect/Effect"
import { refuse } from "../../core/errors/errors.ts"
import { own } from "../../core/records.ts"
import { allocate, type DType, sizeOf } from "../array/dtype.ts"
import { type Index, positionAt, type Positions, shapeOf } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import { gather } from "../array/rearrange.ts"
import type { Slab } from "./codec.ts"
import { requireKnown } from "./errors.ts"

// Codecs know rising, evenly spaced blocks only. This turns any selection into those.

/** A part of a variable: an index for each dimension in turn, or indices by the dimensions' names. */
export type Select = ReadonlyArray<Index> | Readonly<Record<string, Index>>

type Selection = ReadonlyArray<Positions>

/** Reading this many elements takes about as long as one more call. */
const ELEMENTS_PER_CALL = 4096
const FEW_CALLS = 8
/** The most elements that a copy, or a read across gaps, holds at once. */
const PIECE = 1 << 19

export const indicesOf = (select: Select | undefined, dimensions: ReadonlyArray<string>, of: string): Array<Index> => {
  if (select === undefined || Array.isArray(select)) return [...select as Array<Index> | undefined ?? []]
  if (typeof select !== "object" || select === null) refuse("select is a list of indices, or a record by dimension.")
  const names = dimensions.map((dimension) => dimension.slice(dimension.lastIndexOf("/") + 1))
  const byName = select as Record<string, Index>
  requireKnown(Object.keys(byName), [...dimensions, ...names], `the dimensions of ${of}`)
  return dimensions.map((dimension, axis) => own(byName, dimension) ?? own(byName, names[axis]))
}

const all = (count: number): Positions => ({ start: 0, step: 1, count })
const listed = (list: Array<number>): Positions => ({ start: list[0], step: 1, count: list.length, list })
const countsOf = (selection: Selection): Array<number> => selection.map(({ count }) => count)
const isWhole = ({ list, start, step }: Positions): boolean => list === undefined && start === 0 && step === 1

/** The distinct positions in rising order, and where each of the given ones is among them. */
const sorted = ({ count, list, start, step }: Positions): { rising: Positions; order: Positions } => {
  if (list === undefined) {
    if (step > 0 || count === 1) return { rising: { start, step: count === 1 ? 1 : step, count }, order: all(count) }
    return {
      rising: { start: start + (count - 1) * step, step: -step, count },
      order: { start: count - 1, step: -1, count }
    }
  }
  const distinct = [...new Set(list)].sort((a, b) => a - b)
  const ranks = new Map(distinct.map((position, rank) => [position, rank]))
  const order = list.map((position) => ranks.get(position)!)
  return { rising: listed(distinct), order: order.every((rank, at) => rank === at) ? all(count) : listed(order) }
}

/** Rising positions as evenly spaced runs. */
const runsOf = (positions: Positions): Array<Positions> => {
  const { list } = positions
  if (list === undefined) return [positions]
  const runs: Array<Positions> = []
  for (let from = 0, to = 1; from < list.length; from = to++) {
    const step = to < list.length ? list[to] - list[from] : 1
    while (to < list.length && list[to] - list[to - 1] === step) to++
    runs.push({ start: list[from], step, count: to - from })
  }
  return runs
}

const part = (positions: Positions, from: number, to: number): Positions =>
  positions.list === undefined
    ? { start: positionAt(positions, from), step: positions.step, count: to - from }
    : listed(positions.list.slice(from, to))

const readRising = <E>(
  read: (slab: Slab) => Effect.Effect<NdArray, E>,
  selection: Selection
): Effect.Effect<NdArray, E> => {
  const runs = selection.map(runsOf)
  const calls = sizeOf(runs.map(({ length }) => length))
  if (calls === 1) return read(runs.map(([run]) => run))
  const joined = (axis: number, parts: Selection): Effect.Effect<NdArray, E> =>
    Effect.map(
      Effect.forEach(parts, (positions) => readRising(read, selection.with(axis, positions))),
      (arrays) => NdArray.concatenate(arrays, axis)
    )
  const box = selection.map((positions) => {
    const { list, start } = positions
    return list === undefined ? positions : { start, step: 1, count: list.at(-1)! - start + 1 }
  })
  const size = sizeOf(countsOf(box))
  if (calls <= FEW_CALLS || size > calls * ELEMENTS_PER_CALL) {
    const axis = runs.findIndex(({ length }) => length > 1)
    return joined(axis, runs[axis])
  }
  if (size > PIECE) {
    const axis = selection.findIndex(({ count }) => count > 1)
    const { count } = selection[axis]
    return joined(axis, [part(selection[axis], 0, count >> 1), part(selection[axis], count >> 1, count)])
  }
  const within = selection.map(({ count, list, start }) => list ? listed(list.map((at) => at - start)) : all(count))
  return Effect.map(read(box), (array) => new NdArray(gather(array, within)))
}

export const readSelection = <E>(
  read: (slab: Slab) => Effect.Effect<NdArray, E>,
  selection: Selection,
  dtype: DType
): Effect.Effect<NdArray, E> => {
  const shape = shapeOf(selection)
  if (sizeOf(shape) === 0) return Effect.succeed(new NdArray({ dtype, shape, data: allocate(dtype, shape) }))
  const axes = selection.map(sorted)
  const order = axes.map((axis) => axis.order)
  return Effect.map(
    readRising(read, axes.map(({ rising }) => rising)),
    (array) => (order.every(isWhole) ? array : new NdArray(gather(array, order))).reshape(shape)
  )
}

/** The blocks that put `values` at the selection. Positions must be distinct. */
export function* blocksOf(selection: Selection, values: NdArray): Generator<readonly [Slab, NdArray]> {
  if (values.size === 0) return
  const axes = selection.map(sorted)
  const inverse = axes.map(({ order }) => {
    if (order.list === undefined) return order
    const list = Array<number>(order.count)
    order.list.forEach((rank, at) => list[rank] = at)
    return listed(list)
  })
  const shaped = values.reshape(countsOf(selection))
  const ordered = inverse.every(isWhole) ? shaped : new NdArray(gather(shaped, inverse))
  const runs = axes.map(({ rising }) => runsOf(rising))
  function* visit(slab: Selection, source: Selection): Generator<readonly [Slab, NdArray]> {
    if (slab.length === runs.length) {
      yield [slab, sizeOf(countsOf(slab)) === ordered.size ? ordered : new NdArray(gather(ordered, source))]
      return
    }
    let start = 0
    for (const run of runs[slab.length]) {
      yield* visit([...slab, run], [...source, { start, step: 1, count: run.count }])
      start += run.count
    }
  }
  yield* visit([], [])
}

/** Covers a variable with blocks of bounded size, which do not cut through its chunks. */
export function* piecesOf(shape: ReadonlyArray<number>, chunks?: ReadonlyArray<number>): Generator<Slab> {
  if (sizeOf(shape) === 0) return
  const lengths = shape.map((length, axis) => Math.min(length, chunks?.[axis] ?? 1))
  for (let axis = shape.length - 1; axis >= 0; axis--) {
    lengths[axis] = Math.min(shape[axis], lengths[axis] * Math.max(1, Math.floor(PIECE / sizeOf(lengths))))
  }
  function* visit(slab: Slab): Generator<Slab> {
    const axis = slab.length
    if (axis === shape.length) return yield slab
    for (let start = 0; start < shape[axis]; start += lengths[axis]) {
      yield* visit([...slab, { start, step: 1, count: Math.min(lengths[axis], shape[axis] - start) }])
    }
  }
  yield* visit([])
}

/** Cuts a selection into parts of bounded size. `within` is where a part lies among the selected values. */
export function* cutSelection(
  selection: Selection,
  chunks?: ReadonlyArray<number>
): Generator<{ readonly part: Selection; readonly within: Slab }> {
  for (const slab of piecesOf(countsOf(selection), chunks)) {
    yield {
      part: slab.map(({ count, start }, axis) => ({
        ...selection[axis],
        ...part(selection[axis], start, start + count)
      })),
      within: slab.filter((_, axis) => !selection[axis].dropsAxis)
    }
  }
}

export const rangesOf = (slab: Slab): Array<Index> => slab.map(({ count, start }) => ({ start, stop: start + count }))
