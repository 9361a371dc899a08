// Where the pieces of a dataset lie in the file.
import { dot } from "../../../../numerics/vectors.ts"
import { sizeOf, stridesOf } from "../../../array/dtype.ts"
import { pieceShapeOf } from "../pieces.ts"
import { type Chunk, findChunk, type Place } from "../read/chunkIndex.ts"
import { NONE } from "../read/Cursor.ts"
import type { ChunkedLayout, Dataset } from "../read/dataset.ts"
import type { Reading } from "../read/Hdf5File.ts"
import { Kind } from "../read/header.ts"
import { placesIn } from "./blocks.ts"
import { ChunkTree } from "./ChunkTree.ts"
import { littleEndian, putUint } from "./fields.ts"
import type { HeaderEditor } from "./HeaderEditor.ts"
import type { Change } from "./Patcher.ts"
import type { Workshop } from "./Workshop.ts"

/** A layout message starts with its version and its class. */
const CHUNKED_LAYOUT = [3, 2]
/** Where a layout message has its address: before version 3, and since then by class. */
const ADDRESS_AT = { old: 8, contiguous: 2, chunked: 3 }

export interface PieceStore {
  /** The bytes of a piece without filters. */
  readonly sizeAt: (place: Place) => number
  /** Nothing if the piece was never written. */
  readonly find: (place: Place) => Reading<Chunk | undefined>
  /** Stores a piece that has no room in the file. */
  readonly put: (place: Place, bytes: Uint8Array) => Reading<void>
  /** The pieces that have to be put before the file can be read. */
  readonly lacking: () => Iterable<Place>
  /** Notes in the header where the pieces are, and gives the changes to their index. */
  readonly save: () => Reading<Array<Change>>
  readonly tree?: ChunkTree
}

const setAddress = (header: HeaderEditor, kind: "contiguous" | "chunked", width: number, address: number): void => {
  const body = header.edit(Kind.layout)
  putUint(body, ADDRESS_AT[body[0] < 3 ? "old" : kind], width, address)
}

const gridOf = (shape: ReadonlyArray<number>, pieceShape: ReadonlyArray<number>): Array<number> =>
  shape.map((length, axis) => Math.ceil(length / pieceShape[axis]))

/** A contiguous dataset gets all its room at the first write. `stored` is its address, if it has that already. */
export const contiguousStore = (
  { file, space }: Workshop,
  header: HeaderEditor,
  dataset: Dataset,
  stored: number
): PieceStore => {
  const { shape, type } = dataset
  const [pieceShape, strides] = [pieceShapeOf(dataset), stridesOf(shape)]
  const written = new Set<number>()
  let address = stored
  const offsetAt = (place: Place): number => dot(place.map((at, axis) => at * pieceShape[axis]), strides) * type.size
  const isWritten = (place: Place): boolean => stored !== NONE || written.has(offsetAt(place))
  const sizeAt = (place: Place): number =>
    sizeOf(pieceShape.map((length, axis) => Math.min(length, shape[axis] - place[axis] * length))) * type.size
  return {
    sizeAt,
    // eslint-disable-next-line require-yield -- other stores have an index to read
    *find(place) {
      return isWritten(place) ? { address: address + offsetAt(place), size: sizeAt(place), skipped: 0 } : undefined
    },
    *put(place, bytes) {
      if (address === NONE) address = space.allocate(sizeOf(shape) * type.size)
      written.add(offsetAt(place))
      yield* space.write(address + offsetAt(place), bytes)
    },
    *lacking() {
      if (address === stored) return
      for (const place of placesIn(gridOf(shape, pieceShape))) if (!isWritten(place)) yield place
    },
    // eslint-disable-next-line require-yield -- other stores have an index to write
    *save() {
      setAddress(header, "contiguous", file.widths.address, address)
      return []
    }
  }
}

/** Puts the chunks of one of HDF5's newer indexes, which netCDF does not make, into a tree. */
function* copyIndex({ file }: Workshop, dataset: Dataset, layout: ChunkedLayout, tree: ChunkTree): Reading<void> {
  const { filters, shape } = dataset
  for (const place of layout.address === NONE ? [] : placesIn(gridOf(shape, layout.chunks))) {
    const chunk = yield* findChunk(file, dataset, layout, place)
    if (chunk === undefined) continue
    const isPlain = layout.hasPlainEdges && place.some((at, axis) => (at + 1) * layout.chunks[axis] > shape[axis])
    yield* tree.set(place, isPlain ? { ...chunk, skipped: 2 ** filters.length - 1 } : chunk)
  }
}

export function* chunkedStore(
  workshop: Workshop,
  header: HeaderEditor,
  dataset: Dataset,
  layout: ChunkedLayout
): Reading<PieceStore> {
  const { file: { widths }, nodeCapacity, space } = workshop
  let isTreeInHeader = layout.index === "oldTree"
  const tree = new ChunkTree(space, widths, nodeCapacity, layout.chunks, isTreeInHeader ? layout.address : NONE)
  if (!isTreeInHeader) yield* copyIndex(workshop, dataset, layout, tree)
  const lengths = [...layout.chunks, dataset.type.size]
  const size = sizeOf(lengths)
  return {
    tree,
    sizeAt: () => size,
    find: (place) => tree.find(place),
    *put(place, bytes) {
      yield* tree.set(place, { address: yield* space.add(bytes), size: bytes.length, skipped: 0 })
    },
    lacking: () => [],
    *save() {
      if (isTreeInHeader) setAddress(header, "chunked", widths.address, tree.root)
      else {
        const fields = [littleEndian(tree.root, widths.address), ...lengths.map((length) => littleEndian(length, 4))]
        yield* header.replace(Kind.layout, [...CHUNKED_LAYOUT, lengths.length, ...fields.flat()], space)
        isTreeInHeader = true
      }
      return yield* tree.save()
    }
  }
}
