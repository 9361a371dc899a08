import { sizeOf } from "../../../array/dtype.ts"
import { readOldNode, readRecords } from "./btree.ts"
import { extensibleArrayEntry, fixedArrayEntry } from "./chunkArrays.ts"
import { type Cursor, damaged, NONE } from "./Cursor.ts"
import type { ChunkedLayout, Dataset } from "./dataset.ts"
import type { Hdf5File, Reading } from "./Hdf5File.ts"

/** Where a chunk is stored. */
export interface Chunk {
  readonly address: number
  readonly size: number
  /** A bit for each filter that was not applied. */
  readonly skipped: number
}

/** A chunk's place, counted in chunks along each axis. */
export type Place = ReadonlyArray<number>

const compare = (a: Place, b: Place): number => {
  for (let axis = 0; axis < a.length; axis++) if (a[axis] !== b[axis]) return a[axis] - b[axis]
  return 0
}

function* searchOldTree(file: Hdf5File, layout: ChunkedLayout, place: Place): Reading<Chunk | undefined> {
  const keySize = 16 + 8 * place.length
  let address = layout.address
  for (let above: number | undefined;;) {
    const { chunks, level } = yield* file.kept(`node ${address} ${above} ${layout.chunks}`, function*() {
      const { entries, level } = yield* readOldNode(file, address, keySize, above)
      const chunks = entries.map(({ child, key }) => ({
        address: child,
        size: key.uint(4),
        skipped: key.uint(4),
        place: layout.chunks.map((length) => key.uint(8) / length)
      }))
      // These nodes have no checksum, and a wrong key would turn values into fill values.
      const isSound = chunks.every(({ place }, at) =>
        place.every(Number.isInteger) && (at === 0 || compare(chunks[at - 1].place, place) < 0)
      )
      if (!isSound) damaged("an index of chunks is out of order")
      return [{ chunks, level }, 4 * keySize * chunks.length]
    })
    const found = chunks.findLast((chunk) => compare(chunk.place, place) <= 0)
    if (found === undefined) return undefined
    if (level === 0) return compare(found.place, place) === 0 ? found : undefined
    address = found.address
    above = level
  }
}

/** The position in an index that is an array. An unlimited axis varies slowest. */
const positionOf = ({ limits }: Dataset, { chunks }: ChunkedLayout, place: Place): number =>
  place.reduce(
    (position, at, axis) => limits[axis] === NONE ? position : position * Math.ceil(limits[axis] / chunks[axis]) + at,
    place[limits.indexOf(NONE)] ?? 0
  )

const trees = new WeakMap<ChunkedLayout, ReadonlyMap<string, Chunk | undefined>>()

/** Finds a chunk, unless it was never written. */
export function* findChunk(
  file: Hdf5File,
  dataset: Dataset,
  layout: ChunkedLayout,
  place: Place
): Reading<Chunk | undefined> {
  const { address, index } = layout
  if (address === NONE) return undefined
  const size = sizeOf(layout.chunks) * dataset.type.size
  const parse = (entry: Cursor | undefined): Chunk | undefined => {
    const address = entry?.address() ?? NONE
    if (entry === undefined || address === NONE) return undefined
    if (entry.left === 0) return { address, size, skipped: 0 }
    return { address, size: entry.uint(entry.left - 4), skipped: entry.uint(4) }
  }
  switch (index) {
    case "oldTree":
      return yield* searchOldTree(file, layout, place)
    case "single":
      return { address, size, skipped: 0, ...layout.single }
    case "implicit":
      return { address: address + positionOf(dataset, layout, place) * size, size, skipped: 0 }
    case "fixedArray":
      return parse(yield* fixedArrayEntry(file, address, positionOf(dataset, layout, place)))
    case "extensibleArray":
      return parse(yield* extensibleArrayEntry(file, address, positionOf(dataset, layout, place)))
    case "tree": {
      const tree = trees.get(layout) ?? new Map((yield* readRecords(file, address)).map((record) => {
        const chunk = parse(record.part(record.left - 8 * place.length))
        return [`${place.map(() => record.uint(8))}`, chunk]
      }))
      trees.set(layout, tree)
      return tree.get(`${place}`)
    }
  }
}
