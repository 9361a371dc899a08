import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import {
  type FileError,
  type InvalidInput,
  type LengthMismatch,
  refuse,
  type UnknownName,
  type UnreadableContent
} from "../../core/errors/errors.ts"
import type { Conditions } from "../../data/cf/slicing.ts"
import type { TimeSteps } from "../../data/time/steps.ts"
import { TIME_OPTIONS, type TimeOptions } from "../../data/time/TimeAxis.ts"
import { checkTimeOptions } from "../../data/time/timeColumn.ts"
import type { Column, ColumnOptions } from "../../model-files/table/index.ts"
import { checkKeys, isRecord } from "../options.ts"
import type { Rows, Tree } from "./Rows.ts"

/** A date that is spread over columns. */
export interface DateColumns {
  readonly year: Column
  readonly month?: Column | undefined
  readonly day?: Column | undefined
  /** From 1, in place of `month` and `day`. */
  readonly dayOfYear?: Column | undefined
  readonly hour?: Column | undefined
  readonly minute?: Column | undefined
  readonly second?: Column | undefined
}

/** One column, or one for each series: a list, or a record from the series' names to their columns. */
export type ValueColumns = Column | ReadonlyArray<Column> | Readonly<Record<string, Column>>

/** Where the series of a table or a netCDF file are. */
export interface SeriesSource<Value extends ValueColumns = ValueColumns, Site = Column | undefined>
  extends ColumnOptions, TimeOptions, Partial<TimeSteps>
{
  /** The values of a table. */
  readonly value?: Value | undefined
  /** A column, a list such as `["Date", "Time"]`, or the parts of a date. In netCDF, a coordinate without dates. */
  readonly time?: Column | ReadonlyArray<Column> | DateColumns | undefined
  /** The column or coordinate that names each value, in place of a time. */
  readonly name?: Column | undefined
  /** The column or coordinate that tells the series apart. */
  readonly site?: Site
  /** The variable of a netCDF file. Its dates and calendar come from its time axis. */
  readonly variable?: string | undefined
  /** The part of the variable to read, as for `fieldReader`. */
  readonly slice?: Conditions | undefined
  /** The units to convert the variable to. */
  readonly units?: string | undefined
}

/** What a source gives: one item, in a record by site if it has sites, in a record by column if it has several. */
export type BySeries<Item, Value, Site> = [Value] extends [Column] ? BySite<Item, Site>
  : [Value] extends [ReadonlyArray<infer Key extends Column>] ? Record<Key, BySite<Item, Site>>
  : Record<keyof Value, BySite<Item, Site>>

/** One item, or one for each site. */
export type BySite<Item, Site> = Site extends undefined ? Item : Record<string, Item>

/** What reading series can fail with. */
export type SeriesError = FileError | UnreadableContent | InvalidInput | LengthMismatch | UnknownName

/** An Effect that reads the series of a file. */
export type RowsReading = Effect.Effect<Tree<Rows>, SeriesError, FileSystem>

/** The keys of `ColumnOptions`, but for `missing`. */
export const LAYOUT_OPTIONS = [
  "separator",
  "decimal",
  "thousands",
  "header",
  "skipLines",
  "comment",
  "encoding",
  "widths",
  "block"
] as const

const TABLE_OPTIONS = ["value", "start", "step", "timeFormat", "firstYear", "calendar", ...LAYOUT_OPTIONS] as const
const NETCDF_OPTIONS = ["variable", "slice", "units"] as const

/** The keys of `SeriesSource`. */
export const SOURCE_OPTIONS: ReadonlyArray<string> = [
  ...["time", "name", "site", "missing"],
  ...[...TIME_OPTIONS, ...TABLE_OPTIONS, ...NETCDF_OPTIONS]
]

/** The keys of `DateColumns`. */
export const DATE_PARTS = ["year", "month", "day", "dayOfYear", "hour", "minute", "second"] as const

/** Whether the time is given by the parts of a date. */
export const isDateColumns = (time: SeriesSource["time"]): time is DateColumns => isRecord(time)

const checkDateColumns = (columns: DateColumns): void => {
  checkKeys(columns, DATE_PARTS, "the parts of a date")
  const given = DATE_PARTS.filter((part) => columns[part] !== undefined).join(" ")
  if (!/^year (?:month$|(?:month day|dayOfYear)(?: hour(?: minute(?: second)?)?)?$)/.test(given)) {
    refuse(`time has the parts "${given}", but needs year and month, with day or without, or year and dayOfYear.`)
  }
}

/** Throws `InvalidInput` or `UnknownName` for options that fit no file. */
export const checkSource = (source: SeriesSource): void => {
  const { name, start, step, time, value, variable } = source
  checkTimeOptions(source)
  if (value === undefined && variable === undefined) {
    refuse("Give value, the column of a table, or variable, the variable of a netCDF file.")
  }
  const foreign = (variable === undefined ? NETCDF_OPTIONS : TABLE_OPTIONS).find((key) => source[key] !== undefined)
  if (foreign !== undefined) {
    refuse(`${foreign} is an option for ${variable === undefined ? "a netCDF variable" : "a table"}.`)
  }
  if ([time, name, start ?? step].filter((key) => key !== undefined).length > 1) {
    refuse("Give only one of time, name, and start with step. For several named series in time, give time and site.")
  }
  if (isDateColumns(time)) checkDateColumns(time)
  for (const [key, columns] of Object.entries({ time, value })) {
    if (typeof columns === "object" && Object.keys(columns ?? {}).length === 0) refuse(`${key} names no column.`)
  }
}

/** Reads a netCDF variable. The code for that loads on first use. */
export const readVariableRows = (file: string, source: SeriesSource): RowsReading =>
  Effect.flatMap(Effect.promise(() => import("./netcdfRows.ts")), ({ readNetcdfRows }) => readNetcdfRows(file, source))
