import { refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { type Calendar, calendarOf } from "./calendars.ts"
import { scanZone } from "./clock.ts"
import { ISO_CALENDAR, MILLISECOND } from "./milliseconds.ts"

/** What makes the times of a series dates. */
export interface Dating {
  readonly calendar: Calendar
  /** The finest thing that the dates name. */
  readonly precision: "month" | "day" | "time"
  /** With `"end"`, each value belongs to the step that ends at its time. */
  readonly stamp: "start" | "end"
  /** For each time, the milliseconds that its zone is ahead of UTC. Absent if no zone is known. */
  readonly offsets?: ReadonlyArray<number>
}

/** The times of a series. */
export interface TimeAxis {
  /** The model's own numbers. With `dating`, milliseconds since 1970 by the clock as written, whatever its zone. */
  readonly times: ReadonlyArray<number>
  readonly dating?: Dating
}

/** What a column of times cannot say about itself. */
export interface TimeOptions {
  /**
   * How to read the times where the column leaves it open: the order of a date's fields, a spreadsheet's serial days,
   * a count such as `"hours since 1991-01-01"`, or `"number"` for the model's own time.
   */
  readonly timeFormat?:
    | "dayFirst"
    | "monthFirst"
    | "yearFirst"
    | "serial"
    | "number"
    | `${string} since ${string}`
    | undefined
  /** Two-digit years lie in the hundred years from this one. */
  readonly firstYear?: number | undefined
  /** The zone of times that state none: `"UTC"`, or an offset such as `"+01:00"`. */
  readonly zone?: string | undefined
  /** A CF calendar, such as `"noleap"`. Gregorian by default. */
  readonly calendar?: string | undefined
  /** `"end"` if each value belongs to the step that ends at its time. That is the default where 24:00 is written. */
  readonly stamp?: "start" | "end" | undefined
}

/** The keys of `TimeOptions`. */
export const TIME_OPTIONS = ["timeFormat", "firstYear", "zone", "calendar", "stamp"] as const

/** Throws the caller's error for a time that cannot be read. `reason` has no full stop at its end. */
export type RejectRow = (row: number, reason: string) => never

/** The calendar that the options name. */
export const readCalendar = ({ calendar }: TimeOptions): Calendar =>
  calendar === undefined ? ISO_CALENDAR : calendarOf(String(calendar))

/** The milliseconds that the zone of the options is ahead of UTC. */
export const readZone = ({ zone }: TimeOptions): number | undefined => {
  if (zone === undefined) return undefined
  const offset = typeof zone === "string" && zone.trim() !== "" ? scanZone(zone.trim().toUpperCase()) : NaN
  if (Number.isNaN(offset)) refuse(`zone must be "UTC" or an offset such as "+01:00", but is "${zone}".`)
  return offset / MILLISECOND
}

/** Throws `InvalidInput` for a bad `firstYear`, `zone`, `calendar` or `stamp`. */
export const checkDatingOptions = (options: TimeOptions): void => {
  const { firstYear, stamp = "start" } = options
  if (firstYear !== undefined) wholeNumber("firstYear", firstYear, 100, 9900)
  if (stamp !== "start" && stamp !== "end") refuse(`stamp must be "start" or "end", but is "${stamp}".`)
  readZone(options)
  readCalendar(options)
}

/** An axis of dates that are all in one zone, or in none. */
export const dateAxis = (
  times: ReadonlyArray<number>,
  dating: Omit<Dating, "offsets">,
  offset: number | undefined
): TimeAxis => ({ times, dating: offset === undefined ? dating : { ...dating, offsets: times.map(() => offset) } })

/** The times in these rows. */
export const pickTimes = ({ dating, times }: TimeAxis, rows: ReadonlyArray<number>): TimeAxis => {
  const picked = rows.map((row) => times[row])
  if (dating === undefined) return { times: picked }
  const { offsets } = dating
  return { times: picked, dating: offsets ? { ...dating, offsets: rows.map((row) => offsets[row]) } : dating }
}
