import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import type { ModelFileEffect, ModelFileReader } from "../../core/files/types.ts"
import { lineAt } from "../../text/encoding.ts"
import { type DecimalMark, parseNumber, whyNotANumber } from "../../text/parseNumber.ts"
import { checkDecimal, type FileContent, fileReader, PARSE_ERRORS } from "./content.ts"
import { parseContent, type ParsedOutput, readParsed } from "./content.ts"
import { type Occurrence, type OccurrenceOptions, type OccurrenceValue, pick } from "./occurrence.ts"

/** `([\d.]+)` on `-1.5e-3` would give 1.5. */
const partLeftOut = (before: string, token: string, after: string, decimal?: DecimalMark): string | undefined => {
  if (
    /[\d.]$/.test(token) && /^(?:[edq][+-]?\d|[+-]\d{3}(?![\d.]))/i.test(after) && /\.|^[edq]/i.test(after[0] + token)
  ) {
    return "its exponent"
  }
  if (/[\d.][edq][+-]?$/i.test(before) && /^[+-]?\d+$/.test(token)) return "what stands before its exponent"
  if (/^[\d.]/.test(token) && /(?:^|[\s=:(,;])[-\u2212]$/.test(before)) return "its sign"
  if (!/^[+-]?\d+$/.test(token)) return undefined
  if (/^\.\d/.test(after)) return "its fraction"
  return decimal !== "." && /^,\d/.test(after)
    ? `what may be a decimal comma (the option decimal settles that)`
    : undefined
}

const numberIn = (text: string, match: RegExpExecArray, decimal: DecimalMark | undefined): number => {
  const indices = match.indices!
  const named = indices.groups !== undefined && "value" in indices.groups
  if (!named && match.length > 2) {
    throw new InvalidInput({ message: "The pattern has several groups. Name the number's: (?<value>...)." })
  }
  const [start, end] = (named ? indices.groups!.value : indices[match.length - 1]) ?? [match.index, match.index]
  const captured = text.slice(start, end)
  const token = captured.trim()
  const value = parseNumber(token, decimal)
  const missed = partLeftOut(text.slice(Math.max(0, start - 3), start), captured, text.slice(end, end + 5), decimal)
  if (value !== undefined && missed === undefined) return value
  const reason = value === undefined ? whyNotANumber(token) : `the pattern takes a number without ${missed}. Try (\\S+)`
  throw new UnreadableContent({ line: lineAt(text, start), text: token, reason })
}

/** The number in a pattern's group `value`, its only group, or its whole match. `^` and `$` match at each line. */
export const parsePattern = <O extends Occurrence = "only">(
  content: FileContent,
  pattern: RegExp,
  options: OccurrenceOptions<O> = {}
): ParsedOutput<OccurrenceValue<O>> =>
  attempt(() => {
    checkDecimal(options)
    if (!(pattern instanceof RegExp)) throw new InvalidInput({ message: "The pattern must be a RegExp." })
    const everywhere = new RegExp(pattern.source, `${pattern.flags.replace(/[dgmy]/g, "")}dgm`)
    return parseContent(content, options.encoding, (decoded) => {
      const text = decoded.text.replace(/\r\n?/g, "\n")
      const read = (match: RegExpExecArray): number => numberIn(text, match, options.decimal)
      return pick(text, text.matchAll(everywhere), `the pattern ${pattern}`, options, read)
    })
  }, ...PARSE_ERRORS)

/** `parsePattern` on a file. */
export const readPattern = <O extends Occurrence = "only">(
  file: string,
  pattern: RegExp,
  options: OccurrenceOptions<O> = {}
): ModelFileEffect<OccurrenceValue<O>> => readParsed(file, (bytes) => parsePattern(bytes, pattern, options))

/** An `outputReader` for the number that a pattern captures. */
export const patternReader = <O extends Occurrence = "only">(
  pattern: RegExp,
  options: OccurrenceOptions<O> = {}
): ModelFileReader<OccurrenceValue<O>> =>
  fileReader(["patternReader", pattern, options], (file) => readPattern(file, pattern, options))
