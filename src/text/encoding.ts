import { UnreadableContent } from "../core/errors/errors.ts"
import { CodePage, INVALID_BYTE, isSingleByte } from "./CodePage.ts"
import { type CanonicalEncoding, canonicalEncoding, type TextEncoding } from "./encodingNames.ts"
import { looksWestern } from "./westernText.ts"

export { type CanonicalEncoding, canonicalEncoding, type TextEncoding }

/** Half of the longest string that V8 can hold. */
const MAX_TEXT_BYTES = 2 ** 28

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

/** Whether a text would read the same in UTF-8 and in every code page. */
export const isAscii = (text: string): boolean => !/[\x80-\uffff]/.test(text)

/** UTF-8, or else Latin-1. */
export const utf8OrLatin1 = (bytes: Uint8Array): string => validUtf8(bytes) ?? fromCodeUnits(bytes)

const utf16 = (bytes: Uint8Array, littleEndian: boolean): string => {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength)
  return fromCodeUnits(new Uint16Array(bytes.length >> 1).map((_, at) => view.getUint16(2 * at, littleEndian)))
}

/** Without a mark, UTF-16 shows in the zero bytes of its ASCII characters, all on one side. */
const unmarkedUtf16 = (bytes: Uint8Array): CanonicalEncoding | undefined => {
  const zeros = [0, 0]
  const sampled = Math.min(bytes.length, 4096)
  for (let at = 0; at < sampled; at++) if (bytes[at] === 0) zeros[at & 1]++
  if (Math.abs(zeros[0] - zeros[1]) * 8 <= sampled) return undefined
  return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be"
}

const markOf = (bytes: Uint8Array): readonly [encoding: CanonicalEncoding | undefined, length: number] => {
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
  readonly encoding: CanonicalEncoding
  /** The bytes of the byte-order mark. */
  readonly markLength: number
  /** Neither a mark nor an option told the encoding. */
  readonly isDetected: boolean
  /** What it was decoded from. */
  readonly bytes: Uint8Array
}

/**
 * Decodes by the byte-order mark, else as `declared`, else by the content. A byte that the encoding does not allow
 * becomes an `INVALID_BYTE`. Throws `UnreadableContent` or `InvalidInput`.
 */
export const decode = (bytes: Uint8Array, declared?: TextEncoding): DecodedText => {
  const named = declared === undefined ? undefined : canonicalEncoding(declared)
  if (bytes.length > MAX_TEXT_BYTES) {
    throw new UnreadableContent({ reason: `the file is over the limit of ${MAX_TEXT_BYTES / 2 ** 20} MiB for text` })
  }
  const [marked, markLength] = markOf(bytes)
  const body = bytes.subarray(markLength)
  const known = marked ?? named ?? unmarkedUtf16(body)
  const origin = { markLength, isDetected: marked === undefined && named === undefined, bytes }
  if (known === "utf-16le" || known === "utf-16be") {
    return { text: utf16(body, known === "utf-16le"), encoding: known, ...origin }
  }
  const valid = known === undefined || known === "utf-8" ? validUtf8(body) : undefined
  if (valid !== undefined) return { text: valid, encoding: "utf-8", ...origin }
  const encoding = known ?? "windows-1252"
  return { text: CodePage.get(encoding).decode(fromCodeUnits(body)), encoding, ...origin }
}

/** The bytes of a text, without a byte-order mark. Throws `InvalidInput` for a character that the encoding lacks. */
export const encode = (text: string, name: TextEncoding = "utf-8"): Uint8Array => {
  const encoding = canonicalEncoding(name)
  if (encoding === "utf-8") return utf8Encoder.encode(text)
  if (encoding !== "utf-16le" && encoding !== "utf-16be") return CodePage.get(encoding).encode(text)
  const view = new DataView(new ArrayBuffer(2 * text.length))
  for (let at = 0; at < text.length; at++) view.setUint16(2 * at, text.charCodeAt(at), encoding === "utf-16le")
  return new Uint8Array(view.buffer)
}

/** How many bytes one character of a decoded text was stored in. */
export const countStoredBytes = (character: string, encoding: CanonicalEncoding): number => {
  if (isSingleByte(encoding) || INVALID_BYTE.test(character)) return 1
  return encode(character, encoding).length
}

const STRAY_BYTE = "the text looks like UTF-8 with a stray byte of another encoding. " +
  `Mend that byte, or set encoding to "utf-8" or to the file's code page`
const OTHER_CODE_PAGE = "the text is not UTF-8, and looks like another code page than Windows-1252. " +
  `Set encoding to the file's own, such as "windows-1250", "windows-1251", "gbk" or "shift_jis"`

/** Other code pages give a valid character of UTF-8 by chance, but hardly one for each invalid byte. */
const isMostlyUtf8 = (bytes: Uint8Array): boolean => {
  let lead = 0
  for (const [character] of fromCodeUnits(bytes).matchAll(CodePage.get("utf-8").characters)) {
    lead += character.length > 1 ? 1 : -1
  }
  return lead >= 0
}

const findDoubt = ({ bytes, encoding, isDetected, markLength, text }: DecodedText): string | undefined => {
  if (isDetected && encoding === "windows-1252") {
    if (looksWestern(text)) return undefined
    return isMostlyUtf8(bytes) ? STRAY_BYTE : OTHER_CODE_PAGE
  }
  if (!INVALID_BYTE.test(text) || encoding.startsWith("utf-16")) return undefined
  return markLength > 0
    ? "the text is marked as UTF-8, but has a stray byte of another encoding. Mend that byte"
    : `the text has a byte that is not ${encoding}. Mend that byte, or set encoding to the file's own`
}

const doubts = new WeakMap<DecodedText, string | undefined>()

/** Why a decoded text may be garbled somewhere, as the reason of an `UnreadableContent`; otherwise `undefined`. */
export const whyDoubtful = (decoded: DecodedText): string | undefined => {
  if (!doubts.has(decoded)) doubts.set(decoded, findDoubt(decoded))
  return doubts.get(decoded)
}

/**
 * For bytes that are read without a declared encoding: why their text would be garbled, as the reason of an
 * `UnreadableContent`. `undefined` for Unicode, and for what looks like Western text in Windows-1252. It serves for a
 * cell, a line or a file. End a sample at a line end, so that no character is cut.
 */
export const whyGarbled = (bytes: Uint8Array): string | undefined => findDoubt(decode(bytes))

/** Splits at LF, CRLF and CR, in any mixture. */
export const splitLines = (text: string): Array<string> => text.split(/\r\n?|\n/)

/** The line of a position in a text, counted from 1. */
export const lineAt = (text: string, position: number): number => splitLines(text.slice(0, position)).length
