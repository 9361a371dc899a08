// Observations that are finer than the days or months to be compared are combined first.
import { refuse } from "../core/errors/errors.ts"
import { DAY_MS } from "../data/time/milliseconds.ts"
import { pickTimes } from "../data/time/TimeAxis.ts"
import { combine, countSteps, fillsSpan, findSpan, formatSpan, stampInside } from "./match/spans.ts"
import type { Matching } from "./Observations.ts"
import type { Rows } from "./sources/Rows.ts"

/** A match by means or sums. */
export type Combining = Extract<Matching, { method: "mean" | "sum" }>

const LEAP_FEBRUARY = 29 * DAY_MS

/** One row for each day or month that the observations fill, and the names of those that they fill only in part. */
export interface Coarsened {
  readonly rows: Rows
  readonly partial: ReadonlyArray<string>
}

/** The means or sums of sorted, dated rows that lie `step` apart. Throws `InvalidInput`. */
export const coarsen = (rows: Rows, step: number, { method, span }: Combining, skipsLeapDays: boolean): Coarsened => {
  const { times } = rows.axis!
  const dating = rows.axis!.dating!
  if (rows.sigmas !== undefined || rows.weights !== undefined || rows.groups !== undefined) {
    refuse(`The observations are combined by ${span}, so sigma, weight and group cannot be given row by row.`)
  }
  const firstRows: Array<number> = []
  const starts: Array<number> = []
  const values: Array<number> = []
  const partial: Array<string> = []
  for (let first = 0, stop = 0; first < times.length; first = stop) {
    const { end, start } = findSpan(stampInside(times[first], dating), span, dating.calendar)
    while (stop < times.length && stampInside(times[stop], dating) < end) stop++
    const interval = { start, end: skipsLeapDays && end - start === LEAP_FEBRUARY ? end - DAY_MS : end }
    if (Number.isNaN(countSteps(step, interval))) {
      rows.reject(first, `the observations' steps do not divide a day, so they give no ${method} of a ${span}`)
    }
    if (!fillsSpan(times, first, stop, step, interval)) {
      partial.push(formatSpan(interval.start, span, dating.calendar))
      continue
    }
    firstRows.push(first)
    starts.push(interval.start)
    values.push(combine(rows.values, first, stop, method))
  }
  const zones = pickTimes(rows.axis!, firstRows).dating!
  return {
    rows: {
      values,
      axis: { times: starts, dating: { ...zones, precision: span, stamp: "start" } },
      locate: (row) => rows.locate(firstRows[row]),
      reject: (row, reason) => rows.reject(firstRows[row], `in the ${span} from here, ${reason}`)
    },
    partial
  }
}
