import { refuse } from "../../../../core/errors/errors.ts"
import { paddedTo8, type Widths } from "../read/Cursor.ts"
import type { Reading } from "../read/Hdf5File.ts"
import { putUint, signature } from "./fields.ts"
import type { Space } from "./Space.ts"

/** HDF5 reads no smaller collection. */
const SMALLEST_COLLECTION = 4096
/** Each object takes at least 16 bytes, so this keeps their numbers within the 16 bits that they have. */
const LARGEST_COLLECTION = 1 << 19
const COLLECTION_HEAD = [...signature("GCOL"), 1]
/** In the head of a collection and in that of an object, the size comes after so many bytes. */
const SIZE_AT = 8

/** A collection that is being filled. */
interface Collection {
  readonly address: number
  readonly bytes: Uint8Array
  used: number
  count: number
}

/** Throws `InvalidInput` for a text that netCDF would cut short. */
export const refuseNul = (text: string): void => {
  if (text.includes("\0")) refuse(`A netCDF string cannot hold the NUL in ${JSON.stringify(text.slice(0, 80))}.`)
}

/** Puts strings of any length into new collections of the global heap (section III.E of the HDF5 specification). */
export class StringHeap {
  private open: Collection | undefined
  private nextSize = SMALLEST_COLLECTION
  private readonly headSize: number

  constructor(private readonly space: Space, private readonly widths: Widths) {
    this.headSize = paddedTo8(SIZE_AT + widths.length)
  }

  /** Gives the cells that stand for the texts. Each has an object of its own, as HDF5 frees it with the cell. */
  *store(texts: ReadonlyArray<string>): Reading<Uint8Array> {
    const cellSize = 8 + this.widths.address
    const cells = new Uint8Array(texts.length * cellSize)
    const encoder = new TextEncoder()
    for (let at = 0; at < texts.length; at++) {
      refuseNul(texts[at])
      const text = encoder.encode(texts[at])
      const size = this.headSize + paddedTo8(text.length)
      const collection = this.open && this.open.used + size <= this.open.bytes.length
        ? this.open
        : yield* this.begin(size)
      this.putHead(collection, ++collection.count, text.length)
      collection.bytes.set(text, collection.used + this.headSize)
      collection.used += size
      putUint(cells, at * cellSize, 4, text.length)
      putUint(cells, at * cellSize + 4, this.widths.address, collection.address)
      putUint(cells, (at + 1) * cellSize - 4, 4, collection.count)
    }
    return cells
  }

  /** Writes the open collection. It takes no more strings. */
  *flush(): Reading<void> {
    const collection = this.open
    if (collection === undefined) return
    this.open = undefined
    // Object 0 is the room that is left.
    const left = collection.bytes.length - collection.used
    if (left >= this.headSize) this.putHead(collection, 0, left)
    yield* this.space.write(collection.address, collection.bytes)
  }

  private *begin(room: number): Reading<Collection> {
    yield* this.flush()
    const bytes = new Uint8Array(Math.max(this.nextSize, this.headSize + room))
    this.nextSize = Math.min(2 * this.nextSize, LARGEST_COLLECTION)
    bytes.set(COLLECTION_HEAD)
    putUint(bytes, SIZE_AT, this.widths.length, bytes.length)
    return this.open = { address: this.space.allocate(bytes.length), bytes, used: this.headSize, count: 0 }
  }

  private putHead({ bytes, used }: Collection, index: number, size: number): void {
    putUint(bytes, used, 2, index)
    putUint(bytes, used + SIZE_AT, this.widths.length, size)
  }
}
