import { refuse } from "../../core/errors/errors.ts"
import { commonDtype, convert } from "./convert.ts"
import { allocate, type ArrayParts, axisOf, type Cells, sizeOf, stridesOf, widthOf } from "./dtype.ts"
import { type Index, positionAt, type Positions, selectionOf, shapeOf } from "./indexing.ts"

/** From this length a block is copied faster by `set` than by a loop. */
const LONG_BLOCK = 32

export const copyBlock = (from: Cells, fromAt: number, to: Cells, toAt: number, length: number): void => {
  if (length >= LONG_BLOCK && ArrayBuffer.isView(from)) {
    const [source, target] = [from, to] as unknown as [Uint8Array, Uint8Array]
    target.set(source.subarray(fromAt, fromAt + length), toAt)
  } else for (let at = 0; at < length; at++) to[toAt + at] = from[fromAt + at]
}

const gatherCells = (
  from: Cells,
  to: Cells,
  selection: ReadonlyArray<Positions>,
  strides: ReadonlyArray<number>,
  width: number
): void => {
  if (to.length === 0) return
  // Trailing axes that lie in one piece are copied as blocks.
  let [axes, block, origin] = [selection.length, 1, 0]
  for (; axes > 0; axes--) {
    const { count, list, start, step } = selection[axes - 1]
    if (count > 1 && (list !== undefined || step * strides[axes - 1] !== block)) break
    origin += start * strides[axes - 1]
    block *= count
  }
  let written = 0
  const visit = (axis: number, offset: number): void => {
    const positions = selection[axis]
    for (let at = 0; at < positions.count; at++) {
      const next = offset + positionAt(positions, at) * strides[axis]
      if (axis + 1 < axes) visit(axis + 1, next)
      else if (block * width === 1) to[written++] = from[next]
      else copyBlock(from, next * width, to, (written++) * block * width, block * width)
    }
  }
  if (axes === 0) copyBlock(from, origin * width, to, 0, block * width)
  else visit(0, origin)
}

/** The elements at these positions. `strides` may be in any order of axes. */
export const gather = (
  array: ArrayParts,
  selection: ReadonlyArray<Positions>,
  strides = stridesOf(array.shape)
): ArrayParts => {
  const { dtype, unit } = array
  const shape = shapeOf(selection)
  const data = allocate(dtype, shape)
  gatherCells(array.data, data, selection, strides, widthOf(dtype))
  const missing = array.missing && new Uint8Array(sizeOf(shape))
  if (missing !== undefined) gatherCells(array.missing!, missing, selection, strides, 1)
  return { dtype, shape, data, missing, unit }
}

export const slice = (array: ArrayParts, indices: ReadonlyArray<Index>): ArrayParts =>
  gather(array, selectionOf(indices, array.shape))

export const transpose = (array: ArrayParts, axes?: ReadonlyArray<number>): ArrayParts => {
  const rank = array.shape.length
  const order = axes?.map((axis) => axisOf(axis, rank)) ?? array.shape.map((_, axis) => rank - 1 - axis)
  if (order.length !== rank || new Set(order).size !== rank) refuse(`[${axes}] must name each of ${rank} axes once.`)
  if (order.every((axis, at) => axis === at)) return array
  const strides = stridesOf(array.shape)
  return gather(
    array,
    order.map((axis) => ({ start: 0, step: 1, count: array.shape[axis] })),
    order.map((axis) => strides[axis])
  )
}

export const reshape = (array: ArrayParts, lengths: ReadonlyArray<number>): ArrayParts => {
  const size = sizeOf(array.shape)
  const open = lengths.indexOf(-1)
  const shape = lengths.map((length, axis) => axis === open ? -size / sizeOf(lengths) + 0 : length)
  if (sizeOf(shape) !== size || !shape.every(Number.isInteger)) {
    refuse(`An array of shape [${array.shape}] does not fit [${lengths}].`)
  }
  return { ...array, shape }
}

export const concatenate = (arrays: ReadonlyArray<ArrayParts>, along: number): ArrayParts => {
  if (arrays.length === 0) refuse("There are no arrays to join.")
  const [first] = arrays
  const axis = axisOf(along, first.shape.length)
  arrays.forEach(({ shape, unit }, index) => {
    if (
      shape.length !== first.shape.length ||
      shape.some((length, other) => other !== axis && length !== first.shape[other])
    ) {
      refuse(`Array ${index} has shape [${shape}], which cannot join [${first.shape}] along axis ${axis}.`)
    }
    if (unit !== first.unit) refuse(`Array ${index} counts in ${unit}, but the first in ${first.unit}.`)
  })
  const dtype = arrays.map((array) => array.dtype).reduce(commonDtype)
  const shape = first.shape.with(axis, arrays.reduce((length, array) => length + array.shape[axis], 0))
  const data = allocate(dtype, shape)
  const missing = arrays.some((array) => array.missing) ? new Uint8Array(sizeOf(shape)) : undefined
  const [rows, rowLength, width] = [sizeOf(shape.slice(0, axis)), sizeOf(shape.slice(axis)), widthOf(dtype)]
  let column = 0
  for (const part of arrays) {
    const array = convert(part, dtype)
    const length = sizeOf(array.shape.slice(axis))
    for (let row = 0; row < rows && length > 0; row++) {
      copyBlock(array.data, row * length * width, data, (row * rowLength + column) * width, length * width)
      if (array.missing) copyBlock(array.missing, row * length, missing!, row * rowLength + column, length)
    }
    column += length
  }
  return { dtype, shape, data, missing, unit: first.unit }
}
