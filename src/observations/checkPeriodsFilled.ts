import { refuse } from "../core/errors/errors.ts"
import { formatTime } from "../data/time/milliseconds.ts"
import type { ObservationRole, ObservedSeries } from "./Observations.ts"
import type { AnyObservationOptions } from "./options.ts"
import type { Rows } from "./sources/Rows.ts"

const describeExtent = (sources: ReadonlyArray<Rows>): string => {
  let [first, last] = [Infinity, -Infinity]
  for (const { axis, values } of sources) {
    values.forEach((value, row) => {
      if (Number.isNaN(value)) return
      first = Math.min(first, axis?.times[row] ?? row)
      last = Math.max(last, axis?.times[row] ?? row)
    })
  }
  if (first > last) return "There are no values."
  const dating = sources[0].axis?.dating
  const format = (time: number): string => dating === undefined ? String(time) : formatTime(time, dating.calendar)
  return `The values run from ${format(first)} to ${format(last)}.`
}

/** Throws `InvalidInput` if a period selects nothing in all the series of one source. One of several may be empty. */
export const checkPeriodsFilled = (
  series: ReadonlyArray<ObservedSeries>,
  sources: ReadonlyArray<Rows>,
  options: AnyObservationOptions,
  where: string
): void => {
  const isEmpty = (role: ObservationRole): boolean => series.every((one) => one[role].values.length === 0)
  const reject = (period: string): never =>
    refuse([`${where} has no observations to ${period}.`, describeExtent(sources), ...series[0]?.notes ?? []].join(" "))
  if (!isEmpty("forecast") && isEmpty("calibration") && isEmpty("validation")) return
  if (isEmpty("calibration")) reject("calibrate on")
  if (isEmpty("validation") && options.validate !== undefined) reject("validate on")
}
