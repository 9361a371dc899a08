// A file in an unknown code page is read all the same, because its numbers are ASCII. These functions keep its other
// text from the user, and bring up the encoding when something is not found.
import * as Either from "effect/Either"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, UnknownName, UnreadableContent } from "../core/errors/errors.ts"
import { INVALID_BYTE } from "./CodePage.ts"
import { type DecodedText, encode, fromCodeUnits, isAscii, whyDoubtful } from "./encoding.ts"
import { type CanonicalEncoding, ENCODINGS } from "./encodingNames.ts"

const FOREIGN_RUN = /\P{ASCII}+/gu
const WORD = /[\w\P{ASCII}]+/gu
const WORD_BYTE = /[\w\x80-\xff]/
/** Stands in a message for characters that may be garbled. */
const MASK = "?"
const SET_ENCODING = "Set encoding to"

/** Why a piece of a text may be garbled; `undefined` if it can be trusted. */
export const whyIllegible = (decoded: DecodedText, piece: string): string | undefined => {
  const isSuspect = decoded.isDetected ? !isAscii(piece) : INVALID_BYTE.test(piece)
  return isSuspect ? whyDoubtful(decoded) : undefined
}

const capitalize = (text: string): string => text[0].toUpperCase() + text.slice(1)

const listSpellings = (word: string): Array<string> => [
  ...new Set([word, word.toLowerCase(), word.toUpperCase(), capitalize(word.toLowerCase())])
]

const canEncode = (text: string, encoding: CanonicalEncoding): boolean =>
  Either.isRight(attempt(() => encode(text, encoding), InvalidInput))

/** Whether bytes stand in the stored text as a word of their own. */
const holdsBytes = (stored: string, word: string): boolean => {
  for (let at = stored.indexOf(word); at >= 0; at = stored.indexOf(word, at + 1)) {
    if (!WORD_BYTE.test(stored.charAt(at - 1) + stored.charAt(at + word.length))) return true
  }
  return false
}

/** Says so if a word of `sought` that the text lacks is there in another encoding than the detected one. */
const findInOtherEncoding = (decoded: DecodedText, sought: string): string | undefined => {
  if (!decoded.isDetected || decoded.encoding.startsWith("utf-16") || isAscii(decoded.text)) return undefined
  const word = sought.match(WORD)?.find((word) => !isAscii(word) && !decoded.text.includes(word))
  // Any one byte is a letter in some code page.
  if (word === undefined || (word.length === 1 && whyDoubtful(decoded) === undefined)) return undefined
  const stored = fromCodeUnits(decoded.bytes)
  const holdsWord = (encoding: CanonicalEncoding): boolean =>
    listSpellings(word).some((spelling) =>
      canEncode(spelling, encoding) && holdsBytes(stored, fromCodeUnits(encode(spelling, encoding)))
    )
  const other = holdsWord(decoded.encoding)
    ? undefined
    : ENCODINGS.filter((name) => !name.startsWith("utf-16")).find(holdsWord)
  return other && `the file has "${word}" if it is read as ${other}. ${SET_ENCODING} "${other}"`
}

/** Why one of the texts may lack `sought`, as a sentence for the end of a message. */
const findCause = (texts: ReadonlyArray<DecodedText>, sought: string): string | undefined => {
  const causes = [...texts.map((text) => findInOtherEncoding(text, sought)), ...texts.map(whyDoubtful)]
  const cause = causes.find((found) => found !== undefined)
  return cause && capitalize(cause)
}

/** Hides the words that a message quotes from a doubtful text. */
const mask = (message: string, texts: ReadonlyArray<DecodedText>): string => {
  const isGarbled = (word: string): boolean =>
    texts.some((decoded) => whyIllegible(decoded, word) !== undefined && decoded.text.includes(word))
  return message.replace(WORD, (word) => isGarbled(word) ? word.replace(FOREIGN_RUN, MASK) : word)
}

const explainContent = (error: UnreadableContent, texts: ReadonlyArray<DecodedText>): UnreadableContent => {
  const { file, line, reason, text } = error
  const isAboutAscii = text !== undefined && isAscii(text)
  const cause = isAboutAscii || reason.includes(SET_ENCODING) ? undefined : findCause(texts, reason)
  if (cause === undefined) return error
  return new UnreadableContent({
    file,
    line,
    reason: `${mask(reason, texts)}. ${cause}`,
    text: text && mask(text, texts)
  })
}

const explainName = (error: UnknownName, texts: ReadonlyArray<DecodedText>): UnknownName => {
  const cause = findCause(texts, error.unknown)
  if (cause === undefined) return error
  return new UnknownName({
    unknown: mask(error.unknown, texts),
    nearest: error.nearest && mask(error.nearest, texts),
    where: error.where,
    hint: `${error.hint ?? ""} ${cause}.`.trimStart()
  })
}

/** Adds to an error about some texts that the encoding of one may be the cause. Other errors pass. */
export const explainEncoding = (texts: ReadonlyArray<DecodedText>) => <E>(error: E): E => {
  if (error instanceof UnreadableContent) return explainContent(error, texts) as E
  return error instanceof UnknownName ? explainName(error, texts) as E : error
}

/** Parses a text, with `explainEncoding` for what is thrown. */
export const parseDecoded = <A>(decoded: DecodedText, parse: (decoded: DecodedText) => A): A => {
  try {
    return parse(decoded)
  } catch (error) {
    throw explainEncoding([decoded])(error)
  }
}

/** Throws `UnreadableContent` for a name that `allowUnmatched` would pass over, though the file has it. */
export const refuseHiddenName = (decoded: DecodedText, name: string, file: string | undefined): void => {
  const reason = findInOtherEncoding(decoded, name)
  if (reason !== undefined) throw new UnreadableContent({ file, reason })
}
