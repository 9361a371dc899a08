import * as Effect from "effect/Effect"
import { Platform } from "../../../../core/hooks/Hook.ts"
import { inflater } from "../../../../core/hooks/inflater.ts"
import { IS_LITTLE_ENDIAN } from "../../../array/bytes.ts"
import { adler32, fletcher32 } from "./checksums.ts"
import { damaged } from "./Cursor.ts"
import { type Filter, FilterId } from "./dataset.ts"
import type { Reading } from "./Hdf5File.ts"

/** No deflated stream grows more than this. */
const MOST_EXPANSION = 1032
/** The platform's inflater is the quicker one, but takes longer to start than a small chunk takes in JavaScript. */
const FEWEST_BYTES_FOR_STREAM = 1 << 16

let fflate: typeof import("fflate") | undefined

const lastWord = (bytes: Uint8Array, littleEndian: boolean): number =>
  bytes.length < 4
    ? damaged("a chunk is too short")
    : new DataView(bytes.buffer, bytes.byteOffset).getUint32(bytes.length - 4, littleEndian)

function* inflate(bytes: Uint8Array, expected: number): Reading<Uint8Array> {
  const most = Math.min(expected, bytes.length * MOST_EXPANSION)
  let result: Uint8Array | undefined
  if (expected >= FEWEST_BYTES_FOR_STREAM) {
    const keep = (inflated: Uint8Array): void => void (result = inflated)
    yield Effect.flatMap(
      Platform,
      (platform) => Effect.promise(() => inflater.of(platform)(bytes, most).then(keep, () => {}))
    )
  } else {
    if (fflate === undefined) yield Effect.promise(async () => void (fflate = await import("fflate")))
    try {
      const inflated = fflate?.unzlibSync(bytes, { out: new Uint8Array(most) })
      if (inflated !== undefined && adler32(inflated) === lastWord(bytes, false)) result = inflated
    } catch {
      result = undefined
    }
  }
  return result ?? damaged("a compressed chunk does not unpack")
}

/** Puts four planes of bytes together as every `step`th word. */
const weave = (bytes: Uint8Array, count: number, words: Int32Array, first: number, step: number): void => {
  const [a, b, c, d] = [0, 1, 2, 3].map((plane) => bytes.subarray((4 * first + plane) * count))
  for (let at = 0, to = first; at < count; at++, to += step) words[to] = a[at] | b[at] << 8 | c[at] << 16 | d[at] << 24
}

const unshuffle = (bytes: Uint8Array, size: number): Uint8Array => {
  const count = Math.floor(bytes.length / size)
  if (size <= 1 || count <= 1) return bytes
  const result = new Uint8Array(bytes.length)
  if (size % 4 === 0 && IS_LITTLE_ENDIAN) {
    const words = new Int32Array(result.buffer, 0, count * size / 4)
    for (let word = 0; word < size / 4; word++) weave(bytes, count, words, word, size / 4)
  } else {
    for (let plane = 0, from = 0; plane < size; plane++) {
      for (let at = 0; at < count; at++) result[at * size + plane] = bytes[from++]
    }
  }
  result.set(bytes.subarray(count * size), count * size)
  return result
}

const verified = (bytes: Uint8Array): Uint8Array => {
  const content = bytes.subarray(0, -4)
  return fletcher32(content) === lastWord(bytes, true) ? content : damaged("a chunk fails its checksum")
}

/** Undoes a chunk's filters, other than the `skipped` ones. The result must have `size` bytes. */
export function* unfilter(
  bytes: Uint8Array,
  filters: ReadonlyArray<Filter>,
  skipped: number,
  size: number
): Reading<Uint8Array> {
  for (let at = filters.length - 1; at >= 0; at--) {
    const { id, parameter } = filters[at]
    if (skipped >>> at & 1) continue
    if (id === FilterId.shuffle) bytes = unshuffle(bytes, parameter)
    else if (id === FilterId.fletcher32) bytes = verified(bytes)
    // Each earlier filter may have added a checksum.
    else bytes = yield* inflate(bytes, size + 4 * at)
  }
  return bytes.length === size ? bytes : damaged("a chunk has the wrong size")
}
