import { refuse } from "../core/errors/errors.ts"
import { CodePage } from "../text/CodePage.ts"
import { type DecodedText, encode, fromCodeUnits, isAscii, whyDoubtful } from "../text/encoding.ts"

/** Puts `text` in place of the range from `start` up to `end` of a decoded text. */
export interface Edit {
  readonly start: number
  readonly end: number
  readonly text: string
}

/** Applies edits to a text. They are in order and do not overlap. */
export const applyEdits = (text: string, edits: ReadonlyArray<Edit>): string => {
  let result = ""
  let position = 0
  for (const edit of edits) {
    result += text.slice(position, edit.start) + edit.text
    position = edit.end
  }
  return result + text.slice(position)
}

/** Gives the place in `bytes` of each place in their text. It must be asked in rising order. */
const makeLocator = (bytes: Uint8Array, { encoding, markLength, text }: DecodedText): (position: number) => number => {
  if (encoding === "utf-16le" || encoding === "utf-16be") return (position) => markLength + 2 * position
  if (markLength + text.length === bytes.length) return (position) => markLength + position
  const page = CodePage.get(encoding)
  const characters = fromCodeUnits(bytes.subarray(markLength)).matchAll(page.characters)
  let next = characters.next()
  // How many more bytes than code units of text lie before `next`.
  let surplus = 0
  return (position) => {
    for (; !next.done && next.value.index - surplus < position; next = characters.next()) {
      const [stored] = next.value
      surplus += stored.length - page.decodeCharacter(stored).length
    }
    return markLength + position + surplus
  }
}

const encodeLike = (decoded: DecodedText, text: string): Uint8Array => {
  const doubt = decoded.isDetected && !isAscii(text) ? whyDoubtful(decoded) : undefined
  return doubt === undefined ? encode(text, decoded.encoding) : refuse(`"${text}" cannot be written: ${doubt}.`)
}

/**
 * Applies edits of `decoded`, which came from `bytes`, and copies every other byte, invalid ones too. The edits are in
 * order and do not overlap. Throws `InvalidInput` for a character that the encoding lacks, or may lack.
 */
export const splice = (bytes: Uint8Array, decoded: DecodedText, edits: ReadonlyArray<Edit>): Uint8Array => {
  const inserted = edits.map((edit) => encodeLike(decoded, edit.text))
  const result = new Uint8Array(inserted.reduce((sum, piece) => sum + piece.length, bytes.length))
  const locate = makeLocator(bytes, decoded)
  let read = 0
  let written = 0
  const append = (piece: Uint8Array): void => {
    result.set(piece, written)
    written += piece.length
  }
  edits.forEach(({ end, start }, index) => {
    if (start < (edits[index - 1]?.end ?? 0)) throw new RangeError("Edits must be in order and must not overlap.")
    append(bytes.subarray(read, locate(start)))
    append(inserted[index])
    read = locate(end)
  })
  append(bytes.subarray(read))
  return result.subarray(0, written)
}
