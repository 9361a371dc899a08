import { refuse } from "../../core/errors/errors.ts"
import type { Nested } from "../array/convert.ts"
import { isText, sizeOf, stridesOf } from "../array/dtype.ts"
import { type Index, type Positions, positionsOf, type Range, shapeOf } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import { gather } from "../array/rearrange.ts"
import { stringsToChars } from "./chars.ts"
import type { Slab } from "./codec.ts"
import { cellsOf } from "./markers.ts"
import { asStored, pack } from "./packing.ts"
import { meantType } from "./scaling.ts"
import type { Dimension, Variable } from "./schema.ts"
import { blocksOf, cutSelection, indicesOf, type Select } from "./slabs.ts"

/** Options of `write`. */
export interface WriteOptions {
  /** The part to set. By default all. An unlimited dimension grows as needed. */
  readonly select?: Select | undefined
  /** Stores the values as they are, without packing them or filling missing ones. */
  readonly raw?: boolean | undefined
}

/** A number or text for every cell, nested lists, a typed array or an `NdArray`. `null` and NaN are missing. */
export type Values = Nested | NdArray

const isOpenEnded = (index: Index): boolean =>
  index === null || index === undefined ||
  typeof index === "object" && !("length" in index) && index.stop === undefined && (index.step ?? 1) > 0

/** Along an unlimited dimension: negative indices count from its present end, and others may lie past it. */
const growingPositions = (index: Index, size: number, offered: number | undefined, axis: string): Positions => {
  if (isOpenEnded(index)) {
    const { step } = positionsOf(index, size, axis)
    const start = (index as Range | undefined)?.start ?? 0
    const from = start < 0 ? Math.max(0, size + start) : start
    return { start: from, step, count: offered ?? Math.max(0, Math.ceil((size - from) / step)) }
  }
  const fromEnd = <A>(at: A): A => typeof at === "number" && at < 0 && at >= -size ? at + size as A : at
  const reaching = (ends: ReadonlyArray<unknown>): number =>
    ends.some((end) => typeof end === "number" && end < 0)
      ? size
      : ends.reduce<number>((most, end) => Number.isSafeInteger(end) ? Math.max(most, Number(end) + 1) : most, size)
  if (typeof index === "number") return positionsOf(index, reaching([index]), axis)
  if (typeof index !== "object" || index === null) return positionsOf(index, size, axis)
  if ("length" in index) {
    const list = Array.from(index as ArrayLike<number>, fromEnd)
    return positionsOf(list, reaching(list), axis)
  }
  if ((index.step ?? 1) < 0) return positionsOf(index, reaching([index.start, index.stop]), axis)
  const range = { ...index, start: fromEnd(index.start), stop: fromEnd(index.stop) }
  return positionsOf(range, reaching([range.start, range.stop]), axis)
}

/** Whether the values are one for each cell. A flat list of the right length is. */
const fillsShape = (values: NdArray, shape: ReadonlyArray<number>): boolean => {
  const significant = (lengths: ReadonlyArray<number>): string => String(lengths.filter((length) => length !== 1))
  return values.size === sizeOf(shape) &&
    (values.shape.length === 1 || significant(values.shape) === significant(shape))
}

/** Repeats values over a shape, as numpy broadcasts. The result gives them for a part of it, or for all. */
const broadcast = (values: NdArray, shape: ReadonlyArray<number>): (part?: Slab) => NdArray => {
  const extra = shape.length - values.shape.length
  if (extra < 0 || values.shape.some((length, axis) => length !== 1 && length !== shape[axis + extra])) {
    refuse(`Values of shape [${values.shape}] do not fit a selection of shape [${shape}].`)
  }
  const own = stridesOf(values.shape)
  const strides = shape.map((_, axis) => axis < extra || values.shape[axis - extra] === 1 ? 0 : own[axis - extra])
  return (part = shape.map((count) => ({ start: 0, step: 1, count }))) => new NdArray(gather(values, part, strides))
}

/** Throws if a write would go to a cell twice. */
export const refuseRepeats = (selection: ReadonlyArray<Positions>, dimensions: ReadonlyArray<string>): void =>
  selection.forEach(({ list }, axis) => {
    if (list && new Set(list).size < list.length) refuse(`An index of ${dimensions[axis]} is given twice.`)
  })

