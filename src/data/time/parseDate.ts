import { refuse } from "../../core/errors/errors.ts"
import type { Calendar } from "./calendars.ts"
import { DAY, HOUR, type Instant, instantOf, MINUTE, SECOND } from "./dates.ts"

/** A date as it was written. */
export interface WrittenDate {
  readonly start: Instant
  readonly year: number
  readonly month: number
  /** What its last field counts: a year, a month, or so many microseconds. */
  readonly precision: "year" | "month" | number
}

export const MAX_TEXT_LENGTH = 256

const DATE = /^([+-]?\d{1,9})-(\d\d?)(?:-(\d\d?))?(?!\d)/
const PACKED_DATE = /^([+-]?\d{4})(\d\d)(\d\d)(?!\d)/
const YEAR = /^([+-]?\d{1,4})(?!\d)/
const CLOCK = /^(?: ?[T_] ?| )(\d\d?)(?::(\d\d?)(?::(\d\d?)(?:[.,](\d*))?)?)?(?![\d:.])/
const PACKED_CLOCK = /^[T ](\d\d)(\d\d)(?:(\d\d)(?:\.(\d*))?)?(?!\d)/
// UDUNITS lets the sign of an offset go, as in "00:00:00 0:00".
const ZONE = /^ ?(?:Z|UTC?|GMT)?(?:(?: ?([+-])| )(\d\d?)(?::(\d\d?)|(\d\d))?)?$/

const precisionOf = ([, hour, minute, second, fraction]: ReadonlyArray<string | undefined>): number =>
  second !== undefined ? SECOND / 10 ** (fraction?.length ?? 0) : minute ? MINUTE : hour ? HOUR : DAY

/** Reads a date of ISO 8601 or UDUNITS. Fields that are left off are the first of their kind. */
export const parseDate = (text: string, calendar: Calendar): WrittenDate => {
  if (text.length > MAX_TEXT_LENGTH) refuse(`A date has at most ${MAX_TEXT_LENGTH} characters, not ${text.length}.`)
  const malformed = (): never =>
    refuse(`"${text}" is not a date. Write year-month-day, as in "1992-03-01" or "1992-03-01 06:30:00 +01:00".`)
  const plain = text.trim().replace(/\s+/g, " ").toUpperCase()
  const date = DATE.exec(plain) ?? PACKED_DATE.exec(plain) ?? YEAR.exec(plain) ?? malformed()
  const rest = plain.slice(date[0].length)
  const clock: ReadonlyArray<string | undefined> = CLOCK.exec(rest) ?? PACKED_CLOCK.exec(rest) ?? [""]
  const [, sign, zoneHours = 0, zoneMinutes, packedMinutes] = ZONE.exec(rest.slice(clock[0]!.length)) ?? malformed()
  const minutes = Number(zoneMinutes ?? packedMinutes ?? 0)
  if (Number(zoneHours) > 23 || minutes > 59) malformed()
  // "1992 03 01" must not pass for three o'clock, nor "1992-033" for a time zone.
  if (date[3] === undefined && !/^ ?(Z|UTC?|GMT)?$/.test(rest)) malformed()
  // Nor are the last fields of "1992-03-01-06:00" and "1992-03-01 06 15" clearly time zones.
  if (rest.startsWith("-") || (sign === undefined && zoneMinutes === undefined && Number(zoneHours) + minutes > 0)) {
    malformed()
  }

  const [year, month, day] = [Number(date[1]), Number(date[2] ?? 1), Number(date[3] ?? 1)]
  const [hour, minute] = [Number(clock[1] ?? 0), Number(clock[2] ?? 0)]
  const second = Number(`${clock[3] ?? 0}.${clock[4] ?? 0}`)
  const endsDay = hour === 24 && minute === 0 && second === 0
  const local = instantOf({ year, month, day, hour: endsDay ? 0 : hour, minute, second }, calendar)
  const offset = (sign === "-" ? -1 : 1) * (Number(zoneHours) * HOUR + minutes * MINUTE)
  return {
    start: { day: local.day + (endsDay ? 1 : 0), microsecond: local.microsecond - offset },
    year,
    month,
    precision: date[2] === undefined ? "year" : date[3] === undefined ? "month" : precisionOf(clock)
  }
}
