import type { NdArray } from "../../array/NdArray.ts"
import { refuse } from "../../core/errors.ts"

/** Encoding would replace half of a surrogate pair by another character. */
export const checkUnicode = (text: string, what: string): string =>
  /\p{Cs}/u.test(text) ? refuse(`${what} has half of a surrogate pair, which UTF-8 cannot hold.`) : text

/** The elements of an array of text or characters. */
export const textsOf = ({ data, dtype }: NdArray): ReadonlyArray<string> =>
  dtype === "char" ? Array.from(data as Uint8Array, (code) => String.fromCharCode(code)) : data as Array<string>
