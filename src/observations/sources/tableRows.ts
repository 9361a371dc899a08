import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { countTimes } from "../../data/time/steps.ts"
import type { RejectRow, TimeAxis } from "../../data/time/TimeAxis.ts"
import type { Column, Table, TableOptions } from "../../model-files/table/index.ts"
import { readChosen } from "../../model-files/table/readTable.ts"
import { foldName } from "../Observations.ts"
import { findRows, pickRows, type Rows, type Tree } from "./Rows.ts"
import { LAYOUT_OPTIONS, type SeriesError, type SeriesSource } from "./SeriesSource.ts"
import { joinTimeCells, listTimeColumns, type TimeParser } from "./timeCells.ts"

/** The columns that say more about each observation. */
export interface ExtraColumns {
  readonly sigma?: Column | undefined
  readonly weight?: Column | undefined
  readonly group?: Column | undefined
}

/** The columns of a table that were asked for. */
interface Cells {
  readonly lines: ReadonlyArray<number>
  readonly numbers: (column: Column) => Array<number>
  readonly texts: (column: Column) => ReadonlyArray<string>
  readonly heading: (column: Column) => string
}

const isGiven = (column: Column | undefined): column is Column => column !== undefined

const mapGiven = <A>(column: Column | undefined, read: (column: Column) => A): A | undefined =>
  column === undefined ? undefined : read(column)

const readCells = Effect.fnUntraced(function*(
  file: string,
  source: SeriesSource,
  numeric: ReadonlyArray<Column>,
  text: ReadonlyArray<Column>
): Effect.fn.Return<Cells, SeriesError, FileSystem> {
  const layout: TableOptions = Object.fromEntries(LAYOUT_OPTIONS.map((key) => [key, source[key]]))
  const columns = [...numeric, ...text]
  const table: Table = yield* readChosen(file, { ...layout, missing: source.missing, columns, text, lineNumbers: true })
  const find = (column: Column): Table["columns"][number] => table.columns[columns.indexOf(column)]
  return {
    lines: table.lines!,
    numbers: (column) =>
      find(column) instanceof Float64Array
        ? Array.from(find(column) as Float64Array)
        : refuse(`The column ${JSON.stringify(column)} cannot hold both numbers and times or names.`),
    texts: (column) => find(column) as ReadonlyArray<string>,
    heading: (column) => table.names?.[columns.indexOf(column)] ?? ""
  }
})

/** Whether it is a number that only the table's own marks can tell, such as 1,500. */
const isMarkedNumber = (text: string, { thousands }: SeriesSource): boolean =>
  /^[+-]?\d+,\d+(?:e[+-]?\d+)?$/i.test(text) || (thousands !== undefined && /^\d{1,3}(?:[,.'\s]\d{3})+\b/.test(text))

const readTimeTexts = Effect.fnUntraced(function*(file: string, source: SeriesSource, cells: Cells) {
  const columns = listTimeColumns(source)
  const texts = joinTimeCells(source, columns.map(cells.texts))
  if (columns.length > 1 || !texts.some((text) => isMarkedNumber(text, source))) return texts
  const again = yield* readCells(file, source, columns, [])
  return again.numbers(columns[0]).map((number) => Number.isNaN(number) ? "" : String(number))
})

/** The rows of each site, under its first spelling. */
const splitBySite = (rows: Rows, sites: ReadonlyArray<string>): Map<string, Rows> => {
  const found = new Map<string, { readonly name: string; readonly rows: Array<number> }>()
  sites.forEach((site, row) => {
    const key = foldName(site)
    if (key === "") rows.reject(row, "the site has no name")
    if (!found.has(key)) found.set(key, { name: site, rows: [] })
    found.get(key)!.rows.push(row)
  })
  return new Map(Array.from(found.values(), (site) => [site.name, pickRows(rows, site.rows)]))
}

const listValueColumns = ({ value }: SeriesSource): Array<readonly [name: string, column: Column]> => {
  if (typeof value !== "object") return [["", value!]]
  return Array.isArray(value) ? value.map((column) => [String(column), column]) : Object.entries(value)
}

/** The series of a table. `parseTimes` reads its column of times. */
export const readTableRows = Effect.fnUntraced(function*(
  file: string,
  source: SeriesSource,
  extra: ExtraColumns,
  parseTimes: TimeParser
): Effect.fn.Return<Tree<Rows>, SeriesError, FileSystem> {
  const { name, site, start, step, value } = source
  const valueColumns = listValueColumns(source)
  const timeColumns = listTimeColumns(source)
  const cells = yield* readCells(
    file,
    source,
    [...valueColumns.map(([, column]) => column), extra.sigma, extra.weight].filter(isGiven),
    [...timeColumns, name, site, extra.group].filter(isGiven)
  )
  const timeTexts = timeColumns.length === 0 ? undefined : yield* readTimeTexts(file, source, cells)

  return yield* checkedContent(() => {
    const names = mapGiven(name, cells.texts)
    const keys = timeTexts ?? names
    const reject: RejectRow = (row, reason) => {
      throw new UnreadableContent({ file, line: cells.lines[row], text: keys?.[row], reason })
    }
    const shared = {
      names,
      sigmas: mapGiven(extra.sigma, cells.numbers),
      weights: mapGiven(extra.weight, cells.numbers),
      groups: mapGiven(extra.group, cells.texts),
      locate: (row: number) => `line ${cells.lines[row]}`,
      reject
    }
    const series = valueColumns.map(([, column]): Rows => ({ ...shared, values: cells.numbers(column) }))

    // A row with neither a key nor a value holds something else, such as a remark.
    const kept = findRows(series[0], (row) => keys?.[row] !== "" || series.some(({ values }) => !isNaN(values[row])))
    const axis: TimeAxis | undefined = timeTexts && parseTimes(
      kept.map((row) => timeTexts[row]),
      timeColumns.length === 1 ? cells.heading(timeColumns[0]) : "",
      (row, reason) => reject(kept[row], reason)
    )
    const sites = mapGiven(site, (column) => kept.map((row) => cells.texts(column)[row]))

    const count = (rows: Rows): Rows =>
      (start ?? step) === undefined ? rows : { ...rows, axis: countTimes(rows.values.length, source) }
    const split = (all: Rows): Tree<Rows> => {
      const rows = { ...pickRows(all, kept), axis }
      if (sites === undefined) return count(rows)
      return new Map(Array.from(splitBySite(rows, sites), ([site, part]) => [site, count(part)]))
    }
    return typeof value === "object"
      ? new Map(valueColumns.map(([key], at) => [key, split(series[at])]))
      : split(series[0])
  })
})
