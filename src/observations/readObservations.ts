import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../core/errors/attempt.ts"
import { refuse } from "../core/errors/errors.ts"
import type { Column } from "../model-files/table/index.ts"
import { buildSeries } from "./buildSeries.ts"
import { checkPeriodsFilled } from "./checkPeriodsFilled.ts"
import type { ObservedSeries } from "./Observations.ts"
import type { ObservationOptions } from "./options.ts"
import { checkKeys, checkObservationOptions, isList, isRecord, OBSERVATION_OPTIONS } from "./options.ts"
import { convertTree, type Rows } from "./sources/Rows.ts"
import { type BySeries, checkSource, readVariableRows, type SeriesError } from "./sources/SeriesSource.ts"
import { type SeriesSource, SOURCE_OPTIONS, type ValueColumns } from "./sources/SeriesSource.ts"
import { type ExtraColumns, readTableRows } from "./sources/tableRows.ts"
import { makeTimeParser } from "./sources/timeCells.ts"

/** A value for each observation, from a column of its table. */
export interface FromColumn {
  readonly column: Column
}

/** The options of `readObservations`: where the values are, and how they are used. */
export type ReadObservationsOptions<Value extends ValueColumns = ValueColumns, Site = Column | undefined> =
  & SeriesSource<Value, Site>
  & ObservationOptions<FromColumn, FromColumn>

const findColumn = (options: ReadObservationsOptions, key: keyof ExtraColumns): Column | undefined => {
  const option: unknown = options[key]
  if (isList(option)) refuse(`For a value in each row of a file, give ${key}: { column }, not a list.`)
  if (!isRecord(option) || (key === "sigma" && !("column" in option))) return undefined
  checkKeys(option, ["column"], `the options of ${key} from a column`)
  if (options.variable !== undefined) refuse(`A netCDF variable has no column for ${key}.`)
  return option.column as Column | undefined ?? refuse(`${key}.column names no column.`)
}

const checkOptions = (options: ReadObservationsOptions): ExtraColumns => {
  checkKeys(options, [...SOURCE_OPTIONS, ...OBSERVATION_OPTIONS], "the options of readObservations")
  checkSource(options)
  checkObservationOptions(options)
  return {
    sigma: findColumn(options, "sigma"),
    weight: findColumn(options, "weight"),
    group: findColumn(options, "group")
  }
}

const read = Effect.fnUntraced(function*(file: string, options: ReadObservationsOptions) {
  const extra = yield* checkedContent(() => checkOptions(options))
  const tree = yield* options.variable === undefined
    ? readTableRows(file, options, extra, makeTimeParser(options))
    : readVariableRows(file, options)

  const sources: Array<Rows> = []
  const series: Array<ObservedSeries> = []
  const build = (rows: Rows): ObservedSeries => {
    sources.push(rows)
    series.push(buildSeries(rows, options))
    return series.at(-1)!
  }
  const observations = yield* checkedContent(() => convertTree(tree, build))
  yield* checkedContent(() => checkPeriodsFilled(series, sources, options, file))
  for (const note of new Set(series.flatMap(({ notes }) => notes))) yield* Effect.logWarning(`${file}: ${note}`)
  return observations
})

/**
 * The observations in a table or a netCDF variable. With `site`, or several columns in `value`, it gives a record.
 *
 * @example
 * const gauge = yield* readObservations("gauge.csv", { time: "Date", value: "Q", from: "1992-01-01", sigma: 0.1 })
 */
export const readObservations = <
  const Value extends ValueColumns = Column,
  Site extends Column | undefined = undefined
>(
  file: string,
  options: ReadObservationsOptions<Value, Site>
): Effect.Effect<BySeries<ObservedSeries, Value, Site>, SeriesError, FileSystem> =>
  read(file, options) as Effect.Effect<BySeries<ObservedSeries, Value, Site>, SeriesError, FileSystem>
