import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../core/errors/attempt.ts"
import { refuse, UnknownName, UnreadableContent } from "../core/errors/errors.ts"
import { withPid } from "../core/files/paths.ts"
import type { RunFileOptions } from "../core/files/types.ts"
import { identified } from "../core/model/identity.ts"
import { countTimes } from "../data/time/steps.ts"
import type { TimeAxis } from "../data/time/TimeAxis.ts"
import type { Column } from "../model-files/table/index.ts"
import { rejectCodes } from "./missingCodes.ts"
import { checkKeys } from "./options.ts"
import { checkNames, convertTree, type Rows } from "./sources/Rows.ts"
import { type BySeries, checkSource, readVariableRows, type SeriesError } from "./sources/SeriesSource.ts"
import { type SeriesSource, SOURCE_OPTIONS, type ValueColumns } from "./sources/SeriesSource.ts"
import { readTableRows } from "./sources/tableRows.ts"
import { makeTimeParser } from "./sources/timeCells.ts"

/** Simulated values with their times, as plain data that a journal can hold. */
export interface TimeSeries extends TimeAxis {
  /** NaN where one is missing. */
  readonly values: ReadonlyArray<number>
}

/** What `seriesReader` gives for one series: values in time, or with `name` a record of them. */
export type SeriesRead<Name> = Name extends undefined ? TimeSeries : Record<string, number>

const finishSeries = (rows: Rows, { missing, variable }: SeriesSource): unknown => {
  const { axis, names, values } = rows
  rejectCodes(rows, missing, "usual")
  checkNames(rows)
  if (names !== undefined) return Object.fromEntries(names.map((name, row) => [name, values[row]]))
  return { ...axis ?? refuse(`${variable} has no dates. Set time or name to one of its coordinates.`), values }
}

/** A run that went wrong may write a message in place of its table, and that must not end an analysis. */
const blameRun = (file: string) => (error: SeriesError): SeriesError =>
  error instanceof UnknownName ? new UnreadableContent({ file, reason: error.message }) : error

/**
 * An `outputReader` that gives the series of a table or a netCDF variable with their times, to match observations with.
 * With `site`, or several columns in `value`, it gives a record. Throws `InvalidInput` or `UnknownName`.
 *
 * @example
 * seriesReader({ time: "date", value: "q" })
 * seriesReader({ value: 0, start: "1991-01-01", step: "1 day" })
 * seriesReader({ variable: "discharge", site: "gauge", units: "liters/s" })
 */
export const seriesReader = <
  const Value extends ValueColumns = Column,
  Site extends Column | undefined = undefined,
  Name extends Column | undefined = undefined
>(source: SeriesSource<Value, Site> & { readonly name?: Name }): (
  file: string,
  run?: RunFileOptions
) => Effect.Effect<BySeries<SeriesRead<Name>, Value, Site>, SeriesError, FileSystem> => {
  checkKeys(source, SOURCE_OPTIONS, "the options of seriesReader")
  checkSource(source)
  // A bad start or step is refused now, and not after the first run.
  if ((source.variable ?? source.time ?? source.name) === undefined) {
    if ((source.start ?? source.step) === undefined) refuse("Give seriesReader time, name, or start with step.")
    countTimes(0, source)
  }
  const parseTimes = makeTimeParser(source)
  const read = Effect.fnUntraced(function*(file: string) {
    const tree = yield* source.variable === undefined
      ? Effect.mapError(readTableRows(file, source, {}, parseTimes), blameRun(file))
      : readVariableRows(file, source)
    const series = yield* checkedContent(() => convertTree(tree, (rows) => finishSeries(rows, source)))
    return series as BySeries<SeriesRead<Name>, Value, Site>
  })
  return identified((file, run) => read(withPid(file, run?.pid)), ["seriesReader", source])
}
