// Dates as people save them. What one date leaves open, the whole column decides.
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import type { Calendar } from "./calendars.ts"
import { endsDay } from "./clock.ts"
import { DAY } from "./dates.ts"
import { countMilliseconds, formatTime, MILLISECOND, startMonth } from "./milliseconds.ts"
import { resolveDate, type WrittenDate } from "./parseDate.ts"
import { type FieldOrder, SAVED_SPELLINGS, scanDate, type ScannedDate, YEAR_SPELLING } from "./spellings.ts"
import { type Dating, readCalendar, readZone, type RejectRow, type TimeAxis, type TimeOptions } from "./TimeAxis.ts"

const FORMATS: Partial<Record<FieldOrder, string>> = { dmy: "dayFirst", mdy: "monthFirst", ymd: "yearFirst" }

/** A date and its time in one run of digits, as in 199201310630. */
const RUN_TOGETHER = /^(\d{8})(\d\d|\d{4}|\d{6})$/

const NO_DATE = "not a date. Write one such as 1992-01-31, 31/01/1992 06:30, 31 Jan 1992 or 1992-01-31T06:30+01:00"

/** The column in one order of fields, as far as the first row that does not exist in it. */
interface Reading {
  readonly order: FieldOrder
  readonly times: Array<number>
  readonly fault?: string
}

const scanColumn = (texts: ReadonlyArray<string>, reject: RejectRow): Array<ScannedDate> => {
  const dates: Array<ScannedDate> = []
  for (let row = 0; row < texts.length; row++) {
    const text = texts[row].replace(RUN_TOGETHER, "$1T$2")
    dates.push(scanDate(text, SAVED_SPELLINGS, dates[row - 1]?.spelling) ?? reject(row, NO_DATE))
  }
  return dates
}

const expandYear = (field: string, firstYear: number): number => {
  if (field.length > 2) return Number(field)
  if (field.length < 2) refuse("A year has more than one digit.")
  return firstYear + (Number(field) + 100 - firstYear % 100) % 100
}

const countLocalTime = (date: WrittenDate, calendar: Calendar): number =>
  countMilliseconds(date.start, calendar) + (date.offset ?? 0) / MILLISECOND

/** A date that has one order only keeps it. */
const chooseOrder = ({ spelling: { orders } }: ScannedDate, wanted: FieldOrder): FieldOrder =>
  orders.includes(wanted) ? wanted : orders[0]

const readInOrder = (dates: ReadonlyArray<ScannedDate>, order: FieldOrder, options: TimeOptions): Reading => {
  const calendar = readCalendar(options)
  // Any century will do to find the order. Without firstYear, two-digit years are refused afterwards.
  const readYear = (field: string): number => expandYear(field, options.firstYear ?? 2000)
  const times: Array<number> = []
  try {
    for (const date of dates) {
      times.push(countLocalTime(resolveDate(date, chooseOrder(date, order), calendar, readYear), calendar))
    }
    return { order, times }
  } catch (error) {
    if (!(error instanceof InvalidInput)) throw error
    return { order, times, fault: error.message.replace(/\.$/, "") }
  }
}

const listOrders = (dates: ReadonlyArray<ScannedDate>, options: TimeOptions, reject: RejectRow): Array<FieldOrder> => {
  const stated = (Object.keys(FORMATS) as Array<FieldOrder>).filter((order) =>
    options.timeFormat !== undefined && FORMATS[order] === options.timeFormat
  )
  if (stated.length > 0) return stated
  const open = dates.find(({ spelling }) => spelling.orders.length > 1)
  if (open === undefined) return ["ymd"]
  // A spreadsheet rewrites the dates that it can take for month first, and leaves the others.
  const other = dates.findIndex(({ spelling }) => spelling !== dates[0].spelling)
  if (other >= 0) {
    reject(
      other,
      "the dates are spelled in two ways, so days and months may have been swapped in some. " +
        'If not, set timeFormat: "dayFirst" or "monthFirst"'
    )
  }
  return [...open.spelling.orders]
}

/** The one reading that fits every row. */
const chooseReading = (readings: ReadonlyArray<Reading>, calendar: Calendar, reject: RejectRow): Reading => {
  const [chosen, ...rivals] = readings.filter(({ fault }) => fault === undefined)
  if (chosen === undefined) {
    const furthest = readings.reduce((best, reading) => reading.times.length > best.times.length ? reading : best)
    const why = readings.length > 1 ? `. The rows before it fit timeFormat: "${FORMATS[furthest.order]}"` : ""
    return reject(furthest.times.length, `${furthest.fault}${furthest.times.length > 0 ? why : ""}`)
  }
  const row = chosen.times.findIndex((time, at) => rivals.some(({ times }) => times[at] !== time))
  if (row < 0) return chosen
  const choices = [chosen, ...rivals].map(({ order, times }) =>
    `"${FORMATS[order]}" for ${formatTime(times[row], calendar)}`
  )
  return reject(row, `ambiguous: no date in the column tells the order. Set timeFormat: ${choices.join(" or ")}`)
}

