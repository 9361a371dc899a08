// Values are read and written piece by piece. A piece is a chunk, or some rows of a dataset that has no chunks.
import { stridesOf } from "../../array/dtype.ts"
import type { Slab } from "../codec.ts"
import type { Dataset } from "./read/dataset.ts"

/** The most bytes in a piece of contiguous values. */
const PIECE_BYTES = 1 << 20

/** The part of a slab that lies in one piece, along one axis. */
export interface Span {
  readonly piece: number
  /** The first index in the piece, and in the result. */
  readonly from: number
  readonly to: number
  readonly count: number
}

/** Cuts a range at the ends of pieces, and at `length`. */
export const spansOf = ({ count, start, step }: Slab[number], pieceLength: number, length: number): Array<Span> => {
  const spans: Array<Span> = []
  for (let to = 0; to < count && start + to * step < length; to += spans[spans.length - 1].count) {
    const index = start + to * step
    const piece = Math.floor(index / pieceLength)
    const end = Math.min((piece + 1) * pieceLength, length)
    spans.push({ piece, from: index % pieceLength, to, count: Math.min(count - to, Math.ceil((end - index) / step)) })
  }
  return spans
}

/** Contiguous values count as chunks of whole rows. */
export const pieceShapeOf = ({ layout, shape, type }: Dataset): ReadonlyArray<number> => {
  if (layout.kind === "chunked") return layout.chunks
  const strides = stridesOf(shape)
  return shape.map((length, axis) => Math.max(1, Math.min(length, Math.floor(PIECE_BYTES / type.size / strides[axis]))))
}

/** Copies a block of elements of `size` bytes. Steps are in bytes. */
export const copyBlock = (
  source: Uint8Array,
  sourceSteps: ReadonlyArray<number>,
  target: Uint8Array,
  targetSteps: ReadonlyArray<number>,
  counts: ReadonlyArray<number>,
  size: number
): void => {
  // The last axes are one run of bytes as far as they have no gaps on either side.
  let axes = counts.length
  let run = size
  while (axes > 0 && (counts[axes - 1] === 1 || sourceSteps[axes - 1] === run && targetSteps[axes - 1] === run)) {
    run *= counts[--axes]
  }
  const copy = (axis: number, from: number, to: number): void => {
    if (axis < axes) {
      for (let at = 0; at < counts[axis]; at++) {
        copy(axis + 1, from + at * sourceSteps[axis], to + at * targetSteps[axis])
      }
    } else if (run > 32) target.set(source.subarray(from, from + run), to)
    else for (let at = 0; at < run; at++) target[to + at] = source[from + at]
  }
  copy(0, 0, 0)
}

/** Repeats an element all over `bytes`. */
export const fillWith = (bytes: Uint8Array, element: Uint8Array): void => {
  bytes.set(element)
  for (let done = element.length; done < bytes.length; done *= 2) bytes.copyWithin(done, 0, done)
}
