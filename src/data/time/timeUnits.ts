import { refuse } from "../../core/errors/errors.ts"
import { type Calendar, calendarOf } from "./calendars.ts"
import { type CalendarInstant, DAY, HOUR, MINUTE, SECOND } from "./dates.ts"
import { parseDate } from "./parseDate.ts"

/** What the numbers of a time variable mean. Made by `parseTimeUnits`. */
export interface TimeUnits {
  /** The text that was parsed. */
  readonly units: string
  readonly calendar: Calendar
  /** The length of one step, in nanoseconds. */
  readonly step: number
  /** The time that 0 stands for. */
  readonly origin: CalendarInstant
}

const spellings: ReadonlyArray<readonly [RegExp, number]> = [
  [/^(nanosec(ond)?s?|nsecs?|ns)$/, 1e-3],
  [/^(microsec(ond)?s?|usecs?|[uµμ]s)$/, 1],
  [/^(millisec(ond)?s?|msecs?|ms)$/, 1e3],
  [/^(sec(ond)?s?|s)$/, SECOND],
  [/^min(ute)?s?$/, MINUTE],
  [/^(hours?|hrs?|h)$/, HOUR],
  [/^(days?|d)$/, DAY],
  [/^weeks?$/, 7 * DAY],
  [/^common_years?$/, 365 * DAY]
]

const daysInYear: Partial<Record<Calendar, number>> = { noleap: 365, all_leap: 366, "360_day": 360 }

/** In microseconds. */
const stepOf = (name: string, calendar: Calendar, units: string): number | undefined => {
  const uneven = (what: string): never =>
    refuse(
      `"${units}" has no one meaning, as ${what} differ in length in the ${calendar} calendar. `
        + "Give the times in days, or set the calendar that the file means."
    )
  if (/^(months?|mon)$/.test(name)) return calendar === "360_day" ? 30 * DAY : uneven("months")
  if (/^(years?|yrs?)$/.test(name)) return (daysInYear[calendar] ?? uneven("years")) * DAY
  return spellings.find(([spelling]) => spelling.test(name))?.[1]
}

/**
 * Reads units such as `days since 1990-1-1`, in a CF calendar (`standard` by default). Gives `undefined` for
 * other units. Throws `InvalidInput` for an unknown calendar, a bad reference date, or steps of uneven length.
 */
export const parseTimeUnits = (units: string, calendar?: string): TimeUnits | undefined => {
  const text = units.replaceAll("\0", "").trim()
  const head = /^([a-zµμ_]+)(?:\s+(?:since|after|from|ref)(?![a-z])|\s*@)/i.exec(text)
  const name = head?.[1]!.toLowerCase() ?? ""
  // A calendar is only checked where it matters, and "Ms" is not "ms".
  if (head === null || head[1] === "Ms" || stepOf(name, "360_day", units) === undefined) return undefined
  const known = calendarOf(calendar)
  const step = stepOf(name, known, units)! * 1e3
  return { units, calendar: known, step, origin: parseDate(text.slice(head[0].length).trim(), known).start }
}

/** The units of a Julian date. */
export const JD_UNITS = "days since -4713-11-24 12:00 UTC"

/** The calendar of `JD_UNITS`. */
export const JD_CALENDAR = "proleptic_gregorian"

/** `JD_UNITS` in `JD_CALENDAR`, for `convertTimes`, `toDate` and `fromDate`. */
export const julianDates: TimeUnits = parseTimeUnits(JD_UNITS, JD_CALENDAR)!
