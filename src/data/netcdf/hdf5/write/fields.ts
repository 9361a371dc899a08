// The counterpart of `Cursor`: HDF5's little-endian fields.
import { lookup3 } from "../read/checksums.ts"
import { NONE } from "../read/Cursor.ts"

/** The bytes of the checksum that ends a block. */
export const CHECKSUM_SIZE = 4

/** Sets a field of `width` bytes. `NONE` is all ones. */
export const putUint = (bytes: Uint8Array, at: number, width: number, value: number): void => {
  for (let done = 0, rest = value; done < width; done++, rest = Math.floor(rest / 256)) {
    bytes[at + done] = value === NONE ? 255 : rest % 256
  }
}

/** A field of `width` bytes, as a list to be joined with others. */
export const littleEndian = (value: number, width: number): Array<number> => {
  const bytes = new Uint8Array(width)
  putUint(bytes, 0, width, value)
  return [...bytes]
}

/** The bytes of a block's signature, such as `"TREE"`. */
export const signature = (letters: string): Array<number> => Array.from(letters, (letter) => letter.charCodeAt(0))

/** A copy of a block, followed by a checksum of it. */
export const withChecksum = (block: Uint8Array, checksum: (bytes: Uint8Array) => number = lookup3): Uint8Array => {
  const bytes = new Uint8Array(block.length + CHECKSUM_SIZE)
  bytes.set(block)
  putUint(bytes, block.length, CHECKSUM_SIZE, checksum(block))
  return bytes
}
