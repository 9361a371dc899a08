import { refuse } from "../core/errors/errors.ts"
import type { CanonicalEncoding } from "./encodingNames.ts"

// Bytes are handled as strings with one character for each, so that regular expressions can search them.

/** An encoding that stores ASCII as it is. */
export type AsciiEncoding = Exclude<CanonicalEncoding, "utf-16le" | "utf-16be">

const UTF8_START = "[\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|" +
  "(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf]"
const PAIR = "[\x81-\xfe][\x40-\x7e\x80-\xfe]"
const PAIR_OR_FOUR = `${PAIR}|(?:[\x81-\xfe][0-9]){2}`

/** The characters of several bytes, in the encodings that have them. */
const LONG_CHARACTERS: Partial<Record<AsciiEncoding, string>> = {
  "utf-8": `(?:${UTF8_START})[\x80-\xbf]`,
  "gbk": PAIR_OR_FOUR,
  "gb18030": PAIR_OR_FOUR,
  "big5": PAIR,
  "euc-kr": PAIR,
  "shift_jis": "[\x81-\x9f\xe0-\xfc][\x40-\x7e\x80-\xfc]",
  "euc-jp": "\x8f[\xa1-\xfe]{2}|[\x8e\xa1-\xfe][\xa1-\xfe]"
}

const FIRST_HIGH_BYTE = 0x80
const HIGH_BYTE = /[\x80-\xff]/g

// Bytes 0x80 to 0x9f. Some versions of Node decode them as Latin-1, so TextDecoder cannot be used.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"
const UNLIKE_LATIN_1 = /[\x80-\x9f]/g

/** An invalid byte becomes the lone surrogate at this offset, as with Python's `surrogateescape`. */
const INVALID_BYTE_OFFSET = 0xdc00

/** What stands in a decoded text for a byte that its encoding does not allow. */
export const INVALID_BYTE = /[\udc80-\udcff]/u

const escapeByte = (byte: string): string => String.fromCharCode(INVALID_BYTE_OFFSET + byte.charCodeAt(0))

const toBytes = (stored: string): Uint8Array => Uint8Array.from(stored, (byte) => byte.charCodeAt(0))

const listBytes = (first: number, last: number): Array<string> =>
  Array.from({ length: last - first + 1 }, (_, at) => String.fromCharCode(first + at))

/** Every way to follow one of `starts` by one of `ends`. */
const combine = (starts: ReadonlyArray<string>, ends: ReadonlyArray<string>): Array<string> =>
  starts.flatMap((start) => ends.map((end) => start + end))

/** Bytes that may be a character, the shortest first. GB18030's characters past U+FFFF are left out. */
const listCandidates = (encoding: AsciiEncoding): Array<string> => {
  const singles = listBytes(0x80, 0xff)
  if (LONG_CHARACTERS[encoding] === undefined) return singles
  const short = [...singles, ...combine(singles, listBytes(0x40, 0xfe))]
  if (encoding === "euc-jp") return [...short, ...combine(combine(["\x8f"], singles), singles)]
  if (encoding !== "gb18030") return short
  const digits = listBytes(0x30, 0x39)
  return [...short, ...combine(combine(listBytes(0x81, 0x84), digits), combine(singles, digits))]
}

/** Whether each byte is a character by itself. */
export const isSingleByte = (encoding: CanonicalEncoding): boolean =>
  !(encoding in LONG_CHARACTERS) && !encoding.startsWith("utf-16")

/** Translates one character at a time, so that a place in the text leads to its place in the bytes. */
export class CodePage {
  private static readonly made = new Map<AsciiEncoding, CodePage>()

  /** Finds the bytes of each character outside ASCII, and each invalid byte. */
  readonly characters: RegExp
  private readonly encoding: AsciiEncoding
  private readonly decoder: TextDecoder
  private readonly decoded = new Map<string, string>()
  private encoded: Map<string, string> | undefined

  private constructor(encoding: AsciiEncoding) {
    const long = LONG_CHARACTERS[encoding]
    this.characters = long === undefined ? HIGH_BYTE : new RegExp(`${long}|${HIGH_BYTE.source}`, "g")
    this.encoding = encoding
    try {
      this.decoder = new TextDecoder(encoding, { ignoreBOM: true })
    } catch {
      this.decoder = refuse(`This JavaScript runtime lacks the encoding ${encoding}. Save the file as UTF-8.`)
    }
  }

  /** Throws `InvalidInput` if the runtime was built without the encoding. */
  static get(encoding: AsciiEncoding): CodePage {
    const page = CodePage.made.get(encoding) ?? new CodePage(encoding)
    CodePage.made.set(encoding, page)
    return page
  }

  /** The text of stored bytes, with an `INVALID_BYTE` for each that belongs to no character. */
  decode(stored: string): string {
    const changing = this.encoding === "windows-1252" ? UNLIKE_LATIN_1 : this.characters
    return stored.replace(changing, (character) => this.decodeCharacter(character))
  }

  /** The text of one match of `characters`. */
  decodeCharacter(stored: string): string {
    let text = this.decoded.get(stored)
    if (text === undefined) {
      text = this.translate(stored) ?? stored.replace(HIGH_BYTE, escapeByte)
      this.decoded.set(stored, text)
    }
    return text
  }

  /** Not for UTF-8. Throws `InvalidInput` for a character that the code page lacks. */
  encode(text: string): Uint8Array {
    return toBytes(text.replace(/\P{ASCII}/gu, (character) => this.encodeCharacter(character)))
  }

  private encodeCharacter(character: string): string {
    this.encoded ??= this.invert()
    const name = this.encoding.replace("windows", "Windows")
    return this.encoded.get(character) ??
      refuse(`"${character}" cannot be written to a ${name} file. Save the file as UTF-8, or set encoding to its own.`)
  }

  /** JavaScript has no encoder for code pages, so the decoder is asked for every character. */
  private invert(): Map<string, string> {
    const encoded = new Map<string, string>()
    for (const stored of listCandidates(this.encoding)) {
      const character = this.translate(stored)
      if (character !== undefined && !encoded.has(character)) encoded.set(character, stored)
    }
    return encoded
  }

  private translate(stored: string): string | undefined {
    if (this.encoding === "windows-1252") return WINDOWS_1252[stored.charCodeAt(0) - FIRST_HIGH_BYTE] ?? stored
    const text = this.decoder.decode(toBytes(stored))
    const isStoredReplacement = this.encoding === "utf-8" && stored.length > 1
    return text === "" || (text.includes("\ufffd") && !isStoredReplacement) ? undefined : text
  }
}
