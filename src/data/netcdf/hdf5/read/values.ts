import * as Effect from "effect/Effect"
import { catching } from "../../../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../../../core/errors/errors.ts"
import { fresh } from "../../../../core/hooks/freshMemory.ts"
import { dot } from "../../../../numerics/vectors.ts"
import { checkShape, sizeOf, stridesOf } from "../../../array/dtype.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import type { CodecError, Slab } from "../../codec.ts"
import { copyBlock, fillWith, pieceShapeOf, spansOf } from "../pieces.ts"
import { findChunk, type Place } from "./chunkIndex.ts"
import { damaged, NONE } from "./Cursor.ts"
import type { Dataset } from "./dataset.ts"
import { decode } from "./datatype.ts"
import { unfilter } from "./filters.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"
import { Recent } from "./Recent.ts"

/** Of unpacked chunks of which a read took only a part, as the next read is likely to want the rest. */
const MOST_KEPT_BYTES = 1 << 24
/** Large chunks are unpacked side by side, which the platform does on other threads. */
const WORKERS = 3
/** Lets timers and an interruption in, where all is in memory. */
const PIECES_PER_TURN = 4096

const allocateResult = (counts: ReadonlyArray<number>, size: number): Uint8Array => {
  checkShape(counts)
  try {
    return fresh(new Uint8Array(sizeOf(counts) * size))
  } catch {
    return refuse(`An array of shape [${counts}] does not fit in memory. Read it in slices.`)
  }
}

/** Reads slabs of a file's datasets. `padding` is the element for cells past the end of the dataset. */
export const slabReader = (
  file: Hdf5File
): (dataset: Dataset, padding: Uint8Array, slab: Slab) => Effect.Effect<NdArray, CodecError> => {
  const unpacked = new Recent<number, Uint8Array>(MOST_KEPT_BYTES)

  /** `length` bytes of a piece from `offset` on, unless the piece was never written. */
  function* fetch(
    dataset: Dataset,
    pieceShape: ReadonlyArray<number>,
    place: Place,
    offset: number,
    length: number,
    isWantedAgain: boolean
  ): Reading<Uint8Array | undefined> {
    const { filters, layout, shape, type } = dataset
    if (layout.kind !== "chunked") {
      const start = dot(place.map((at, axis) => at * pieceShape[axis]), stridesOf(shape)) * type.size + offset
      if (layout.kind === "compact") return layout.bytes.subarray(start)
      return layout.address === NONE ? undefined : yield* file.bytes(layout.address + start, length)
    }
    const chunk = yield* findChunk(file, dataset, layout, place)
    if (chunk === undefined) return undefined
    const size = sizeOf(pieceShape) * type.size
    const isPlainEdge = layout.hasPlainEdges && place.some((at, axis) => (at + 1) * pieceShape[axis] > shape[axis])
    if (filters.length === 0 || isPlainEdge) {
      if (chunk.size !== size) damaged("a chunk has the wrong size")
      return yield* file.bytes(chunk.address + offset, length)
    }
    let bytes = unpacked.get(chunk.address)
    if (bytes?.length !== size) {
      bytes = yield* unfilter(yield* file.bytes(chunk.address, chunk.size), filters, chunk.skipped, size)
      if (isWantedAgain && size <= MOST_KEPT_BYTES) unpacked.set(chunk.address, bytes, size + 256)
    }
    return bytes.subarray(offset)
  }

  const plan = (dataset: Dataset, padding: Uint8Array, slab: Slab): Effect.Effect<NdArray, CodecError> => {
    const { fill, filters, shape, type } = dataset
    const counts = slab.map(({ count }) => count)
    const result = allocateResult(counts, type.size)
    const decoded = file.run(() => decode(file, type, counts, result))
    if (result.length === 0) return decoded
    if (slab.some(({ count, start, step }, axis) => start + (count - 1) * step >= shape[axis])) {
      fillWith(result, padding)
    }

    const pieceShape = pieceShapeOf(dataset)
    const spans = slab.map((range, axis) => spansOf(range, pieceShape[axis], shape[axis]))
    const pieceStrides = stridesOf(pieceShape).map((stride) => stride * type.size)
    const sourceSteps = pieceStrides.map((stride, axis) => stride * slab[axis].step)
    const targetSteps = stridesOf(counts).map((stride) => stride * type.size)
    const pieces = sizeOf(spans.map(({ length }) => length))
    const piecesPerStep = stridesOf(spans.map(({ length }) => length))
    const unwritten = fill ?? new Uint8Array(type.size)

    let next = 0
    function* work(): Reading<void> {
      while (next < pieces) {
        const index = next++
        const block = spans.map((along, axis) => along[Math.floor(index / piecesPerStep[axis]) % along.length])
        const lengths = block.map(({ count }) => count)
        const isPartial = block.some(({ count, piece }, axis) =>
          count < Math.min(pieceShape[axis], shape[axis] - piece * pieceShape[axis])
        )
        const source = yield* fetch(
          dataset,
          pieceShape,
          block.map(({ piece }) => piece),
          dot(block.map(({ from }) => from), pieceStrides),
          dot(lengths.map((count) => count - 1), sourceSteps) + type.size,
          isPartial
        )
        const target = result.subarray(dot(block.map(({ to }) => to), targetSteps))
        const steps = source === undefined ? sourceSteps.map(() => 0) : sourceSteps
        copyBlock(source ?? unwritten, steps, target, targetSteps, lengths, type.size)
        if (index % PIECES_PER_TURN === PIECES_PER_TURN - 1) yield Effect.yieldNow()
      }
    }
    // A slice that is small beside its chunks gets one worker, so that its memory stays small too.
    const affordable = Math.floor(result.length / (4 * sizeOf(pieceShape) * type.size))
    const workers = filters.length === 0 ? 1 : Math.max(1, Math.min(WORKERS, affordable))
    const concurrency = workers === 1 ? undefined : workers
    return Effect.zipRight(Effect.replicateEffect(file.run(work), workers, { concurrency, discard: true }), decoded)
  }

  return (dataset, padding, slab) => Effect.flatten(catching(InvalidInput)(() => plan(dataset, padding, slab)))
}
