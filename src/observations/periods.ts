import { refuse } from "../core/errors/errors.ts"
import { readGivenDate } from "../data/time/steps.ts"
import type { Dating, TimeAxis } from "../data/time/TimeAxis.ts"
import { stampInside } from "./match/spans.ts"
import type { AnyObservationOptions, ObservationPeriod } from "./options.ts"

/** One end of a period. The end of a period of dates is the first time after it. */
interface Bound {
  readonly time: number
  /** Of its own zone. Without one it is read by the clock of each observation. */
  readonly offset?: number | undefined
}

interface Bounds {
  readonly from: Bound | undefined
  readonly to: Bound | undefined
}

/** The period of a row, if it lies in one. */
export type FindPeriod = (row: number) => "calibration" | "validation" | undefined

/** Times that are computed, such as 3 × 0.1, miss their bound by rounding. */
const ROUNDING = 1e-12

const readBound = (
  given: ObservationPeriod["from"],
  side: "start" | "end",
  dating: Dating | undefined,
  what: string
): Bound | undefined => {
  if (given === undefined) return undefined
  if (dating === undefined) {
    if (typeof given === "number" && !Number.isNaN(given)) return { time: given }
    return refuse(
      `${what} must be a number, as the observations have no dates, but is ${JSON.stringify(given)}. ` +
        `Set time to their column of dates, and timeFormat if its numbers stand for dates.`
    )
  }
  const date = readGivenDate(given, dating.calendar, what)
  if (date.offset !== undefined && dating.offsets === undefined) {
    refuse(`${what} has a time zone, but the observations have none. Set zone, or give ${what} as text without one.`)
  }
  return { time: date[side], offset: date.offset }
}

const readBounds = ({ from, to }: ObservationPeriod, dating: Dating | undefined, prefix: string): Bounds => ({
  from: readBound(from, "start", dating, `${prefix}from`),
  to: readBound(to, "end", dating, `${prefix}to`)
})

/** An open end of the calibration stops short of the validation. An end that is given may not reach into it. */
const checkApart = (calibration: Bounds, validation: Bounds, dating: Dating | undefined): void => {
  const inUtc = (bound: Bound | undefined): number | undefined =>
    bound && bound.time - (bound.offset ?? dating?.offsets?.[0] ?? 0)
  const [from, to] = [inUtc(calibration.from), inUtc(calibration.to)]
  const [first = -Infinity, last = Infinity] = [inUtc(validation.from), inUtc(validation.to)]
  const startsBeforeEnd = (start: number, end: number): boolean => dating === undefined ? start <= end : start < end
  const reachesIn = from !== undefined && to !== undefined
    ? startsBeforeEnd(from, last) && startsBeforeEnd(first, to)
    : (from !== undefined && from >= first && startsBeforeEnd(from, last)) ||
      (to !== undefined && to <= last && startsBeforeEnd(first, to))
  if (reachesIn) refuse("The period of from and to overlaps that of validate. A fit cannot be checked on its own data.")
}

/** Reads `from`, `to` and `validate` for these times. Throws `InvalidInput`. */
export const readPeriods = ({ dating, times }: TimeAxis, options: AnyObservationOptions): FindPeriod => {
  const calibration = readBounds(options, dating, "")
  const validation = options.validate && readBounds(options.validate, dating, "validate.")
  if (validation !== undefined) checkApart(calibration, validation, dating)

  const measureFrom = ({ offset, time }: Bound, row: number): number => {
    if (dating === undefined) return Math.abs(times[row] - time) < ROUNDING * Math.abs(time) ? 0 : times[row] - time
    const zoneChange = offset === undefined ? 0 : offset - dating.offsets![row]
    return stampInside(times[row], dating) + zoneChange - time
  }
  const holds = ({ from, to }: Bounds, row: number): boolean =>
    (from === undefined || measureFrom(from, row) >= 0) &&
    (to === undefined || (dating === undefined ? measureFrom(to, row) <= 0 : measureFrom(to, row) < 0))

  return (row) => {
    if (validation !== undefined && holds(validation, row)) return "validation"
    return holds(calibration, row) ? "calibration" : undefined
  }
}
