// Days and months, and the values of a series that lie in one.
import type { Calendar } from "../../data/time/calendars.ts"
import { DAY_MS, findDay, findTimeOfDay, formatTime, startMonth } from "../../data/time/milliseconds.ts"
import type { Dating } from "../../data/time/TimeAxis.ts"
import type { Span } from "../Observations.ts"

/** Milliseconds from `start` up to, but without, `end`. */
export interface Interval {
  readonly start: number
  readonly end: number
}

/** Less than any step between dates, in milliseconds. */
const NUDGE = 0.5
const SHORTEST_MONTH = 28 * DAY_MS
const LONGEST_MONTH = 31 * DAY_MS
/** The share by which even steps may differ, as they do when times are stored with few digits. */
const UNEVENNESS = 0.02

/** A time within the step that a value belongs to: 24:00 lies in the day that it ends. */
export const stampInside = (time: number, { stamp }: Dating): number => stamp === "end" ? time - NUDGE : time

/** The day or month in which a time lies. */
export const findSpan = (time: number, span: Span, calendar: Calendar): Interval => {
  if (span === "day") return { start: time - findTimeOfDay(time), end: time - findTimeOfDay(time) + DAY_MS }
  const [year, month] = findDay(time, calendar)
  return { start: startMonth(year, month, calendar), end: startMonth(year, month + 1, calendar) }
}

/** The day or month in which a time lies, as ISO text. */
export const formatSpan = (time: number, span: Span, calendar: Calendar): string => {
  const day = formatTime(time - findTimeOfDay(time), calendar)
  return span === "day" ? day : day.slice(0, -"-01".length)
}

/** Whether no time has a time of day. */
export const areWholeDays = (times: ReadonlyArray<number>): boolean => times.every((time) => findTimeOfDay(time) === 0)

/** The commonest step between sorted dates. A single date has the step that it names, or NaN. */
export const findUsualStep = (times: ReadonlyArray<number>, { precision }: Dating): number => {
  const counts = new Map<number, number>()
  let usual = { month: LONGEST_MONTH, day: DAY_MS, time: NaN }[precision]
  let most = 0
  for (let at = 1; at < times.length; at++) {
    const step = times[at] - times[at - 1]
    const count = (counts.get(step) ?? 0) + 1
    counts.set(step, count)
    if (step > 0 && (count > most || (count === most && step < usual))) [usual, most] = [step, count]
  }
  return usual
}

/** Whether a step is shorter than every day or month. */
export const isFinerThan = (step: number, span: Span): boolean =>
  step < (span === "day" ? DAY_MS : SHORTEST_MONTH) * (1 - UNEVENNESS)

/** How many steps fill a day or month. NaN for a step that does not divide every one, such as a week. */
export const countSteps = (step: number, { end, start }: Interval): number => {
  if (end - start >= SHORTEST_MONTH && step >= SHORTEST_MONTH && step <= LONGEST_MONTH) return 1
  const perDay = Math.round(DAY_MS / step)
  return Math.abs(perDay * step / DAY_MS - 1) <= UNEVENNESS ? Math.round(perDay * (end - start) / DAY_MS) : NaN
}

/** Whether the times from `first` up to `stop` fill a day or month at even steps. */
export const fillsSpan = (
  times: ReadonlyArray<number>,
  first: number,
  stop: number,
  step: number,
  interval: Interval
): boolean => {
  if (stop - first !== countSteps(step, interval)) return false
  for (let at = first + 1; at < stop; at++) {
    if (Math.abs(times[at] - times[at - 1] - step) > UNEVENNESS * step) return false
  }
  return true
}

/** The sum or mean of the values from `first` up to `stop`. NaN if one is. */
export const combine = (values: ReadonlyArray<number>, first: number, stop: number, method: string): number => {
  let sum = 0
  for (let at = first; at < stop; at++) sum += values[at]
  return method === "mean" ? sum / (stop - first) : sum
}
