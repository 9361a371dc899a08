import { Either } from "effect"
import { UnreadableContent } from "effect-partialwrap"
import { parseTable, type TableOptions } from "effect-partialwrap/model-files"

/** One day of a catchment, in mm/day. */
export interface Day {
  readonly date: string
  readonly rain: number
  readonly evaporation: number
  /** NaN where discharge was not measured. */
  readonly observed: number
}

export const DAY_MS = 86_400_000

const headings = {
  date: /^date/i,
  rain: /^(precip|rain|p\b)/i,
  evaporation: /^(etp|pet|evap|e\b)/i,
  observed: /^(qobs|observed|discharge|q\b)/i
}

/** Reads consecutive days from a CSV with columns for date, rain, evaporation and, optionally, discharge. */
export const parseForcing = (bytes: Uint8Array, file: string): Array<Day> => {
  const refuse = (reason: string, line?: number, text?: string): never => {
    throw new UnreadableContent({ file, reason, line, text })
  }
  const read = (options: TableOptions) =>
    Either.getOrElse(
      parseTable(bytes, options),
      (error) =>
        error._tag === "UnreadableContent" ? refuse(error.reason, error.line, error.text) : refuse(error.message)
    )

  const names = read({ text: "all" }).names ?? refuse("no header such as Date,Precip (mm),ETP (mm),Qobs (mm/day)")
  const column = (key: keyof typeof headings) => {
    const named = names.filter((name) => headings[key].test(name))
    const usable = named.filter((name) => key === "date" || !/[([]/.test(name) || /[([]\s*mm/i.test(name))
    if (usable.length === 1 || (key === "observed" && named.length === 0)) return usable
    return refuse(`expected one ${key} column${key === "date" ? "" : " in mm/day"}`, undefined, names.join())
  }
  const { columns, lines = [] } = read({
    columns: (["date", "rain", "evaporation", "observed"] as const).flatMap(column),
    text: column("date"),
    lineNumbers: true
  })
  const [dates, rain, evaporation, gauge] = columns as [Array<string>, Float64Array, Float64Array, Float64Array?]

  return dates.map((date, row) => {
    const line = lines[row]
    if (!/^\d{4}-\d\d-\d\d$/.test(date) || Number.isNaN(Date.parse(date))) refuse("expected YYYY-MM-DD", line, date)
    if (row > 0 && Date.parse(date) - Date.parse(dates[row - 1]) !== DAY_MS) {
      refuse(`expected the day after ${dates[row - 1]}`, line, date)
    }
    const depth = (value: number) => value >= 0 && value < Infinity ? value : refuse("expected a number from 0", line)
    // Gauge records also mark a gap with a negative number such as -9999.
    const observed = gauge !== undefined && gauge[row] >= 0 ? gauge[row] : NaN
    return { date, rain: depth(rain[row]), evaporation: depth(evaporation[row]), observed }
  })
}

/** The layout that the GR4J programs read. */
export const formatForcing = (days: ReadonlyArray<Omit<Day, "observed">>) =>
  `Date,Precip (mm),ETP (mm)\n${days.map((day) => `${day.date},${day.rain},${day.evaporation}\n`).join("")}`
