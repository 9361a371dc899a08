import { refuse } from "../../../core/errors/errors.ts"
import type { NdArray } from "../../array/NdArray.ts"

/** Encoding would replace half of a surrogate pair by another character. */
export const checkUnicode = (text: string, what: string): string =>
  /\p{Cs}/u.test(text) ? refuse(`${what} has half of a surrogate pair, which UTF-8 cannot hold.`) : text

/** The elements of an array of text or characters. */
export const textsOf = ({ data, dtype }: NdArray): ReadonlyArray<string> =>
  dtype === "char" ? Array.from(data as Uint8Array, (code) => String.fromCharCode(code)) : data as Array<string>

/** The most that `decode` takes. */
export const MOST_TEXT_BYTES = 2 ** 28

const utf8 = new TextEncoder()

export const joinBytes = (pieces: ReadonlyArray<Uint8Array>): Uint8Array => {
  const bytes = new Uint8Array(pieces.reduce((sum, { length }) => sum + length, 0))
  pieces.reduce((at, piece) => (bytes.set(piece, at), at + piece.length), 0)
  return bytes
}

/** The UTF-8 of all that `produce` emits. Refuses a file that could not be read again. */
export const textBytes = (produce: (emit: (text: string) => void) => void): Uint8Array => {
  const pieces: Array<Uint8Array> = []
  let [pending, total] = ["", 0]
  const flush = (): void => {
    pieces.push(utf8.encode(pending))
    pending = ""
    total += pieces.at(-1)!.length
    if (total > MOST_TEXT_BYTES) refuse("The text would pass the limit of 256 MiB. Use a binary format, such as .nc.")
  }
  produce((text) => (pending += text).length > 1 << 16 ? flush() : undefined)
  flush()
  return joinBytes(pieces)
}
