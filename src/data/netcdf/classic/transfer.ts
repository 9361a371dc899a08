import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Fiber from "effect/Fiber"
import type { FileError, UnreadableContent } from "../../../core/errors/errors.ts"
import { readAt, writeAt } from "../../../core/files/handles.ts"
import { copyBlock } from "../../array/rearrange.ts"
import { reorder } from "./format.ts"
import { forEachRun, type Pattern, type Piece, piecesOf } from "./pieces.ts"

// Passing over a gap of this size costs about as much as another call. To write past one, it is read first.
const MOST_GAP_READ = 1 << 16
const MOST_GAP_WRITTEN = 1 << 14
/** A run is read straight into its target, and on a busy machine each call waits for a thread. */
const MOST_RUN_READ = 1 << 24

type Moving = Effect.Effect<void, FileError | UnreadableContent>

/** Moves cells of `width` bytes between a pattern in the file and adjacent bytes in this machine's order. */
export interface Transfer {
  readonly read: (pattern: Pattern, width: number, target: ArrayBufferView) => Moving
  /** One at a time, since it reads and writes back what lies in small gaps. */
  readonly write: (pattern: Pattern, width: number, source: ArrayBufferView) => Moving
}

/** An array may have more bytes than one view can. */
const bytesBetween = (data: ArrayBufferView, from: number, to: number): Uint8Array =>
  new Uint8Array(data.buffer, data.byteOffset + from, to - from)

/** Memory that is used again, and grows on demand. */
const scratch = (): (length: number) => Uint8Array => {
  let bytes = new Uint8Array(0)
  return (length) => (bytes.length < length ? bytes = new Uint8Array(length) : bytes).subarray(0, length)
}

/** Calls back with the start of each run among the piece's span, and among its bytes without gaps. */
const pairRuns = (piece: Piece, pair: (spread: number, packed: number) => void): void => {
  let runs = 0
  forEachRun({ ...piece, origin: 0 }, (start) => pair(start, piece.run * runs++))
}

/** Computes while a call is under way, so that swapping bytes adds no time. The call never outlives its caller. */
const during: (call: Moving, compute: () => void) => Moving = Effect.fnUntraced(function*(call, compute) {
  const fiber = yield* Effect.fork(call)
  yield* Effect.yieldNow()
  compute()
  yield* Fiber.join(fiber)
}, (both) => Effect.uninterruptible(both))

export const makeTransfer = (handle: File, file: string, size: number): Transfer => {
  const [gaps, ...buffers] = [scratch(), scratch(), scratch()]
  let end = size

  const read: Transfer["read"] = Effect.fnUntraced(function*(pattern, width, target) {
    const window = scratch()
    let [done, ordered] = [0, 0]
    const catchUp = (): void => void reorder(bytesBetween(target, ordered, ordered = done), width)
    for (const piece of piecesOf(pattern, MOST_GAP_READ, MOST_RUN_READ)) {
      const packed = bytesBetween(target, done, done + piece.length)
      const spread = piece.span === piece.length ? packed : window(piece.span)
      const call = readAt(handle, file, piece.origin, spread)
      yield* done - ordered >= MOST_GAP_READ ? during(call, catchUp) : call
      if (spread !== packed) pairRuns(piece, (from, to) => copyBlock(spread, from, packed, to, piece.run))
      done += piece.length
    }
    catchUp()
  })

  const writePiece: (piece: Piece, packed: Uint8Array) => Moving = Effect.fnUntraced(function*(piece, packed) {
    const spread = piece.span === piece.length ? packed : gaps(piece.span).fill(0)
    if (spread !== packed) {
      yield* readAt(handle, file, piece.origin, spread.subarray(0, Math.max(0, end - piece.origin)))
      pairRuns(piece, (to, from) => copyBlock(packed, from, spread, to, piece.run))
    }
    yield* writeAt(handle, file, piece.origin, spread)
    end = Math.max(end, piece.origin + piece.span)
  })

  const write: Transfer["write"] = Effect.fnUntraced(function*(pattern, width, source) {
    let [done, turn] = [0, 0]
    let waiting: Moving | undefined
    for (const piece of piecesOf(pattern, MOST_GAP_WRITTEN)) {
      const packed = buffers[turn++ % 2](piece.length)
      const prepare = (): void => void reorder(bytesBetween(source, done, done += piece.length), width, packed)
      if (waiting !== undefined && piece.length >= MOST_GAP_READ) yield* during(waiting, prepare)
      else yield* Effect.map(waiting ?? Effect.void, prepare)
      waiting = writePiece(piece, packed)
    }
    if (waiting !== undefined) yield* waiting
  })

  return { read, write }
}