const findPrecision = (dates: ReadonlyArray<ScannedDate>, reject: RejectRow): Dating["precision"] => {
  const isMonth = ({ spelling: { orders: [order] } }: ScannedDate): boolean => order === "ym" || order === "my"
  const other = dates.findIndex((date) => isMonth(date) !== isMonth(dates[0]))
  if (other >= 0) reject(other, "some rows name a day and others only a month")
  if (dates.some(isMonth)) return "month"
  return dates.some(({ clock }) => clock.precision < DAY) ? "time" : "day"
}

const findStamp = (dates: ReadonlyArray<ScannedDate>, reject: RejectRow): Dating["stamp"] => {
  if (!dates.some(({ clock }) => endsDay(clock))) return "start"
  const bare = dates.findIndex(({ clock }) => clock.precision === DAY)
  return bare < 0 ? "end" : reject(bare, 'ambiguous: other rows end their day at 24:00. Set stamp: "start" or "end"')
}

const findOffsets = (
  dates: ReadonlyArray<ScannedDate>,
  zone: number | undefined,
  reject: RejectRow
): Array<number> | undefined => {
  if (zone === undefined && dates.every(({ clock }) => clock.offset === undefined)) return undefined
  return dates.map(({ clock: { offset } }, row) =>
    offset === undefined
      ? zone ?? reject(row, "other rows state a time zone, but this one does not. Set zone to its offset")
      : offset / MILLISECOND
  )
}

/** Reads a column of dates, and rejects the first row that is malformed, impossible or open to two readings. */
export const parseDateColumn = (texts: ReadonlyArray<string>, options: TimeOptions, reject: RejectRow): TimeAxis => {
  const calendar = readCalendar(options)
  const dates = scanColumn(texts, reject)
  const readings = listOrders(dates, options, reject).map((order) => readInOrder(dates, order, options))

  const { order } = readings.find(({ fault }) => fault === undefined) ?? readings[0]
  const short = dates.findIndex((date) => date.fields[chooseOrder(date, order).indexOf("y")].length <= 2)
  if (short >= 0 && options.firstYear === undefined) {
    reject(short, "ambiguous: the year has two digits. Set firstYear, such as 1950 for the years 1950 to 2049")
  }

  const { times } = chooseReading(readings, calendar, reject)
  const stamp = options.stamp ?? findStamp(dates, reject)
  const dating: Dating = { calendar, precision: findPrecision(dates, reject), stamp }
  const offsets = findOffsets(dates, readZone(options), reject)
  return { times, dating: offsets === undefined ? dating : { ...dating, offsets } }
}

/** The time that one date names, in milliseconds by its own clock: from `start` up to, but without, `end`. */
export interface NamedTime {
  readonly start: number
  readonly end: number
  /** The milliseconds that its zone is ahead of UTC, if it states one. */
  readonly offset: number | undefined
  readonly precision: Dating["precision"] | "year"
}

/** Reads a date that stands alone, and so must leave nothing open. `what` names it in the `InvalidInput`. */
export const parseLoneDate = (text: string, calendar: Calendar, what: string): NamedTime => {
  const reject = (reason: string): never => refuse(`${what} is "${text}": ${reason}.`)
  const scanned = scanDate(text, [YEAR_SPELLING]) ?? scanColumn([text], (_, reason) => reject(reason))[0]
  const readings = scanned.spelling.orders.map((order) => readInOrder([scanned], order, { calendar }))
  const [chosen, ...rivals] = readings.filter(({ fault }) => fault === undefined)
  if (chosen === undefined) reject(readings[0].fault!)
  const [start] = chosen.times
  if (scanned.fields[chosen.order.indexOf("y")].length <= 2 || rivals.some(({ times }) => times[0] !== start)) {
    reject("ambiguous. Write year-month-day, as in 1992-01-31")
  }

  const { month, offset, precision, year } = resolveDate(scanned, chosen.order, calendar)
  const zone = offset === undefined ? undefined : offset / MILLISECOND
  if (typeof precision === "string") {
    return { start, end: startMonth(year, month + (precision === "year" ? 12 : 1), calendar), offset: zone, precision }
  }
  return { start, end: start + precision / MILLISECOND, offset: zone, precision: precision < DAY ? "time" : "day" }
}
