import type { Deflate } from "../../../../core/hooks/deflater.ts"
import { IS_LITTLE_ENDIAN } from "../../../array/bytes.ts"
import { fletcher32 } from "../read/checksums.ts"
import { type Filter, FilterId } from "../read/dataset.ts"
import { withChecksum } from "./fields.ts"

const MOST_LEVEL = 9

/** Takes every `step`th word apart into four planes of bytes. */
const unweave = (words: Int32Array, first: number, step: number, planes: Uint8Array, count: number): void => {
  const [a, b, c, d] = [0, 1, 2, 3].map((plane) => planes.subarray((4 * first + plane) * count))
  for (let at = 0, from = first; at < count; at++, from += step) {
    const word = words[from]
    a[at] = word
    b[at] = word >> 8
    c[at] = word >> 16
    d[at] = word >> 24
  }
}

/** The first bytes of all elements, then the second ones, and so on. What is no whole element stays at the end. */
const shuffle = (bytes: Uint8Array, size: number): Uint8Array => {
  const count = Math.floor(bytes.length / size)
  if (size <= 1 || count <= 1) return bytes
  const planes = new Uint8Array(bytes.length)
  if (size % 4 === 0 && bytes.byteOffset % 4 === 0 && IS_LITTLE_ENDIAN) {
    const words = new Int32Array(bytes.buffer, bytes.byteOffset, count * size / 4)
    for (let word = 0; word < size / 4; word++) unweave(words, word, size / 4, planes, count)
  } else {
    for (let plane = 0, to = 0; plane < size; plane++) {
      for (let at = 0; at < count; at++) planes[to++] = bytes[at * size + plane]
    }
  }
  planes.set(bytes.subarray(count * size), count * size)
  return planes
}

/** A chunk as it is stored. */
export const applyFilters = async (
  chunk: Uint8Array,
  filters: ReadonlyArray<Filter>,
  deflate: Deflate
): Promise<Uint8Array> => {
  let bytes = chunk
  for (const { id, parameter } of filters) {
    if (id === FilterId.shuffle) bytes = shuffle(bytes, parameter)
    else if (id === FilterId.fletcher32) bytes = withChecksum(bytes, fletcher32)
    else bytes = await deflate(bytes, Math.min(parameter, MOST_LEVEL))
  }
  return bytes
}
