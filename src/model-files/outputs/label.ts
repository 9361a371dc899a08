import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import type { ModelFileEffect, ModelFileReader } from "../../core/files/types.ts"
import { type DecodedText, lineAt } from "../../text/encoding.ts"
import { whyIllegible } from "../../text/garbled.ts"
import { type DecimalMark, parseNumber, whyNotANumber } from "../../text/parseNumber.ts"
import { checkDecimal, escapeRegExp, type FileContent, fileReader, PARSE_ERRORS } from "./content.ts"
import { parseContent, type ParsedOutput, readParsed } from "./content.ts"
import { type Occurrence, type OccurrenceOptions, type OccurrenceValue, pick } from "./occurrence.ts"

const BLANK = "[ \\t\\u00a0]"
const WORD = "[\\p{L}\\p{N}_]"
// One separator at most, so that an empty cell never gives way to its neighbour.
const AFTER_LABEL = new RegExp(
  `["']?${BLANK}*(?:\\.{2,}${BLANK}*)?(?<separator>=>|->|:=|[:=][,;]?|[,;|])?${BLANK}*(?<quote>["'])?` +
    // An apostrophe or a no-break space that groups digits stays in the word, or 1'234 would be 1.
    `(?<word>(?:[^\\s;|"'%\\]}]|(?<=\\d)['\\u00a0\\u202f](?=\\d{3}(?!\\d))){0,400})`,
  "y"
)

const labelSource = (label: string): string => {
  const pieces = label.trim().match(/[:=]|[^\s:=]+/g)!
  const isSign = (piece: string): boolean => piece === ":" || piece === "="
  const body = pieces.map((piece, at) =>
    (at === 0 ? "" : BLANK + (isSign(piece) || isSign(pieces[at - 1]) ? "*" : "+")) + escapeRegExp(piece)
  ).join("")
  const before = new RegExp(`^${WORD}`, "u").test(label.trim()) ? `(?<!${WORD})` : ""
  // "NSE-1" and "PM2.5" are other labels than "NSE" and "PM2".
  const after = new RegExp(`${WORD}$`, "u").test(label.trim()) ? `(?![.-]?${WORD})` : ""
  return before + body + after
}

const following = (text: string, match: RegExpExecArray): Record<string, string | undefined> => {
  AFTER_LABEL.lastIndex = match.index + match[0].length
  return AFTER_LABEL.exec(text)!.groups!
}

const numberAfter = (text: string, match: RegExpExecArray, decimal: DecimalMark | undefined): number => {
  const { quote, separator = "", word = "" } = following(text, match)
  const mark = decimal ?? (separator.endsWith(";") && /,(?!\d{3}$)\d/.test(word) ? "," : ".")
  const head = word.split(",", 1)[0]
  const commaEndsIt = mark === "." && quote === undefined &&
    (separator.endsWith(",") || !/^[+-]?\d+,\d/.test(word) || (decimal === "." && !/^[+-]?\d{1,3},\d{3}\b/.test(word)))
  const token = commaEndsIt ? head : word
  const value = parseNumber(token, mark) ?? parseNumber(token.replace(/\)?[.,]?$/, ""), mark)
  if (value !== undefined) return value
  const reason = `after "${match[0]}": ${whyNotANumber(token)}`
  throw new UnreadableContent({ line: lineAt(text, match.index), text: token, reason })
}

/** Leaves out the label where a title or a sentence merely mentions it. */
function* withValues(text: string, matches: Iterable<RegExpExecArray>): Generator<RegExpExecArray> {
  let mention: RegExpExecArray | undefined
  let found = false
  for (const match of matches) {
    const { separator, word = "" } = following(text, match)
    if (
      separator !== undefined || /[:=]$/.test(match[0]) || /^[+\-\u2212.]*(?:[\d*]|nan\b|inf(?:inity)?\b)/i.test(word)
    ) {
      found = true
      yield match
    } else mention ??= match
  }
  if (!found && mention !== undefined) yield mention
}

/** A garbled letter can look like punctuation, and then `Q` would match the end of `ΔQ`. */
const checkStartsWord = (decoded: DecodedText, { 0: label, index }: RegExpExecArray): void => {
  const before = decoded.text.charAt(index - 1).trim()
  if (whyIllegible(decoded, before) === undefined) return
  const reason = `"${label}" may be the end of a longer word`
  throw new UnreadableContent({ line: lineAt(decoded.text, index), reason })
}

const findLabel = <O extends Occurrence>(
  decoded: DecodedText,
  label: string,
  options: OccurrenceOptions<O>
): OccurrenceValue<O> => {
  const { text } = decoded
  const source = labelSource(label)
  const matches = text.matchAll(new RegExp(source, new RegExp(source, "u").test(text) ? "gu" : "giu"))
  // Among several, none is passed over: "NSE failed" must not make the one before it the last.
  const candidates = (options.occurrence ?? "only") === "only" ? withValues(text, matches) : matches
  return pick(text, candidates, `the label "${label}"`, options, (match) => {
    checkStartsWord(decoded, match)
    return numberAfter(text, match, options.decimal)
  })
}

/** The number that follows a label on its line, such as `NSE = 0.92`. */
export const parseLabel = <O extends Occurrence = "only">(
  content: FileContent,
  label: string,
  options: OccurrenceOptions<O> = {}
): ParsedOutput<OccurrenceValue<O>> =>
  attempt(() => {
    checkDecimal(options)
    if (typeof label !== "string" || label.trim() === "") {
      throw new InvalidInput({ message: "The label must be a text that is not blank." })
    }
    return parseContent(content, options.encoding, (decoded) => findLabel(decoded, label, options))
  }, ...PARSE_ERRORS)

/** `parseLabel` on a file. */
export const readLabel = <O extends Occurrence = "only">(
  file: string,
  label: string,
  options: OccurrenceOptions<O> = {}
): ModelFileEffect<OccurrenceValue<O>> => readParsed(file, (bytes) => parseLabel(bytes, label, options))

/** An `outputReader` for the number that follows a label. */
export const labelReader = <O extends Occurrence = "only">(
  label: string,
  options: OccurrenceOptions<O> = {}
): ModelFileReader<OccurrenceValue<O>> =>
  fileReader(["labelReader", label, options], (file) => readLabel(file, label, options))
