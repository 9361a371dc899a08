import { refuse } from "../../core/errors/errors.ts"
import { type Calendar, dayOfNumber } from "./calendars.ts"
import { endsDay } from "./clock.ts"
import { type CalendarInstant, instantOf } from "./dates.ts"
import { CF_SPELLINGS, type FieldOrder, MAX_TEXT_LENGTH, scanDate, type ScannedDate } from "./spellings.ts"

/** A date as it was written. */
export interface WrittenDate {
  /** In UTC. */
  readonly start: CalendarInstant
  readonly year: number
  readonly month: number
  /** What its last field counts: a year, a month, or so many microseconds. */
  readonly precision: "year" | "month" | number
  /** How far its zone is ahead of UTC, in microseconds, if it states one. */
  readonly offset: number | undefined
}

/**
 * The date that scanned fields stand for in one order. Fields that are left off are the first of their kind.
 * Throws `InvalidInput` if the calendar has no such date.
 */
export const resolveDate = (
  { clock, fields }: ScannedDate,
  order: FieldOrder,
  calendar: Calendar,
  readYear: (field: string) => number = Number
): WrittenDate => {
  const readField = (letter: string): number => Number(fields[order.indexOf(letter)] ?? 1)
  const year = readYear(fields[order.indexOf("y")])
  const month = readField("m")
  const { minute, offset, second } = clock
  const hour = endsDay(clock) ? 0 : clock.hour
  const local = instantOf({ year, month, day: readField("d"), hour, minute, second }, calendar)

  const day = local.day + readField("j") - 1
  if (order === "yj" && dayOfNumber(day, calendar)[0] !== year) refuse(`${year} has no day ${readField("j")}.`)

  const start = { day: day + (endsDay(clock) ? 1 : 0), microsecond: local.microsecond - (offset ?? 0) }
  const precision = order === "y" ? "year" : order === "ym" || order === "my" ? "month" : clock.precision
  return { start, year, month, precision, offset }
}

/** Reads a date of ISO 8601 or UDUNITS. */
export const parseDate = (text: string, calendar: Calendar): WrittenDate => {
  if (text.length > MAX_TEXT_LENGTH) refuse(`A date has at most ${MAX_TEXT_LENGTH} characters, not ${text.length}.`)
  const scanned = scanDate(text, CF_SPELLINGS) ??
    refuse(`"${text}" is not a date. Write year-month-day, as in "1992-03-01" or "1992-03-01 06:30:00 +01:00".`)
  return resolveDate(scanned, scanned.spelling.orders[0], calendar)
}
