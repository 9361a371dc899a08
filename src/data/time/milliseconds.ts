// A series holds its dates as milliseconds since 1970-01-01 of its own calendar: plain numbers, which sort and subtract.
import { type Calendar, type Day, dayOfNumber, numberOfDay } from "./calendars.ts"
import { type CalendarInstant, dateOf, DAY, formatDate } from "./dates.ts"

/** Microseconds in a millisecond. */
export const MILLISECOND = 1e3
/** Milliseconds in a day. */
export const DAY_MS = DAY / MILLISECOND

/** The calendar of ISO 8601 and of `Date`. */
export const ISO_CALENDAR = "proleptic_gregorian"

const epochs = new Map<Calendar, number>()

const findEpoch = (calendar: Calendar): number => {
  if (!epochs.has(calendar)) epochs.set(calendar, numberOfDay([1970, 1, 1], calendar))
  return epochs.get(calendar)!
}

/** The milliseconds of an instant. */
export const countMilliseconds = ({ day, microsecond }: CalendarInstant, calendar: Calendar): number =>
  (day - findEpoch(calendar)) * DAY_MS + microsecond / MILLISECOND

/** The year, month and day in which a time lies. */
export const findDay = (time: number, calendar: Calendar): Day =>
  dayOfNumber(Math.floor(time / DAY_MS) + findEpoch(calendar), calendar)

/** The time since midnight. */
export const findTimeOfDay = (time: number): number => time - Math.floor(time / DAY_MS) * DAY_MS

/** The first moment of a month. Months past 12 lie in later years. */
export const startMonth = (year: number, month: number, calendar: Calendar): number => {
  const years = Math.floor((month - 1) / 12)
  const day = numberOfDay([year + years, month - 12 * years, 1], calendar)
  return countMilliseconds({ day, microsecond: 0 }, calendar)
}

/** The time with the same date and clock in another calendar. A day that its month lacks there runs into the next. */
export const moveToCalendar = (time: number, from: Calendar, to: Calendar): number =>
  from === to ? time : countMilliseconds({ day: numberOfDay(findDay(time, from), to), microsecond: 0 }, to) +
    findTimeOfDay(time)

/** ISO text, without a clock at midnight. */
export const formatTime = (time: number, calendar: Calendar): string => {
  const day = Math.floor(time / DAY_MS) + findEpoch(calendar)
  const microsecond = Math.round(findTimeOfDay(time) * MILLISECOND)
  return formatDate(dateOf({ day, microsecond }, calendar)).replace(/T00:00:00$/, "")
}
