import { refuse } from "../../core/errors/errors.ts"
import { type Calendar, hasYearZero, isRealWorld, numberOfDay } from "./calendars.ts"
import {
  type CalendarDate,
  type CalendarInstant,
  type DateInput,
  dateOf,
  DAY,
  instantOf,
  MAX_YEAR,
  SECOND
} from "./dates.ts"
import { parseDate } from "./parseDate.ts"
import type { TimeUnits } from "./timeUnits.ts"

const DAY_IN_NANOSECONDS = DAY * 1e3
/** A second and a millisecond, in microseconds. */
const GRAINS = [SECOND, 1e3]

const isDate = (value: number, { step }: TimeUnits): boolean =>
  Math.abs(value * step) <= 360 * MAX_YEAR * DAY_IN_NANOSECONDS

/** The time that a value stands for: the roundest one that the double cannot be told from. */
const instantAt = (value: number, timeUnits: TimeUnits): CalendarInstant => {
  const { origin, step, units } = timeUnits
  const isLong = step > DAY_IN_NANOSECONDS
  const perDay = isLong ? 1 : DAY_IN_NANOSECONDS / step
  const count = isLong ? value * (step / DAY_IN_NANOSECONDS) : value
  if (!isDate(value, timeUnits)) {
    refuse(`${value} ${units} is not a date. If it marks a missing time, leave it out first.`)
  }
  const rest = count % perDay
  const microsecond = origin.microsecond + rest * (DAY / perDay)
  const blur = Math.abs(value) * Number.EPSILON * step / 1e3
  const grain = GRAINS.find((size) => Math.abs(Math.round(microsecond / size) * size - microsecond) <= blur) ?? 1
  return { day: origin.day + Math.round((count - rest) / perDay), microsecond: Math.round(microsecond / grain) * grain }
}

const valueAt = (instant: CalendarInstant, { origin, step }: TimeUnits): number => {
  const days = instant.day - origin.day
  const microseconds = instant.microsecond - origin.microsecond
  // One division of two whole numbers rounds once, so equal times give equal doubles.
  const grain = GRAINS.find((size) => microseconds % size === 0 && step % (size * 1e3) === 0) ?? 1
  return step < 1e3
    ? days * DAY_IN_NANOSECONDS + Math.round(microseconds * 1e3)
    : (days * (DAY / grain) + microseconds / grain) / (step / 1e3 / grain)
}

/** The date of a time value, to the microsecond. Throws `InvalidInput` for NaN and other values that are no date. */
export const toDate = (value: number, timeUnits: TimeUnits): CalendarDate =>
  dateOf(instantAt(value, timeUnits), timeUnits.calendar)

const fieldsOf = (date: Exclude<DateInput, string>): CalendarDate => {
  if (!(date instanceof Date)) {
    return { ...date, hour: date.hour ?? 0, minute: date.minute ?? 0, second: date.second ?? 0 }
  }
  if (Number.isNaN(date.getTime())) refuse('The Date is invalid. Give the date as text, such as "1992-03-01".')
  return {
    year: date.getUTCFullYear(),
    month: date.getUTCMonth() + 1,
    day: date.getUTCDate(),
    hour: date.getUTCHours(),
    minute: date.getUTCMinutes(),
    second: date.getUTCSeconds() + date.getUTCMilliseconds() / 1e3
  }
}

/** The time value of a date. Throws `InvalidInput` if the calendar has no such date. */
export const fromDate = (date: DateInput, timeUnits: TimeUnits): number =>
  valueAt(
    typeof date === "string"
      ? parseDate(date, timeUnits.calendar).start
      : instantOf(fieldsOf(date), timeUnits.calendar),
    timeUnits
  )

/** The time values from `start` up to, but without, `end`. */
export interface Period {
  readonly start: number
  readonly end: number
}

const startOfNextMonth = (year: number, month: number, calendar: Calendar): CalendarInstant => {
  const nextYear = year === -1 && !hasYearZero(calendar) ? 1 : year + 1
  return { day: numberOfDay(month === 12 ? [nextYear, 1, 1] : [year, month + 1, 1], calendar), microsecond: 0 }
}

/** The period that a date names by its last field: `1992` is a year, `1992-03` a month, `1992-03-01T06` an hour. */
export const periodOf = (text: string, timeUnits: TimeUnits): Period => {
  const { month, precision, start, year } = parseDate(text, timeUnits.calendar)
  const end = typeof precision === "number"
    ? { day: start.day, microsecond: start.microsecond + precision }
    : startOfNextMonth(year, precision === "year" ? 12 : month, timeUnits.calendar)
  return { start: valueAt(start, timeUnits), end: valueAt(end, timeUnits) }
}

/**
 * The same times in other units. NaN stays NaN. The standard, Julian and proleptic Gregorian calendars name the same
 * days, so between them the instant is kept. To or from another calendar the date is kept, and must exist in both.
 */
export const convertTimes = (values: ArrayLike<number>, from: TimeUnits, to: TimeUnits): Float64Array => {
  const sharesDays = from.calendar === to.calendar || (isRealWorld(from.calendar) && isRealWorld(to.calendar))
  const converted = Float64Array.from(values)
  if (!sharesDays) return converted.map((value) => Number.isNaN(value) ? value : fromDate(toDate(value, from), to))
  const shift = valueAt(from.origin, to)
  if (shift === 0 && from.step === to.step) return converted
  const finest = Math.min(from.step, to.step)
  const [up, down] = [from.step / finest, to.step / finest]
  const fineShift = valueAt(from.origin, { ...to, step: finest })
  const isWhole = [up, down, fineShift].every(Number.isInteger)
  return converted.map((value) => {
    const direct = (value * up + fineShift) / down
    if ((Number.isInteger(value) && (isWhole || finest < 1e3)) || !isDate(value, from)) return direct
    // Going by the instant turns 1/24 of a day into exactly one hour, whatever the two origins are.
    const rounded = valueAt(instantAt(value, from), to)
    const blur = 4 * Number.EPSILON * (Math.abs(value * up) + Math.abs(fineShift)) / down
    return Math.abs(rounded - direct) <= blur ? rounded : direct
  })
}
