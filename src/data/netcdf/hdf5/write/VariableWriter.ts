import * as Effect from "effect/Effect"
import { refuse } from "../../../../core/errors/errors.ts"
import { sizeOf, stridesOf } from "../../../array/dtype.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import type { Slab } from "../../codec.ts"
import { copyBlock } from "../pieces.ts"
import type { Place } from "../read/chunkIndex.ts"
import { NONE } from "../read/Cursor.ts"
import type { Dataset } from "../read/dataset.ts"
import type { Reading } from "../read/Hdf5File.ts"
import { Kind } from "../read/header.ts"
import type { DatasetNode } from "../read/objects.ts"
import { type Block, cutIntoBlocks, slabsAdded } from "./blocks.ts"
import { encodeCells, repeatCell } from "./cells.ts"
import type { HeaderEditor } from "./HeaderEditor.ts"
import { PieceWriter } from "./PieceWriter.ts"
import { chunkedStore, contiguousStore } from "./stores.ts"
import type { Workshop } from "./Workshop.ts"

/** Lets timers and an interruption in, where all is in memory. */
const BLOCKS_PER_TURN = 1024

type Content = NonNullable<DatasetNode["content"]>

/** A compact dataset has its values at the end of its layout message, after a field that gives their size. */
const compactValues = (header: HeaderEditor): Uint8Array => {
  const body = header.edit(Kind.layout)
  const [version, rank] = body
  return body.subarray(version < 3 ? 12 + 4 * rank : 4)
}

const lastsOf = (slab: Slab): Array<number> => slab.map(({ count, start, step }) => start + (count - 1) * step)

/** Writes slabs to a variable, and makes it longer. */
export class VariableWriter {
  /** What the header will say once all is stored. */
  shape: ReadonlyArray<number>
  readonly dataset: Dataset

  /** There are no `pieces` if the values are in the header. */
  private constructor(
    private readonly workshop: Workshop,
    private readonly name: string,
    private readonly content: Content,
    private readonly header: HeaderEditor,
    readonly pieces: PieceWriter | undefined
  ) {
    this.dataset = content.dataset
    this.shape = content.dataset.shape
  }

  static *open(workshop: Workshop, name: string, content: Content, header: HeaderEditor): Reading<VariableWriter> {
    const { dataset, dataset: { layout } } = content
    if (layout.kind === "compact") return new VariableWriter(workshop, name, content, header, undefined)
    const store = layout.kind === "chunked"
      ? yield* chunkedStore(workshop, header, dataset, layout)
      : contiguousStore(workshop, header, dataset, layout.address)
    return new VariableWriter(workshop, name, content, header, new PieceWriter(workshop, dataset, store))
  }

  /** Grows as far as the slab reaches. */
  *write(slab: Slab, values: NdArray): Reading<void> {
    if (values.size === 0) return
    const { type } = this.dataset
    const { buffer, byteOffset } = yield* encodeCells(this.workshop, this.name, type, values)
    const shape = lastsOf(slab).map((last, axis) => Math.max(this.shape[axis], last + 1))
    yield* this.grow(shape, this.coversGrowth(slab, shape))
    let blocks = 0
    for (const block of this.blocksOf(slab)) {
      const { size, start, steps } = block.inSlab
      const bytes = new Uint8Array(buffer, byteOffset + start, size)
      if (this.pieces !== undefined) yield* this.pieces.write(block, { bytes, steps })
      else {
        const target = compactValues(this.header).subarray(block.inPiece.start)
        copyBlock(bytes, steps, target, block.inPiece.steps, block.counts, type.size)
      }
      if (++blocks % BLOCKS_PER_TURN === 0) yield Effect.yieldNow()
    }
  }

  /** Takes a shape that is nowhere shorter. The new cells read as missing, unless they are all about to be written. */
  *grow(shape: ReadonlyArray<number>, isCovered: boolean = false): Reading<void> {
    const { dataset: { fill, limits, type }, pieces, workshop } = this
    if (shape.every((length, axis) => length === this.shape[axis])) return
    if (pieces?.store.tree === undefined || shape.some((length, axis) => length > limits[axis])) {
      return refuse(`${this.name} is stored with a fixed size, and cannot grow to [${shape}].`)
    }
    // Only a live file can have chunks with what a killed append wrote past the end.
    const needsFilling = !isCovered && (fill === undefined || workshop.isLive)
    for (const block of needsFilling ? this.blocksAdded(shape) : []) {
      if (fill !== undefined && !(yield* pieces.has(block.place))) continue
      const bytes = yield* repeatCell(workshop, type, this.content.padding, sizeOf(block.counts) * type.size)
      yield* pieces.write(block, { bytes, steps: stridesOf(block.counts).map((stride) => stride * type.size) })
    }
    this.shape = shape
  }

  /** The cells that growing to `shape` would add. */
  *blocksAdded(shape: ReadonlyArray<number>): Generator<Block> {
    for (const slab of slabsAdded(this.shape, shape)) yield* this.blocksOf(slab)
  }

  /** Whether a chunk will move when the variable grows. */
  willMove(place: Place): boolean {
    const { dataset: { limits }, pieces, shape } = this
    return pieces !== undefined && pieces.movesPieces &&
      place.some((at, axis) => limits[axis] === NONE && (at + 1) * pieces.pieceShape[axis] > shape[axis])
  }

  private blocksOf(slab: Slab): Generator<Block> {
    return cutIntoBlocks(slab, this.pieces?.pieceShape ?? this.shape, this.dataset.type.size)
  }

  /** Whether the slab has every cell that growing to `shape` adds. */
  private coversGrowth(slab: Slab, shape: ReadonlyArray<number>): boolean {
    const oldCounts = slab.map(({ count, start, step }, axis) =>
      Math.max(0, Math.min(count, Math.ceil((this.shape[axis] - start) / step)))
    )
    return sizeOf(slab.map(({ count }) => count)) - sizeOf(oldCounts) === sizeOf(shape) - sizeOf(this.shape)
  }
}
