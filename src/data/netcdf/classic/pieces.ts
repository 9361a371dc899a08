import { stridesOf } from "../../array/dtype.ts"
import type { Slab } from "../codec.ts"
import type { Placement } from "./header.ts"

/** `count` blocks that start `stride` apart. */
export interface Axis {
  readonly count: number
  readonly stride: number
}

/** Runs of `run` adjacent units, repeated along axes from `origin` on. The units are bytes or cells. */
export interface Pattern {
  readonly origin: number
  readonly run: number
  readonly axes: ReadonlyArray<Axis>
}

/** The most bytes of one call: few enough to be in the processor's cache when they are swapped. */
export const PIECE_BYTES = 1 << 20

/** Joins the last axes into the run, as far as they leave no gap. */
const compacted = (origin: number, unit: number, all: ReadonlyArray<Axis>): Pattern => {
  const axes = all.filter(({ count }) => count !== 1)
  let run = unit
  while (axes.at(-1)?.stride === run) run *= axes.pop()!.count
  return { origin, run, axes }
}

const patternOf = (slab: Slab, begin: number, unit: number, strides: ReadonlyArray<number>): Pattern =>
  compacted(
    slab.reduce((origin, { start }, axis) => origin + start * strides[axis], begin),
    unit,
    slab.map(({ count, step }, axis) => ({ count, stride: step * strides[axis] }))
  )

/** A slab as indices of the variable's cells. */
export const cellsOf = ({ lengths }: Placement, slab: Slab): Pattern => patternOf(slab, 0, 1, stridesOf(lengths))

/** A slab as positions in the file. */
export const positionsOf = ({ begin, isRecord, lengths, recordSize, width }: Placement, slab: Slab): Pattern =>
  patternOf(
    slab,
    begin,
    width,
    stridesOf(lengths).map((cells, axis) => isRecord && axis === 0 ? recordSize : cells * width)
  )

export const forEachRun = ({ axes, origin }: Pattern, visit: (start: number) => void): void => {
  const walk = (axis: number, from: number): void => {
    const { count, stride } = axes[axis]
    if (axis === axes.length - 1) { for (let at = 0; at < count; at++) visit(from + at * stride) }
    else for (let at = 0; at < count; at++) walk(axis + 1, from + at * stride)
  }
  if (axes.length === 0) visit(origin)
  else walk(0, origin)
}

/** A part of a pattern that one call covers. */
export interface Piece extends Pattern {
  /** The bytes from its first to its last, with gaps. */
  readonly span: number
  /** Its bytes without gaps. */
  readonly length: number
}

function* originsOf(origin: number, axes: ReadonlyArray<Axis>): Generator<number> {
  if (axes.length === 0) return yield origin
  const [{ count, stride }, ...rest] = axes
  for (let at = 0; at < count; at++) yield* originsOf(origin + at * stride, rest)
}

/**
 * Cuts a pattern of bytes into pieces of at most `PIECE_BYTES`, in order, that bridge gaps of up to `mostGap`. Longer
 * runs are cut into pieces of `mostRun`.
 */
export function* piecesOf({ axes, origin, run }: Pattern, mostGap: number, mostRun = PIECE_BYTES): Generator<Piece> {
  if (run === 0 || axes.some(({ count }) => count === 0)) return
  if (run > PIECE_BYTES) {
    for (const start of originsOf(origin, axes)) {
      for (let done = 0; done < run; done += mostRun) {
        const length = Math.min(mostRun, run - done)
        yield { origin: start + done, run: length, axes: [], span: length, length }
      }
    }
    return
  }
  // The axes from `inner` on fit one piece whole, and the one before them is taken `most` blocks at a time.
  let [inner, span, length] = [axes.length, run, run]
  const blocksOf = ({ stride }: Axis): number =>
    stride - span > mostGap ? 1 : Math.floor((PIECE_BYTES - span) / stride) + 1
  for (; inner > 0 && blocksOf(axes[inner - 1]) >= axes[inner - 1].count; inner--) {
    span += (axes[inner - 1].count - 1) * axes[inner - 1].stride
    length *= axes[inner - 1].count
  }
  if (inner === 0) return yield { origin, run, axes, span, length }
  const [{ count, stride }, most, whole] = [axes[inner - 1], blocksOf(axes[inner - 1]), axes.slice(inner)]
  for (const start of originsOf(origin, axes.slice(0, inner - 1))) {
    for (let done = 0; done < count; done += most) {
      const blocks = Math.min(most, count - done)
      yield {
        origin: start + done * stride,
        run,
        axes: [{ count: blocks, stride }, ...whole],
        span: span + (blocks - 1) * stride,
        length: length * blocks
      }
    }
  }
}
