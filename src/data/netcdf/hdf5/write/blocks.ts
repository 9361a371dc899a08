import { dot } from "../../../../numerics/vectors.ts"
import { sizeOf, stridesOf } from "../../../array/dtype.ts"
import type { Slab } from "../../codec.ts"
import { spansOf } from "../pieces.ts"
import type { Place } from "../read/chunkIndex.ts"

/** Where cells lie among some bytes. */
export interface Stretch {
  readonly start: number
  /** From the first cell to the end of the last. */
  readonly size: number
  /** In bytes, along each axis. */
  readonly steps: ReadonlyArray<number>
}

/** The cells of a slab that lie in one piece. */
export interface Block {
  readonly place: Place
  readonly counts: ReadonlyArray<number>
  readonly inPiece: Stretch
  readonly inSlab: Stretch
}

/** Every place in a grid of these lengths, the last axis fastest. */
export function* placesIn(lengths: ReadonlyArray<number>): Generator<Place> {
  const strides = stridesOf(lengths)
  for (let index = 0, count = sizeOf(lengths); index < count; index++) {
    yield lengths.map((length, axis) => Math.floor(index / strides[axis]) % length)
  }
}

/** Cuts a slab at the ends of pieces. */
export function* cutIntoBlocks(slab: Slab, pieceShape: ReadonlyArray<number>, cellSize: number): Generator<Block> {
  const spans = slab.map((range, axis) => spansOf(range, pieceShape[axis], Infinity))
  const pieceStrides = stridesOf(pieceShape).map((stride) => stride * cellSize)
  const pieceSteps = pieceStrides.map((stride, axis) => stride * slab[axis].step)
  const slabSteps = stridesOf(slab.map(({ count }) => count)).map((stride) => stride * cellSize)
  for (const which of placesIn(spans.map(({ length }) => length))) {
    const block = which.map((at, axis) => spans[axis][at])
    const lasts = block.map(({ count }) => count - 1)
    const stretch = (start: number, steps: ReadonlyArray<number>): Stretch => (
      { start, size: dot(lasts, steps) + cellSize, steps }
    )
    yield {
      place: block.map(({ piece }) => piece),
      counts: block.map(({ count }) => count),
      inPiece: stretch(dot(block.map(({ from }) => from), pieceStrides), pieceSteps),
      inSlab: stretch(dot(block.map(({ to }) => to), slabSteps), slabSteps)
    }
  }
}

/** The cells that `shape` has and `old` has not, as slabs that do not overlap. */
export const slabsAdded = (old: ReadonlyArray<number>, shape: ReadonlyArray<number>): Array<Slab> =>
  shape
    .map((_, growing) =>
      shape.map((length, axis) => {
        const start = axis === growing ? old[axis] : 0
        return { start, count: (axis < growing ? old[axis] : length) - start, step: 1 }
      })
    )
    .filter((slab) => slab.every(({ count }) => count > 0))
