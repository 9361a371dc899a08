// The ways to write a date. Scanning finds its fields, and leaves open which is which where the text does.
import { type Clock, scanClock } from "./clock.ts"
import { DAY, MINUTE } from "./dates.ts"
import { findMonth } from "./monthNames.ts"

/** What the fields of a date are, in turn: year, month, day, or `j` for the day of the year. */
export type FieldOrder = "ymd" | "dmy" | "mdy" | "ym" | "my" | "yj" | "y"

/** One way to write a date. */
export interface Spelling {
  /** Matches at the start of a text, with a group for each field. */
  readonly pattern: RegExp
  /** What the fields may be. */
  readonly orders: ReadonlyArray<FieldOrder>
}

/** A date in pieces. */
export interface ScannedDate {
  readonly spelling: Spelling
  /** As written, but with a number for a month's name. */
  readonly fields: ReadonlyArray<string>
  readonly clock: Clock
}

/** The limit of a date or a unit. */
export const MAX_TEXT_LENGTH = 256

const spell = (pieces: ReadonlyArray<string>, ...orders: Array<FieldOrder>): Spelling => ({
  pattern: new RegExp(`^${pieces.join("")}(?!\\d)`),
  orders
})

const YEAR = "(\\d{4})"
const ANY_YEAR = "([+-]?\\d{1,9})"
const PAIR = "(\\d\\d)"
const SHORT = "(\\d\\d?)"
const NAME = "([A-Z]{3,10})\\.?"
const ORDINAL = `${SHORT}(?:ST|ND|RD|TH|ER|\\.)?`
const WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*\\.?,? )?"
const GAP = "(?:[-/]|,? (?:DE |OF )?|,)?"
const WIDE_GAP = "(?:[-/]|,? |,)"

/** A year alone. */
export const YEAR_SPELLING: Spelling = spell([YEAR], "y")

/** Those of ISO 8601 and UDUNITS, in which `92-3-1` lies in the year 92. */
export const CF_SPELLINGS: ReadonlyArray<Spelling> = [
  spell([ANY_YEAR, "-", SHORT, "-", SHORT], "ymd"),
  spell([ANY_YEAR, "-", SHORT], "ym"),
  spell(["([+-]?\\d{4})", PAIR, PAIR], "ymd"),
  spell(["([+-]?\\d{1,4})"], "y")
]

/** Those that people and spreadsheets save. No text fits two of them. */
export const SAVED_SPELLINGS: ReadonlyArray<Spelling> = [
  ...["-", "/", "\\. ?", " "].flatMap((mark) => [
    spell(["([+-]?\\d{3,9})", mark, SHORT, mark, SHORT, "\\.?"], "ymd"),
    spell([WEEKDAY, SHORT, mark, SHORT, mark, YEAR, "\\.?"], "dmy", "mdy"),
    spell([SHORT, mark, SHORT, mark, SHORT], "dmy", "mdy", "ymd")
  ]),
  spell([YEAR, PAIR, PAIR], "ymd"),
  spell([YEAR, "[-/ ]?(\\d{3})"], "yj"),
  spell([YEAR, "(?:[-/M]|(?=\\d\\d))", SHORT], "ym"),
  spell([SHORT, "[-/.]", YEAR], "my"),
  spell([WEEKDAY, ORDINAL, GAP, NAME, GAP, YEAR], "dmy"),
  spell([WEEKDAY, ORDINAL, GAP, NAME, GAP, SHORT], "dmy", "ymd"),
  spell([WEEKDAY, NAME, GAP, ORDINAL, WIDE_GAP, "(\\d{4}|\\d\\d)"], "mdy"),
  spell([YEAR, GAP, NAME, GAP, SHORT], "ymd"),
  spell([NAME, GAP, "(\\d{4}|\\d\\d)"], "my"),
  spell([YEAR, GAP, NAME], "ym")
]

/** Text that tidying would not change, as most dates are. */
const TIDY = /^[\dA-Z:./+-]+(?: [\dA-Z:./+-]+)?$/

/** In capitals, with single spaces, plain hyphens and no accents. */
const tidy = (text: string): string =>
  TIDY.test(text) ? text : text.normalize("NFKD")
    .replace(/\p{M}/gu, "")
    .replace(/[\u2010-\u2013\u2212]/g, "-")
    .replace(/\s+/g, " ")
    .trim()
    .toUpperCase()

/** "1992 03 01" must not pass for three o'clock in 1992, nor "1992-033" for a time zone. */
const mayFollow = ([order]: Spelling["orders"], clock: Clock, rest: string): boolean => {
  if (order.length === 3 || order === "yj") return true
  if (order === "ym" && clock.precision <= MINUTE && rest.includes(":")) return true
  return clock.precision === DAY && !/\d/.test(rest)
}

const scanAs = (text: string, spelling: Spelling): ScannedDate | undefined => {
  const match = spelling.pattern.exec(text)
  if (match === null) return undefined
  const rest = text.slice(match[0].length)
  const clock = scanClock(rest)
  if (clock === undefined || !mayFollow(spelling.orders, clock, rest)) return undefined
  const fields = match.slice(1).map((field) => field >= "A" ? String(findMonth(field)) : field)
  return fields.includes("NaN") ? undefined : { spelling, fields, clock }
}

/** The pieces of a date in the first of `spellings` that fits it. `likely` is tried before them. */
export const scanDate = (
  text: string,
  spellings: ReadonlyArray<Spelling>,
  likely?: Spelling
): ScannedDate | undefined => {
  if (text.length > MAX_TEXT_LENGTH) return undefined
  const plain = tidy(text)
  let scanned = likely && scanAs(plain, likely)
  for (let at = 0; scanned === undefined && at < spellings.length; at++) scanned = scanAs(plain, spellings[at])
  return scanned
}
