// Series that a program holds in memory.
import { refuse } from "../../core/errors/errors.ts"
import { countTimes, readGivenDate, type TimeSteps } from "../../data/time/steps.ts"
import {
  dateAxis,
  readCalendar,
  readZone,
  type RejectRow,
  TIME_OPTIONS,
  type TimeAxis,
  type TimeOptions
} from "../../data/time/TimeAxis.ts"
import { checkTimeOptions, parseTimeColumn, readNumericTimes } from "../../data/time/timeColumn.ts"
import { isList, isRecord } from "../options.ts"
import type { ScoredSeries } from "../scores.ts"

/** Values with a time for each, or with a start and a step. Numbers are the model's own time. */
export type GivenSeries =
  & { readonly values: ScoredSeries }
  & ({ readonly times: ArrayLike<string> | ArrayLike<Date> | ArrayLike<number> } | TimeSteps)

/** Whether it has the fields of a `GivenSeries`. */
export const isGivenSeries = (value: unknown): value is GivenSeries =>
  isRecord(value) && isList(value.values) && (isList(value.times) || "start" in value || "step" in value)

const readDates = (dates: ReadonlyArray<Date>, options: TimeOptions, reject: RejectRow): TimeAxis => {
  const calendar = readCalendar(options)
  const read = dates.map((date, row) =>
    Number.isNaN(date.getTime()) ? reject(row, "the Date is invalid") : readGivenDate(date, calendar, "times")
  )
  const areDays = read.every(({ precision }) => precision === "day")
  const dating = { calendar, precision: areDays ? "day" : "time", stamp: options.stamp ?? "start" } as const
  return dateAxis(read.map(({ start }) => start), dating, areDays ? readZone(options) : 0)
}

/** The times of a series, which may come from `seriesReader`. */
export const readGivenTimes = (series: GivenSeries, options: TimeOptions, reject: RejectRow): TimeAxis => {
  checkTimeOptions(options)
  if (!("times" in series)) return countTimes(series.values.length, { ...options, ...series })
  const { dating } = series as Pick<TimeAxis, "dating">
  if (dating !== undefined) {
    const idle = TIME_OPTIONS.find((key) => options[key] !== undefined)
    if (idle !== undefined) refuse(`The series is dated already. Give ${idle} to the reader that made it.`)
    return { times: series.times as ReadonlyArray<number>, dating }
  }
  const times = Array.from<unknown>(series.times)
  if (times.every((time) => typeof time === "number")) return readNumericTimes(times, options, reject)
  if (times.every((time) => time instanceof Date)) return readDates(times, options, reject)
  const other = times.findIndex((time) => typeof time !== "string")
  if (other >= 0) reject(other, "the times must be all text, all Dates or all numbers")
  const texts = times as Array<string>
  return parseTimeColumn(texts, "", options, (row, reason) => reject(row, `${reason} (found "${texts[row]}")`))
}
