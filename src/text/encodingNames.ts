import { refuse } from "../core/errors/errors.ts"

/** Each encoding under the label that `TextDecoder` takes, with its other usual names. @unexported */
const OTHER_NAMES = {
  "utf-8": ["utf8"],
  "utf-16le": ["utf16le"],
  "utf-16be": ["utf16be"],
  "windows-1250": ["cp1250"],
  "windows-1251": ["cp1251"],
  "windows-1252": ["cp1252", "latin1", "latin-1", "iso-8859-1"],
  "windows-1253": ["cp1253"],
  "windows-1254": ["cp1254", "latin5", "iso-8859-9"],
  "windows-1255": ["cp1255"],
  "windows-1256": ["cp1256"],
  "windows-1257": ["cp1257"],
  "windows-1258": ["cp1258"],
  "windows-874": ["cp874", "tis-620"],
  "iso-8859-2": ["latin2"],
  "iso-8859-5": [],
  "iso-8859-7": [],
  "iso-8859-13": [],
  "iso-8859-15": ["latin9"],
  "koi8-r": [],
  "koi8-u": [],
  "ibm866": ["cp866"],
  "macintosh": ["mac-roman"],
  "gbk": ["cp936", "gb2312"],
  "gb18030": [],
  "big5": ["cp950"],
  "shift_jis": ["cp932", "shift-jis", "Shift_JIS", "sjis", "windows-31j"],
  "euc-jp": [],
  "euc-kr": ["cp949"]
} as const

/** An encoding under the label that `TextDecoder` takes. @unexported */
export type CanonicalEncoding = keyof typeof OTHER_NAMES

/** @unexported */
type EncodingName = CanonicalEncoding | typeof OTHER_NAMES[CanonicalEncoding][number]

/** UTF-8, UTF-16 or a code page, such as `"windows-1251"` or `"cp932"`. Windows-1252 also serves for Latin-1. */
export type TextEncoding = EncodingName | Uppercase<EncodingName> | Capitalize<EncodingName>

/** The more usual ones come first. */
export const ENCODINGS = Object.keys(OTHER_NAMES) as ReadonlyArray<CanonicalEncoding>

const simplify = (name: string): string => name.toLowerCase().replace(/[-_ ]/g, "")

const BY_SIMPLE_NAME = new Map(
  ENCODINGS.flatMap((encoding) => [encoding, ...OTHER_NAMES[encoding]].map((name) => [simplify(name), encoding]))
)

/** The label that `TextDecoder` takes for a name, whatever its letter case and hyphens. Throws `InvalidInput`. */
export const canonicalEncoding = (name: string): CanonicalEncoding =>
  BY_SIMPLE_NAME.get(simplify(String(name))) ??
    refuse(`encoding must be one of ${ENCODINGS.join(", ")}, not "${String(name)}".`)
