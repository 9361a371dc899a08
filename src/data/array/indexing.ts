import { LengthMismatch, refuse } from "../../core/errors/errors.ts"

/** Python's `start:stop:step`: `stop` is left out, negative ends count from the back, and ends are clamped. */
export interface Range {
  readonly start?: number | undefined
  readonly stop?: number | undefined
  readonly step?: number | undefined
}

/** A choice along one axis: one index, which drops the axis; a range; a list of indices; a mask; or `null` for all. */
export type Index = number | Range | ArrayLike<number> | ArrayLike<boolean> | null | undefined

/** An `Index` as positions: those of `list`, or else `count` of them from `start` in steps of `step`. */
export interface Positions {
  readonly start: number
  readonly step: number
  readonly count: number
  readonly list?: ReadonlyArray<number> | undefined
  readonly dropsAxis?: boolean | undefined
}

export const positionAt = ({ list, start, step }: Positions, at: number): number => list?.[at] ?? start + at * step

const positionOf = (index: unknown, length: number, axis: string): number =>
  typeof index === "number" && Number.isInteger(index) && index >= -length && index < length
    ? (index + length) % length
    : refuse(`${index} is no index of ${axis}, which has length ${length}.`)

const rangePositions = (range: Range, length: number, axis: string): Positions => {
  const { start, step = 1, stop, ...others } = range
  if (Object.keys(others).length > 0 || step === 0 || ![start ?? 0, stop ?? 0, step].every(Number.isInteger)) {
    refuse(`A range of ${axis} has whole numbers for start, stop and step, and a step that is not 0.`)
  }
  const [least, most] = step > 0 ? [0, length] : [-1, length - 1]
  const clamp = (end: number): number => Math.min(most, Math.max(least, end < 0 ? end + length : end))
  const from = start === undefined ? step > 0 ? least : most : clamp(start)
  const to = stop === undefined ? step > 0 ? most : least : clamp(stop)
  return { start: from, step, count: Math.max(0, Math.ceil((to - from) / step)) }
}

/** `axis` names the axis in errors. Throws `InvalidInput` or `LengthMismatch`. */
export const positionsOf = (index: Index, length: number, axis: string): Positions => {
  if (index === null || index === undefined) return { start: 0, step: 1, count: length }
  if (typeof index !== "object") return { start: positionOf(index, length, axis), step: 1, count: 1, dropsAxis: true }
  if (!("length" in index)) return rangePositions(index, length, axis)
  const entries = Array.from<number | boolean>(index)
  const isMask = entries.length > 0 && entries.every((entry) => typeof entry === "boolean")
  if (isMask && entries.length !== length) {
    throw new LengthMismatch({ what: "The mask", against: axis, expected: length, actual: entries.length })
  }
  const list = isMask
    ? entries.flatMap((on, at) => on ? at : [])
    : entries.map((entry) => positionOf(entry, length, axis))
  const [start = 0] = list
  return {
    start,
    step: 1,
    count: list.length,
    list: list.every((position, at) => position === start + at) ? undefined : list
  }
}

/** The positions along every axis. Axes past the last index are taken whole. */
export const selectionOf = (
  indices: ReadonlyArray<Index>,
  shape: ReadonlyArray<number>,
  axisNames?: ReadonlyArray<string>
): Array<Positions> => {
  if (indices.length > shape.length) refuse(`There are ${indices.length} indices for ${shape.length} dimensions.`)
  return shape.map((length, axis) => positionsOf(indices[axis], length, axisNames?.[axis] ?? `axis ${axis}`))
}

export const shapeOf = (selection: ReadonlyArray<Positions>): Array<number> =>
  selection.flatMap(({ count, dropsAxis }) => dropsAxis ? [] : count)
