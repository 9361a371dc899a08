// A column of times holds dates, numbers that stand for dates, or the model's own time.
import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { parseNumber } from "../../text/parseNumber.ts"
import { convertTimes } from "./convert.ts"
import { parseDateColumn } from "./dateColumn.ts"
import { findTimeOfDay, ISO_CALENDAR, MILLISECOND, startMonth } from "./milliseconds.ts"
import { parseDate } from "./parseDate.ts"
import type { RejectRow, TimeAxis, TimeOptions } from "./TimeAxis.ts"
import { checkDatingOptions, dateAxis, readCalendar, readZone } from "./TimeAxis.ts"
import { parseTimeUnits, type TimeUnits } from "./timeUnits.ts"

const ORDERS: ReadonlyArray<unknown> = ["dayFirst", "monthFirst", "yearFirst"]

/** Headings that leave no doubt that numbers below them are dates. "Time" and "Day" are not among them. */
const DATE_HEADING = /^(?:dates?|datum|fecha|date[ _/&-]*time|y{4}\W?(?:mm|ddd).*)$/i

/** Spreadsheets count a 29 February 1900, so their days are right from 1 March 1900, which is day 61. */
const SERIAL = { units: "days since 1899-12-30", first: 61 }
/** 1970 to 2069. Smaller numbers are as likely the days since 1960 or 1970 of statistics programs. */
const EVIDENT_SERIALS = { least: 25_569, most: 62_093 }

/** 19920131 with or without a time, or 1992031, in the years 1600 to 2399. */
const COMPACT_DATE = /^(?:1[6-9]|2[0-3])\d\d(?:\d{3}|(?:\d\d){2,5})$/
/** Fewer than one in twenty numbers is a compact date, so this many are not all dates by chance. */
const CONVINCING_DATES = 6

/** From this time on, the standard calendar is that of ISO 8601. */
const GREGORIAN_SINCE = startMonth(1583, 1, ISO_CALENDAR)
/** The reach of `Date`, in milliseconds. */
const LATEST_TIME = 8.64e15
const SECOND_MS = 1000

const NUMBER_FORMATS = 'Set timeFormat: "yearFirst" for 19920131, "serial" for a spreadsheet\'s days, ' +
  'a count such as "days since 1991-01-01", or "number" for the model\'s own time'

const parseCount = ({ calendar = ISO_CALENDAR, timeFormat }: TimeOptions): TimeUnits =>
  parseTimeUnits(timeFormat === "serial" ? SERIAL.units : String(timeFormat), calendar) ?? refuse(
    `timeFormat must be "dayFirst", "monthFirst", "yearFirst", "serial", "number" or a count such as ` +
      `"days since 1991-01-01", but is "${timeFormat}".`
  )

/** Throws `InvalidInput` for options that no column could be read with. */
export const checkTimeOptions = (options: TimeOptions): void => {
  checkDatingOptions(options)
  if (![undefined, "number", ...ORDERS].includes(options.timeFormat)) parseCount(options)
}

/** The dates of numbers in units such as `days since 1991-01-01`. */
export const dateCounts = (
  counts: ArrayLike<number>,
  units: TimeUnits,
  options: TimeOptions,
  reject: RejectRow
): TimeAxis => {
  const reference = units.units.replaceAll("\0", "").replace(/^.*?(?:since|after|from|ref|@)/i, "")
  const { offset } = parseDate(reference, units.calendar)
  const inUtc = convertTimes(counts, units, parseTimeUnits("milliseconds since 1970-01-01", units.calendar)!)
  const times = Array.from(inUtc, (time, row) => {
    if (!(Math.abs(time) <= LATEST_TIME)) reject(row, `${counts[row]} ${units.units} is not a date`)
    const local = time + (offset ?? 0) / MILLISECOND
    // An hour written as 0.041667 days is not quite one.
    return units.step > SECOND_MS * 1e6 ? Math.round(local / SECOND_MS) * SECOND_MS : local
  })
  const isIso = units.calendar === "standard" && times.every((time) => time >= GREGORIAN_SINCE)
  const calendar = isIso ? ISO_CALENDAR : units.calendar
  const precision = times.every((time) => findTimeOfDay(time) === 0) ? "day" : "time"
  const zone = offset === undefined ? readZone(options) : offset / MILLISECOND
  return dateAxis(times, { calendar, precision, stamp: options.stamp ?? "start" }, zone)
}

