// Fortran's fixed formats let numbers touch, as in 1236.5678495.000-900.000. So a character next to a field does not
// yet show that the field cuts a number: it does if the two can only be one number.
import { type DecimalMark, parseNumber } from "../../text/parseNumber.ts"

const NUMBER = String.raw`[+-]?(?:\d*\.\d+[+-]\d{3}(?![\d.])|(?:\d+\.?\d*|\.\d+)(?:[edq][+-]?\d+)?)`
const NUMBER_AT_START = new RegExp(`^${NUMBER}`, "i")
const NUMBER_AT_END = new RegExp(`${NUMBER}$`, "i")
const DATE_AT_START = /^(?:\d{4}-\d\d|\d\d?[.-]\d\d?[.-]\d{4}|\d{4}\.\d\d\.\d\d)/
/** The characters that can go on from a number, in either direction. */
const PART_OF_NUMBER = /[\d.,+\-\u2212edq]/i
/** How far to look on each side of a field. */
const REACH = 40

/** A field's text, and what stands on each side of it. A side is empty where the field is known to end rightly. */
export interface FieldInLine {
  readonly before: string
  readonly field: string
  readonly after: string
}

/** The field from `start` up to `end`, with the sides that could continue its number. */
export const placeField = (line: string, start: number, end: number): FieldInLine => {
  const meets = (inside: string, outside = ""): boolean => inside !== " " && PART_OF_NUMBER.test(outside)
  return {
    before: meets(line[start], line[start - 1]) ? line.slice(Math.max(0, start - REACH), start) : "",
    field: line.slice(start, end).trim(),
    after: meets(line[end - 1], line[end]) ? line.slice(end, end + REACH) : ""
  }
}

/** With a point for the decimal mark and a hyphen for a minus sign, at the same length. */
const normalize = (text: string, decimal: DecimalMark | undefined): string =>
  (decimal === "," ? text.replaceAll(".", "_").replaceAll(",", ".") : text).replaceAll("\u2212", "-")

/** How many characters of the field's number stand before it. */
const countCutBefore = ({ before, field }: FieldInLine): number => {
  const start = NUMBER_AT_END.exec(before + field)?.index ?? before.length
  const [earlier, cut] = [before.slice(0, start), before.slice(start)]
  const isPunctuation = cut === "." && /[a-z.]$/i.test(earlier)
  // Digits after a point or an exponent's letter end the number before: no number has two points.
  const endsOtherNumber = /(?:(?<![a-z.])\.\d+|[\d.][edq][+-]?\d{2,})$/i.test(before) && field.includes(".")
  return isPunctuation || endsOtherNumber ? 0 : cut.length
}

/** How many characters of the field's number stand after it. */
const countCutAfter = ({ after, field }: FieldInLine): number => {
  const end = NUMBER_AT_START.exec(field + after)?.[0].length ?? 0
  // Fortran gives an exponent two digits at least.
  const isComplete = /\.\d*(?:[edq][+-]\d{2,})?$/i.test(field)
  const startsOtherNumber = isComplete && /^\d+\.\d/.test(after)
  return startsOtherNumber ? 0 : Math.max(0, end - field.length)
}

/** A year, month or day, whose hyphen is no sign and whose point is no decimal mark. */
const isPartOfDate = ({ after, before, field }: FieldInLine): boolean => {
  const dateSoFar = /(?:\d+[.-])*$/.exec(before)![0]
  return /^\d+$/.test(field) && !/\d$/.test(before) && !/^\d/.test(after) &&
    DATE_AT_START.test(dateSoFar + field + after)
}

/** The whole number, if the field holds only a part of it, and that part has another value. */
export const findCutNumber = (place: FieldInLine, decimal: DecimalMark | undefined): string | undefined => {
  const { after, before, field } = place
  if (before === "" && after === "") return undefined
  const plain = {
    before: normalize(before, decimal),
    field: normalize(field, decimal),
    after: normalize(after, decimal)
  }
  if (isPartOfDate(plain)) return undefined
  const whole = before.slice(before.length - countCutBefore(plain)) + field + after.slice(0, countCutAfter(plain))
  return whole === field || parseNumber(whole, decimal) === (parseNumber(field, decimal) ?? NaN) ? undefined : whole
}
