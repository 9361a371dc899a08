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

const reversed = (word: number): number => word << 24 | (word & 0xff00) << 8 | word >>> 8 & 0xff00 | word >>> 24

const swapPairs = (words: Int32Array): void => {
  for (let at = 0; at < words.length; at++) words[at] = (words[at] & 0xff00ff) << 8 | words[at] >>> 8 & 0xff00ff
}

const swapWords = (words: Int32Array): void => {
  for (let at = 0; at < words.length; at++) words[at] = reversed(words[at])
}

const swapDoubleWords = (words: Int32Array): void => {
  for (let at = 0; at < words.length; at += 2) {
    const first = words[at]
    words[at] = reversed(words[at + 1])
    words[at + 1] = reversed(first)
  }
}

/** Reverses the bytes of each element in place. `width` is 1, 2, 4 or 8. */
export const swapBytes = (bytes: Uint8Array, width: number): void => {
  if (width === 1) return
  if (bytes.byteOffset % 4 !== 0) {
    const aligned = new Uint8Array(bytes)
    swapBytes(aligned, width)
    return bytes.set(aligned)
  }
  const swap = width === 2 ? swapPairs : width === 4 ? swapWords : swapDoubleWords
  swap(new Int32Array(bytes.buffer, bytes.byteOffset, Math.floor(bytes.length / 4)))
  if (bytes.length % 4 === 2) bytes.subarray(-2).reverse()
}
