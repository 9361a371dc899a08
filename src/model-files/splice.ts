import { type DecodedText, encode } from "../text/encoding.ts"

/** Puts `text` in place of the range from `start` up to `end` of a decoded text. */
export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

const storedLength = ({ encoding, text }: DecodedText, start: number, end: number): number => {
  if (encoding !== "utf-8") return (end - start) * (encoding === "windows-1252" ? 1 : 2)
  let length = 0
  for (let at = start; at < end; at++) {
    const code = text.codePointAt(at)!
    if (code > 0xffff) at++
    const invalidByte = code >= 0xdc00 && code <= 0xdfff
    length += code < 0x80 || invalidByte ? 1 : code < 0x800 ? 2 : code > 0xffff ? 4 : 3
  }
  return length
}

/**
 * Applies edits of `decoded`, which came from `bytes`, and copies every other byte, invalid ones too. The edits are in
 * order and do not overlap. Throws `InvalidInput` for a character that the encoding lacks.
 */
export const splice = (bytes: Uint8Array, decoded: DecodedText, edits: ReadonlyArray<Edit>): Uint8Array => {
  const inserted = edits.map((edit) => encode(edit.text, decoded.encoding))
  const result = new Uint8Array(inserted.reduce((sum, piece) => sum + piece.length, bytes.length))
  let [position, read, written] = [0, 0, 0]
  edits.forEach(({ end, start }, index) => {
    if (start < position) throw new RangeError("Edits must be in order and must not overlap.")
    const kept = storedLength(decoded, position, start) + (index === 0 ? decoded.markLength : 0)
    result.set(bytes.subarray(read, read + kept), written)
    result.set(inserted[index], written + kept)
    written += kept + inserted[index].length
    read += kept + storedLength(decoded, start, end)
    position = end
  })
  result.set(bytes.subarray(read), written)
  return result.subarray(0, written + bytes.length - read)
}
