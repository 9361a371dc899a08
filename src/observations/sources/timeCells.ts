import type { RejectRow, TimeAxis } from "../../data/time/TimeAxis.ts"
import { parseTimeColumn } from "../../data/time/timeColumn.ts"
import type { Column } from "../../model-files/table/index.ts"
import { DATE_PARTS, type DateColumns, isDateColumns, type SeriesSource } from "./SeriesSource.ts"

/** Reads the times of a table from their texts and their heading. */
export type TimeParser = (texts: ReadonlyArray<string>, heading: string, reject: RejectRow) => TimeAxis

/** What stands before each part of a date in ISO text. */
const MARKS = { year: "", month: "-", day: "-", dayOfYear: "-", hour: " ", minute: ":", second: ":" }
const DATE_FIELDS = 3

const listParts = (columns: DateColumns): Array<keyof DateColumns> =>
  DATE_PARTS.filter((part) => columns[part] !== undefined)

/** The columns that hold the time, in the order in which they are joined. */
export const listTimeColumns = ({ time }: SeriesSource): Array<Column> =>
  isDateColumns(time) ? listParts(time).map((part) => time[part]!) : [time ?? []].flat()

/** Programs that hold whole numbers as floats write 1992.0. */
const dropZeroFraction = (cell: string): string => cell.replace(/^(\d+)[.,]0*$/, "$1")

/** One text for each row, from the cells of `listTimeColumns`. It is empty if they all are. */
export const joinTimeCells = (
  { time }: SeriesSource,
  columns: ReadonlyArray<ReadonlyArray<string>>
): ReadonlyArray<string> => {
  if (columns.length === 1) return columns[0]
  const parts = isDateColumns(time) ? listParts(time) : undefined
  const writeCell = (cell: string, at: number): string => {
    if (parts === undefined) return (at === 0 ? "" : at > DATE_FIELDS ? ":" : " ") + cell
    return MARKS[parts[at]] + (parts[at] === "dayOfYear" && cell !== "" ? cell.padStart(3, "0") : cell)
  }
  return columns[0].map((_, row) => {
    const cells = columns.map((column) => dropZeroFraction(column[row]))
    return cells.every((cell) => cell === "") ? "" : cells.map(writeCell).join("")
  })
}

/** A parser that remembers its last column, since a model writes the same dates in every run. */
export const makeTimeParser = (source: SeriesSource): TimeParser => {
  const options = isDateColumns(source.time) ? { ...source, timeFormat: "yearFirst" as const } : source
  const hint = Array.isArray(source.time)
    ? ". Or name the parts, as in time: { year, month, day } or { year, dayOfYear }"
    : ""
  let last: { readonly texts: ReadonlyArray<string>; readonly heading: string; readonly axis: TimeAxis } | undefined
  return (texts, heading, reject) => {
    const isSame = last?.heading === heading && last.texts.length === texts.length &&
      last.texts.every((text, row) => text === texts[row])
    if (isSame) return last!.axis
    const rejectWithHint: RejectRow = (row, reason) => reject(row, reason + hint)
    last = { texts, heading, axis: parseTimeColumn(texts, heading, options, rejectWithHint) }
    return last.axis
  }
}
