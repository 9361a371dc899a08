import { refuse } from "../../core/errors/errors.ts"
import type { Calendar } from "./calendars.ts"
import { type NamedTime, parseLoneDate } from "./dateColumn.ts"
import { DAY_MS, findDay, ISO_CALENDAR, moveToCalendar, startMonth } from "./milliseconds.ts"
import { dateAxis, readCalendar, readZone, type TimeAxis, type TimeOptions } from "./TimeAxis.ts"
import { parseTimeUnits } from "./timeUnits.ts"

/** The times of a list that has none of its own. */
export interface TimeSteps {
  /** The time of the first value: a date, or a number of the model's own time. */
  readonly start: string | Date | number
  /** Such as `"1 day"`, `"15 minutes"` or `"1 month"` after a date, and a number after a number. */
  readonly step: string | number
}

const STEP = /^(\d+(?:\.\d+)?)? ?([a-z]+)$/
const NANOSECONDS_IN_MS = 1e6
/** Every month has this many days. */
const SHORTEST_MONTH = 28

/** A date that an option gives. A number is its digits, as YAML reads `1992` or `19920131`. */
export const readGivenDate = (date: string | Date | number, calendar: Calendar, what: string): NamedTime => {
  if (!(date instanceof Date)) return parseLoneDate(String(date), calendar, what)
  if (Number.isNaN(date.getTime())) refuse(`${what} is an invalid Date.`)
  // `new Date("1992-01-31")` means that day. Any other Date is an instant, whose day depends on the zone.
  const isDay = date.getTime() % DAY_MS === 0
  const start = moveToCalendar(date.getTime(), ISO_CALENDAR, calendar)
  return isDay
    ? { start, end: start + DAY_MS, offset: undefined, precision: "day" }
    : { start, end: start + 1, offset: 0, precision: "time" }
}

const parseStep = (step: TimeSteps["step"]): { readonly months: number } | { readonly milliseconds: number } => {
  const [, count = "1", unit = ""] = STEP.exec(String(step).trim().toLowerCase()) ?? []
  const isCalendarUnit = /^(?:mon(?:ths?)?|years?|yrs?)$/.test(unit)
  const months = Number(count) * (unit.startsWith("y") ? 12 : 1)
  if (isCalendarUnit && Number.isInteger(months) && months > 0) return { months }
  const nanoseconds = isCalendarUnit ? 0 : Number(count) * (parseTimeUnits(`${unit} since 1970-01-01`)?.step ?? 0)
  return nanoseconds > 0
    ? { milliseconds: nanoseconds / NANOSECONDS_IN_MS }
    : refuse(`After a date, step must be such as "1 day", "15 minutes" or "1 month", but is ${JSON.stringify(step)}.`)
}

const countInMonths = (first: number, months: number, length: number, calendar: Calendar): Array<number> => {
  const [year, month, day] = findDay(first, calendar)
  if (day > SHORTEST_MONTH) refuse(`Not every month has a day ${day}. Start monthly steps at a month, as in "1992-01".`)
  const intoMonth = first - startMonth(year, month, calendar)
  return Array.from({ length }, (_, at) => startMonth(year, month + at * months, calendar) + intoMonth)
}

/** So many times, from a start at even steps. Throws `InvalidInput`. */
export const countTimes = (length: number, options: Partial<TimeSteps> & TimeOptions): TimeAxis => {
  const { stamp = "start", start, step } = options
  if (start === undefined || step === undefined) {
    return refuse('Give both start and step, such as start: "1991-01-01", step: "1 day".')
  }
  if (typeof start === "number" && typeof step === "number") {
    if (!Number.isFinite(start + step) || step <= 0) refuse("start must be finite, and step finite and above 0.")
    return { times: Array.from({ length }, (_, at) => start + at * step) }
  }

  const calendar = readCalendar(options)
  const size = parseStep(step)
  const first = readGivenDate(start, calendar, "start")
  const zone = first.offset ?? readZone(options)
  if ("months" in size) {
    const precision = first.precision === "year" ? "month" : first.precision
    return dateAxis(countInMonths(first.start, size.months, length, calendar), { calendar, precision, stamp }, zone)
  }
  const times = Array.from({ length }, (_, at) => first.start + at * size.milliseconds)
  const precision = first.precision === "time" || size.milliseconds % DAY_MS !== 0 ? "time" : "day"
  return dateAxis(times, { calendar, precision, stamp }, zone)
}
