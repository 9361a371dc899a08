import { refuse } from "../../core/errors/errors.ts"
import { utf8OrLatin1 } from "../../text/encoding.ts"
import { sizeOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"

/** Joins characters along the last axis, without the padding at the end. UTF-8, or else Latin-1. */
export const charsToStrings = (chars: NdArray): NdArray<"string"> => {
  const bytes = chars.data as Uint8Array
  const [shape, width] = [chars.shape.slice(0, -1), chars.shape.at(-1) ?? 1]
  const data = Array.from({ length: sizeOf(shape) }, (_, row) => {
    let end = (row + 1) * width
    while (end > row * width && (bytes[end - 1] === 0 || chars.missing?.[end - 1])) end--
    return utf8OrLatin1(bytes.subarray(row * width, end))
  })
  return new NdArray({ dtype: "string", shape, data })
}

/** UTF-8 along a new last axis, padded with zeros. It has the length `width`, or that of the longest text. */
export const stringsToChars = (strings: NdArray, width: number | undefined): NdArray<"char"> => {
  const encoder = new TextEncoder()
  const rows = (strings.data as Array<string>).map((text) => encoder.encode(text))
  const length = width ?? rows.reduce((most, row) => Math.max(most, row.length), 0)
  const data = new Uint8Array(rows.length * length)
  rows.forEach((row, at) => {
    if (row.length > length) {
      refuse(`${JSON.stringify(strings.data[at])} takes ${row.length} bytes, but there is room for ${length}.`)
    }
    data.set(row, at * length)
  })
  return new NdArray({ dtype: "char", shape: [...strings.shape, length], data })
}