/** HDF5 would store any integer in an enum, and ncdump then fails on the file. */
const checkMembers = (stored: NdArray, variable: Variable): void => {
  const { members } = variable
  if (members === undefined) return
  const allowed = new Set<unknown>([...Object.values(members), ...cellsOf(variable, "_FillValue")])
  const stray = (stored.data as Array<unknown>).find((value) => !allowed.has(value))
  if (stray === undefined) return
  const listed = Object.entries(members).map(([name, value]) => `${name} = ${value}`)
  refuse(`${stray} is no member of its enum type, which has ${listed.join(", ")}.`)
}

/** Where a write goes, and the values to store there. */
interface Assignment {
  readonly selection: Array<Positions>
  readonly stored: NdArray
}

/** The values keep the shape in which they were given. */
const prepare = (
  name: string,
  variable: Variable,
  dimensions: ReadonlyArray<Dimension>,
  values: Values,
  { raw, select }: WriteOptions
): Assignment => {
  if (values === undefined) refuse("There are no values. Use null to write missing ones.")
  if (variable.storage.noValue) refuse("It is an empty HDF5 dataset, which has no place for a value.")
  const indices = indicesOf(select, variable.dimensions, name)
  if (indices.length > dimensions.length) {
    refuse(`There are ${indices.length} indices for ${dimensions.length} dimensions.`)
  }
  const positionsAlong = (axis: number, offered?: number): Positions => {
    const [{ size, unlimited }, label] = [dimensions[axis], `dimension ${variable.dimensions[axis]}`]
    return unlimited ? growingPositions(indices[axis], size, offered, label) : positionsOf(indices[axis], size, label)
  }
  const kept = dimensions.flatMap((_, axis) => typeof indices[axis] === "number" ? [] : axis)
  const growing = kept.filter((axis) => dimensions[axis].unlimited && isOpenEnded(indices[axis]))

  const isExact = variable.dtype === "string" || variable.dtype.endsWith("int64") && !variable.attributes.scale_factor
  let given = values instanceof NdArray
    ? values
    : NdArray.from(values, { dtype: isExact && !variable.attributes.add_offset ? meantType(variable) : undefined })
  if (variable.dtype === "char" && isText(given.dtype)) {
    const last = dimensions.length - 1
    const areSingle = (given.data as Array<string>).every(({ length }) => length <= 1)
    if (kept.at(-1) !== last || areSingle && given.shape.length === kept.length) given = given.astype("char")
    else given = stringsToChars(given, growing.includes(last) ? undefined : positionsAlong(last).count)
  }

  // An open end of an unlimited dimension is where the values end.
  const offeredAlong = (axis: number): number | undefined => {
    if (!growing.includes(axis)) return undefined
    if (given.shape.length === kept.length) return given.shape[kept.indexOf(axis)]
    if (given.shape.length === 1 && growing.length === 1) {
      const records = given.size / sizeOf(kept.map((other) => other === axis ? 1 : positionsAlong(other).count))
      if (Number.isInteger(records) && records > 1) return records
    }
    return Math.max(1, positionsAlong(axis).count)
  }
  const selection = dimensions.map((_, axis) => positionsAlong(axis, offeredAlong(axis)))
  refuseRepeats(selection, variable.dimensions)
  const stored = raw ? asStored(given, variable.dtype) : pack(given, variable)
  checkMembers(stored, variable)
  return { selection, stored }
}

/** Where a write goes, and the values to store there in its shape. Throws. */
export const assignmentOf = (...request: Parameters<typeof prepare>): Assignment => {
  const { selection, stored } = prepare(...request)
  const shape = shapeOf(selection)
  return { selection, stored: fillsShape(stored, shape) ? stored.reshape(shape) : broadcast(stored, shape)() }
}

/** The same as blocks for a `Sink`. Values that broadcast are repeated block by block, so they take no memory. */
export const blocksToWrite = (...request: Parameters<typeof prepare>): Iterable<readonly [Slab, NdArray]> => {
  const { selection, stored } = prepare(...request)
  const shape = shapeOf(selection)
  if (fillsShape(stored, shape)) return blocksOf(selection, stored)
  const repeat = broadcast(stored, shape)
  const [, { storage }] = request
  return (function*() {
    for (const { part, within } of cutSelection(selection, storage.chunks)) yield* blocksOf(part, repeat(within))
  })()
}
