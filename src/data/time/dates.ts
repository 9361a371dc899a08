import { refuse } from "../../core/errors/errors.ts"
import { type Calendar, dayOfNumber, hasYearZero, numberOfDay } from "./calendars.ts"

/** A date and time in UTC, in a calendar that is given beside it. Months and days count from 1. */
export interface CalendarDate {
  readonly year: number
  readonly month: number
  readonly day: number
  readonly hour: number
  readonly minute: number
  /** May have a fraction. */
  readonly second: number
}

/** A date as fields (the time of day is optional), as ISO text, or as a `Date`, of which the UTC fields count. */
export type DateInput = (Pick<CalendarDate, "year" | "month" | "day"> & Partial<CalendarDate>) | string | Date

/** Two numbers, because one double cannot hold the microseconds of more than 285 years. */
export interface CalendarInstant {
  /** See `numberOfDay`. */
  readonly day: number
  /** Since the start of that day. It may run over either end. */
  readonly microsecond: number
}

export const SECOND = 1e6
export const MINUTE = 60 * SECOND
export const HOUR = 60 * MINUTE
export const DAY = 24 * HOUR
export const MAX_YEAR = 999_999_999

const pad = (value: number, width = 2): string => String(value).padStart(width, "0")

/** ISO text, such as `1992-03-01T06:30:00`, with the fraction of the second if there is one. */
export const formatDate = ({ day, hour, minute, month, second, year }: CalendarDate): string => {
  const seconds = second.toFixed(9).padStart(12, "0").replace(/\.?0{1,9}$/, "")
  return `${year < 0 ? "-" : ""}${pad(Math.abs(year), 4)}-${pad(month)}-${pad(day)}T${pad(hour)}:${
    pad(minute)
  }:${seconds}`
}

const isWholeIn = (value: number, low: number, high: number): boolean =>
  Number.isInteger(value) && value >= low && value <= high

const faultOf = ({ day, hour, minute, month, second, year }: CalendarDate, calendar: Calendar): string | undefined => {
  if (!isWholeIn(year, -MAX_YEAR, MAX_YEAR)) return `the year must be a whole number within ±${MAX_YEAR}`
  if (year === 0 && !hasYearZero(calendar)) return "it has no year 0, which proleptic_gregorian has"
  if (!isWholeIn(month, 1, 12)) return "months run from 1 to 12"
  if (!isWholeIn(day, 1, 31) || dayOfNumber(numberOfDay([year, month, day], calendar), calendar)[2] !== day) {
    return calendar === "standard" && year === 1582 && month === 10 && day > 4 && day < 15
      ? "1582-10-04 is followed by 1582-10-15"
      : `that month has no day ${day}`
  }
  return isWholeIn(hour, 0, 23) && isWholeIn(minute, 0, 59) && second >= 0 && second < 60
    ? undefined
    : "the time of day runs from 00:00:00 to 23:59:59"
}

/** Refuses a date that the calendar does not have. */
export const instantOf = (date: CalendarDate, calendar: Calendar): CalendarInstant => {
  const fault = faultOf(date, calendar)
  if (fault !== undefined) refuse(`${formatDate(date)} does not exist in the ${calendar} calendar: ${fault}.`)
  return {
    day: numberOfDay([date.year, date.month, date.day], calendar),
    microsecond: date.hour * HOUR + date.minute * MINUTE + Math.round(date.second * 1e9) / 1e3
  }
}

export const dateOf = (instant: CalendarInstant, calendar: Calendar): CalendarDate => {
  const carried = Math.floor(instant.microsecond / DAY)
  const time = instant.microsecond - carried * DAY
  const [year, month, day] = dayOfNumber(instant.day + carried, calendar)
  const [hour, minute] = [Math.floor(time / HOUR), Math.floor(time % HOUR / MINUTE)]
  return { year, month, day, hour, minute, second: time % MINUTE / SECOND }
}