/** Numbers as `timeFormat` says they are meant. Without it they are the model's own time. */
export const readNumericTimes = (numbers: ReadonlyArray<number>, options: TimeOptions, reject: RejectRow): TimeAxis => {
  const { timeFormat = "number" } = options
  const unusable = numbers.findIndex((number) => !Number.isFinite(number))
  if (unusable >= 0) reject(unusable, "the time is not a finite number")
  if (timeFormat === "number") return { times: numbers }
  if (ORDERS.includes(timeFormat)) return parseDateColumn(numbers.map(String), options, reject)
  const early = timeFormat === "serial" ? numbers.findIndex((number) => number < SERIAL.first) : -1
  if (early >= 0) reject(early, `spreadsheets disagree on the serial days below ${SERIAL.first}`)
  return dateCounts(numbers, parseCount(options), options, reject)
}

/** Whether there are many numbers, and their steps jump as compact dates do at the end of a month. */
const jumpLikeDates = (numbers: ReadonlyArray<number>): boolean => {
  const sorted = Float64Array.from(new Set(numbers)).sort()
  const firstStep = sorted[1] - sorted[0]
  return sorted.length >= CONVINCING_DATES &&
    sorted.some((number, at) => at > 0 && number - sorted[at - 1] !== firstStep)
}

/** Numbers are dates only where their heading or the whole column proves it. */
const interpretNumbers = (
  numbers: ReadonlyArray<number>,
  heading: string,
  options: TimeOptions,
  reject: RejectRow
): TimeAxis => {
  const isCompact = numbers.every((number) => COMPACT_DATE.test(String(number)))
  const readAs = (timeFormat: TimeOptions["timeFormat"], onFault = reject): TimeAxis =>
    readNumericTimes(numbers, { ...options, timeFormat }, onFault)

  if (DATE_HEADING.test(heading)) {
    if (isCompact) return readAs("yearFirst")
    const { least, most } = EVIDENT_SERIALS
    const doubtful = numbers.findIndex((number) => !(number >= least && number <= most))
    if (doubtful < 0 && readCalendar(options) === ISO_CALENDAR) return readAs("serial")
    return reject(Math.max(doubtful, 0), `ambiguous: a number under the heading "${heading}". ${NUMBER_FORMATS}`)
  }

  if (!isCompact) return readAs("number")
  const dates = attempt(() => readAs("yearFirst", (_, reason) => refuse(reason)), InvalidInput)
  if (Either.isLeft(dates)) return readAs("number")
  // One in three numbers of seven digits is a year and a day, which is too many to prove anything.
  const isProven = jumpLikeDates(numbers) && String(numbers[0]).length > "yyyyddd".length
  return isProven ? dates.right : reject(0, `ambiguous: a date or a number. ${NUMBER_FORMATS}`)
}

/** Reads a column of times. `heading` may prove that its numbers are dates. */
export const parseTimeColumn = (
  texts: ReadonlyArray<string>,
  heading: string,
  options: TimeOptions,
  reject: RejectRow
): TimeAxis => {
  const { timeFormat } = options
  if (ORDERS.includes(timeFormat)) return parseDateColumn(texts, options, reject)
  const parsed = texts.map((text) => parseNumber(text.trim()))
  const toNumbers = (): Array<number> => parsed.map((number, row) => number ?? reject(row, "the time is not a number"))
  if (timeFormat !== undefined || texts.length === 0) return readNumericTimes(toNumbers(), options, reject)

  const isMostlyText = 2 * parsed.filter((number) => number !== undefined).length < texts.length
  // "01.1992" is a month, though it would pass for a number.
  const isMonth = (text: string): boolean => DATE_HEADING.test(heading) && /^\d\d\.\d{4}$/.test(text)
  if (isMostlyText || texts.every(isMonth)) return parseDateColumn(texts, options, reject)
  return interpretNumbers(toNumbers(), heading, options, reject)
}
