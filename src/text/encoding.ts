import { InvalidInput, UnreadableContent } from "../core/errors/errors.ts"

const ENCODINGS: ReadonlyArray<TextEncoding> = ["utf-8", "utf-16le", "utf-16be", "windows-1252"]

/** Windows-1252 also serves for Latin-1. */
export type TextEncoding = "utf-8" | "utf-16le" | "utf-16be" | "windows-1252"

/** Half of the longest string that V8 can hold. */
const MAX_TEXT_BYTES = 2 ** 28

// Bytes 0x80 to 0x9f. Some versions of Node decode them as Latin-1, so TextDecoder cannot be used.
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ"

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true })
const utf8Encoder = new TextEncoder()

/** The text of bytes that are UTF-8 throughout, else `undefined`. A byte-order mark stays in it. */
export const validUtf8 = (bytes: Uint8Array): string | undefined => {
  try {
    return strictUtf8.decode(bytes)
  } catch {
    return undefined
  }
}

/** Each number is the code of one character. For bytes that is Latin-1. */
export const fromCodeUnits = (units: Uint8Array | Uint16Array): string => {
  let text = ""
  for (let at = 0; at < units.length; at += 8192) {
    text += Reflect.apply(String.fromCharCode, undefined, units.subarray(at, at + 8192))
  }
  return text
}

/** UTF-8, or else Latin-1. */
export const utf8OrLatin1 = (bytes: Uint8Array): string => validUtf8(bytes) ?? fromCodeUnits(bytes)

const MULTIBYTE = new RegExp(
  "([\xc2-\xdf]|\xe0[\xa0-\xbf]|\xed[\x80-\x9f]|[\xe1-\xec\xee\xef][\x80-\xbf]|" +
    "(?:\xf0[\x90-\xbf]|[\xf1-\xf3][\x80-\xbf]|\xf4[\x80-\x8f])[\x80-\xbf])[\x80-\xbf]|[\x80-\xff]",
  "g"
)

/** Each invalid byte becomes one lone low surrogate, so that positions in the text still lead to positions in bytes. */
const damagedUtf8 = (bytes: Uint8Array): string =>
  fromCodeUnits(bytes).replace(MULTIBYTE, (found: string, _lead, at: number) =>
    found.length === 1
      ? String.fromCharCode(0xdc00 + bytes[at])
      : strictUtf8.decode(bytes.subarray(at, at + found.length)))

const utf16 = (bytes: Uint8Array, littleEndian: boolean): string => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  return fromCodeUnits(new Uint16Array(bytes.length >> 1).map((_, at) => view.getUint16(2 * at, littleEndian)))
}

/** Without a mark, UTF-16 shows in the zero bytes of its ASCII characters, all on one side. */
const unmarkedUtf16 = (bytes: Uint8Array): TextEncoding | undefined => {
  const zeros = [0, 0]
  const sampled = Math.min(bytes.length, 4096)
  for (let at = 0; at < sampled; at++) if (bytes[at] === 0) zeros[at & 1]++
  if (Math.abs(zeros[0] - zeros[1]) * 8 <= sampled) return undefined
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be"
}

const markOf = (bytes: Uint8Array): readonly [encoding: TextEncoding | undefined, length: number] => {
  const [a, b, c, d] = [bytes[0], bytes[1], bytes[2], bytes[3]]
  if (a === 0xef && b === 0xbb && c === 0xbf) return ["utf-8", 3]
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    throw new UnreadableContent({ reason: "the file is in UTF-32. Save it as UTF-8" })
  }
  if (a === 0xff && b === 0xfe) return ["utf-16le", 2]
  return a === 0xfe && b === 0xff ? ["utf-16be", 2] : [undefined, 0]
}

/** The text of a file, and how it was stored. */
export interface DecodedText {
  /** Without the byte-order mark, and with the line ends as they are. */
  readonly text: string
  readonly encoding: TextEncoding
  /** The bytes of the byte-order mark. */
  readonly markLength: number
}

const checkEncoding = (encoding: TextEncoding | undefined): void => {
  if (encoding === undefined || ENCODINGS.includes(encoding)) return
  throw new InvalidInput({ message: `encoding must be one of ${ENCODINGS.join(", ")}, not "${encoding}".` })
}

/** Decodes by the byte-order mark, else as `declared`, else by the content. Throws `UnreadableContent` or `InvalidInput`. */
export const decode = (bytes: Uint8Array, declared?: TextEncoding): DecodedText => {
  checkEncoding(declared)
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new UnreadableContent({ reason: `the file is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text` })
  }
  const [marked, markLength] = markOf(bytes)
  const body = bytes.subarray(markLength)
  const encoding = marked ?? declared ?? unmarkedUtf16(body)
  if (encoding === "utf-16le" || encoding === "utf-16be") {
    return { text: utf16(body, encoding === "utf-16le"), encoding, markLength }
  }
  const valid = encoding === "windows-1252" ? undefined : validUtf8(body)
  if (valid !== undefined || encoding === "utf-8") {
    return { text: valid ?? damagedUtf8(body), encoding: "utf-8", markLength }
  }
  const text = fromCodeUnits(body).replace(/[\x80-\x9f]/g, (char) => WINDOWS_1252[char.charCodeAt(0) - 0x80])
  return { text, encoding: "windows-1252", markLength }
}

const windows1252Byte = (char: string): number => {
  const special = WINDOWS_1252.indexOf(char)
  if (special >= 0) return 0x80 + special
  const code = char.charCodeAt(0)
  if (code < 0x80 || (code >= 0xa0 && code <= 0xff)) return code
  throw new InvalidInput({ message: `"${char}" cannot be written to a Windows-1252 file. Save the file as UTF-8.` })
}

/** The bytes of a text, without a byte-order mark. Throws `InvalidInput` for a character that the encoding lacks. */
export const encode = (text: string, encoding: TextEncoding = "utf-8"): Uint8Array => {
  checkEncoding(encoding)
  if (encoding === "utf-8") return utf8Encoder.encode(text)
  if (encoding === "windows-1252") return Uint8Array.from(text, windows1252Byte)
  const view = new DataView(new ArrayBuffer(2 * text.length))
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), encoding === "utf-16le")
  return new Uint8Array(view.buffer)
}

/** Splits at LF, CRLF and CR, in any mixture. */
export const splitLines = (text: string): Array<string> => text.split(/\r\n?|\n/)

/** The line of a position in a text, counted from 1. */
export const lineAt = (text: string, position: number): number => splitLines(text.slice(0, position)).length
