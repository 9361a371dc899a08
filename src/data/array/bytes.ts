import { type DataOf, typedArrays } from "./dtype.ts"

/** The dtypes whose data is a typed array. */
export type BinaryDType = keyof typeof typedArrays

/** Whether typed arrays put the least significant byte first on this machine. */
export const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1

/** The bytes of a typed array, without a copy. */
export const bytesOf = (data: ArrayBufferView): Uint8Array =>
  new Uint8Array(data.buffer, data.byteOffset, data.byteLength)

/** Bytes in this machine's order as a dtype's typed array. Copies only if they are not aligned for it. */
export const viewAs = <D extends BinaryDType>(dtype: D, bytes: Uint8Array): DataOf[D] => {
  const container = typedArrays[dtype]
  const width = container.BYTES_PER_ELEMENT
  const aligned = bytes.byteOffset % width === 0 ? bytes : new Uint8Array(bytes)
  return new container(aligned.buffer as ArrayBuffer, aligned.byteOffset, bytes.length / width) as DataOf[D]
}

// Bytes are swapped in one fixed block. The compiler knows its place and length, which makes the loops three times as
// fast as on an array that is passed in, and the input needs no alignment.
const BLOCK_BYTES = 1 << 14
const block = new Uint8Array(BLOCK_BYTES)
const words = new Int32Array(block.buffer)
const view = new DataView(block.buffer)
const OTHER_ORDER = !IS_LITTLE_ENDIAN

const swapPairs = (count: number): void => {
  for (let at = 0; at < count; at++) words[at] = (words[at] & 0xff00ff) << 8 | words[at] >>> 8 & 0xff00ff
}

const swapWords = (count: number): void => {
  for (let at = 0; at < count; at += 4) {
    words[at] = view.getInt32(4 * at, OTHER_ORDER)
    words[at + 1] = view.getInt32(4 * at + 4, OTHER_ORDER)
    words[at + 2] = view.getInt32(4 * at + 8, OTHER_ORDER)
    words[at + 3] = view.getInt32(4 * at + 12, OTHER_ORDER)
  }
}

const swapDoubleWords = (count: number): void => {
  for (let at = 0; at < count; at += 2) {
    const first = view.getInt32(4 * at, OTHER_ORDER)
    words[at] = view.getInt32(4 * at + 4, OTHER_ORDER)
    words[at + 1] = first
  }
}

/** Reverses the bytes of each element, in place or on the way to `target`. `width` is 1, 2, 4 or 8. */
export const swapBytes = (bytes: Uint8Array, width: number, target: Uint8Array = bytes): void => {
  if (width === 1) return target === bytes ? undefined : target.set(bytes)
  const swap = width === 2 ? swapPairs : width === 4 ? swapWords : swapDoubleWords
  for (let done = 0; done < bytes.length; done += BLOCK_BYTES) {
    const part = bytes.subarray(done, done + BLOCK_BYTES)
    block.set(part)
    swap((part.length + 3) >> 2)
    target.set(part.length === BLOCK_BYTES ? block : block.subarray(0, part.length), done)
  }
}
