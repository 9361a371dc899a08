// Blocks of cells gather in their piece until it is full, and only then is it filtered and stored. So a chunk is packed
// once, in whatever order its cells come. A piece waits in memory while the cache has room. After that, one without
// filters goes to its place in the file, and one with filters to a temporary file, and later blocks follow it there.
import { sizeOf } from "../../../array/dtype.ts"
import { copyBlock, pieceShapeOf } from "../pieces.ts"
import type { Chunk, Place } from "../read/chunkIndex.ts"
import { damaged } from "../read/Cursor.ts"
import type { Dataset, Filter } from "../read/dataset.ts"
import { unfilter } from "../read/filters.ts"
import type { Reading } from "../read/Hdf5File.ts"
import type { Block } from "./blocks.ts"
import { repeatCell } from "./cells.ts"
import type { Space } from "./Space.ts"
import type { PieceStore } from "./stores.ts"
import type { Workshop } from "./Workshop.ts"

/** About what it takes to keep track of a piece. */
const PIECE_OVERHEAD = 512

/** A piece that is partly written. */
interface OpenPiece {
  readonly place: Place
  /** Its bytes, or their address in the temporary file. */
  readonly content: Uint8Array | number
  /** A cell that is written twice counts twice. The piece then closes early, and is opened again. */
  cellsLeft: number
}

/** The cells of a block, from its first on. */
export interface Source {
  readonly bytes: Uint8Array
  readonly steps: ReadonlyArray<number>
}

/** Writes blocks of cells into the pieces of a dataset. */
export class PieceWriter {
  readonly pieceShape: ReadonlyArray<number>
  readonly filters: ReadonlyArray<Filter>
  /** Whether a stored piece is changed by storing it anew, elsewhere. */
  readonly movesPieces: boolean
  private readonly open = new Map<string, OpenPiece>()
  private readonly packing = new Set<string>()

  constructor(private readonly workshop: Workshop, private readonly dataset: Dataset, readonly store: PieceStore) {
    this.pieceShape = pieceShapeOf(dataset)
    this.filters = dataset.layout.kind === "chunked" ? dataset.filters : []
    // Even past the end of a variable, HDF5 fails on a cell whose string is not in the file yet.
    this.movesPieces = this.filters.length > 0 || workshop.isLive && dataset.type.text === "heap"
  }

  /** Whether anything was ever written to a piece. */
  *has(place: Place): Reading<boolean> {
    const key = place.join()
    return this.open.has(key) || this.packing.has(key) || (yield* this.store.find(place)) !== undefined
  }

  *write(block: Block, source: Source): Reading<void> {
    const key = block.place.join()
    const piece = this.open.get(key)
    if (piece === undefined) return yield* this.begin(key, block, source)
    if (typeof piece.content !== "number") this.copyInto(piece.content, block, source)
    else yield* this.writeOnDisk(yield* this.workshop.scratch(), piece.content, block, source)
    piece.cellsLeft -= sizeOf(block.counts)
    if (piece.cellsLeft <= 0) yield* this.close(key, piece)
  }

  /** Stores the open pieces that `which` accepts. */
  *closeAll(which: (place: Place) => boolean): Reading<void> {
    for (const [key, piece] of this.open) if (which(piece.place)) yield* this.close(key, piece)
  }

  /** Gives the fill value to the pieces that have to be there. All must be closed. */
  *fillLacking(): Reading<void> {
    for (const place of this.store.lacking()) yield* this.store.put(place, yield* this.load(place, undefined))
  }

  /** Writes the first block since the piece was stored, or ever. */
  private *begin(key: string, block: Block, source: Source): Reading<void> {
    const { filters, store, workshop } = this
    const { counts, place } = block
    if (this.packing.has(key)) yield* workshop.finishPacking()
    const [stored, size] = [yield* store.find(place), store.sizeAt(place)]
    if (stored !== undefined) {
      if (stored.address + stored.size > workshop.space.end) damaged("it points past its end")
      if (filters.length === 0 && stored.size !== size) damaged("a chunk has the wrong size")
      if (!this.movesPieces) return yield* this.writeOnDisk(workshop.space, stored.address, block, source)
    }
    const isWhole = sizeOf(counts) * this.dataset.type.size === size
    const bytes = isWhole ? new Uint8Array(size) : yield* this.load(place, stored)
    if (stored !== undefined) workshop.retire(stored)
    this.copyInto(bytes, block, source)

    const cellsLeft = this.cellsAt(place) - sizeOf(counts)
    const fits = size + PIECE_OVERHEAD <= workshop.cacheRoom
    if (cellsLeft === 0 || !fits && !this.movesPieces) return yield* this.put(key, place, bytes)
    if (fits) workshop.cacheRoom -= size + PIECE_OVERHEAD
    const content = fits ? bytes : yield* (yield* workshop.scratch()).add(bytes)
    this.open.set(key, { place, content, cellsLeft })
  }

  /** The cells of a piece that the dataset can ever have. */
  private cellsAt(place: Place): number {
    const { limits } = this.dataset
    return sizeOf(this.pieceShape.map((length, axis) => Math.min(length, limits[axis] - place[axis] * length)))
  }

  private *load(place: Place, stored: Chunk | undefined): Reading<Uint8Array> {
    const { dataset: { fill, type }, filters, workshop } = this
    const size = this.store.sizeAt(place)
    if (stored === undefined) return yield* repeatCell(workshop, type, fill, size)
    return yield* unfilter(yield* workshop.space.read(stored.address, stored.size), filters, stored.skipped, size)
  }

  private copyInto(piece: Uint8Array, { counts, inPiece }: Block, source: Source, start = inPiece.start): void {
    copyBlock(source.bytes, source.steps, piece.subarray(start), inPiece.steps, counts, this.dataset.type.size)
  }

  /** What lies between the block's cells is written back as it is. */
  private *writeOnDisk(space: Space, address: number, block: Block, source: Source): Reading<void> {
    const { size, start } = block.inPiece
    const hasGaps = size > sizeOf(block.counts) * this.dataset.type.size
    const bytes = hasGaps ? yield* space.read(address + start, size) : new Uint8Array(size)
    this.copyInto(bytes, block, source, 0)
    yield* space.write(address + start, bytes)
  }

  private *close(key: string, { content, place }: OpenPiece): Reading<void> {
    const size = this.store.sizeAt(place)
    this.open.delete(key)
    if (typeof content !== "number") {
      this.workshop.cacheRoom += size + PIECE_OVERHEAD
      return yield* this.put(key, place, content)
    }
    const scratch = yield* this.workshop.scratch()
    const bytes = yield* scratch.read(content, size)
    scratch.release({ address: content, size })
    yield* this.put(key, place, bytes)
  }

  private put(key: string, place: Place, bytes: Uint8Array): Reading<void> {
    if (this.filters.length === 0) return this.store.put(place, bytes)
    this.packing.add(key)
    return this.workshop.pack(bytes, this.filters, (packed) => {
      this.packing.delete(key)
      return this.store.put(place, packed)
    })
  }
}
