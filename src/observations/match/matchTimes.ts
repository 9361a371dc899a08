// The simulated value for each observation in time. Both sides are sorted, so one sweep finds them all.
import { refuse } from "../../core/errors/errors.ts"
import { findDay, moveToCalendar, startMonth } from "../../data/time/milliseconds.ts"
import type { Dating, RejectRow, TimeAxis } from "../../data/time/TimeAxis.ts"
import type { Matching, Span } from "../Observations.ts"
import { areWholeDays, combine, countSteps, fillsSpan, findSpan, findUsualStep } from "./spans.ts"
import { type Interval, stampInside } from "./spans.ts"
import { Timeline } from "./Timeline.ts"

/** A simulated value, or the reason why there is none. */
type Found = number | string

/** Both sides on one clock. */
interface Clocks {
  readonly simulated: ReadonlyArray<number>
  /** By the clock that decides their day. */
  readonly observed: ReadonlyArray<number>
  /** What to subtract from each of them, or from its day, to come to the clock of `simulated`. */
  readonly offsets?: ReadonlyArray<number> | undefined
}

/** Programs print about six digits of a time. */
const PRINTED_PRECISION = 1e-6
/** Two times that are the same but for rounding lie far closer than the output's steps. */
const SHARE_OF_STEP = 1e-3
const HALF_SECOND = 500

const OTHER_DAY = 'the output\'s value in that month is for another day. Set match: "monthlyMean" or "interpolate"'

const checkKinds = (observed: Dating | undefined, simulated: Dating | undefined, { span }: Matching): void => {
  if ((observed === undefined) !== (simulated === undefined)) {
    const [dated, counted] = observed === undefined ? ["output", "observations"] : ["observations", "output"]
    refuse(
      `The times of the ${dated} are dates, but those of the ${counted} are plain numbers. Say what these stand ` +
        `for, with timeFormat: "days since 1991-01-01", "serial" for a spreadsheet's days or "yearFirst" for 19920131.`
    )
  }
  if (simulated?.precision === "month" && span !== "month") {
    refuse('The output has a value for each month. Set match: "monthlyMean" or "monthlySum" on the observations.')
  }
}

const alignClocks = (observed: TimeAxis, simulated: TimeAxis, { span }: Matching): Clocks => {
  const written = { simulated: simulated.times, observed: observed.times }
  const [ofObserved, ofSimulated] = [observed.dating?.offsets, simulated.dating?.offsets]
  if (ofObserved === undefined && ofSimulated === undefined) return written
  // A date without a time of day is the same in every zone.
  const simulatesDays = span !== undefined && areWholeDays(simulated.times)
  if (simulatesDays && areWholeDays(observed.times)) return written
  if (ofObserved === undefined || ofSimulated === undefined) {
    const [zoned, bare] = ofObserved === undefined ? ["output", "observations"] : ["observations", "output"]
    return refuse(`The times of the ${zoned} have a zone. Set zone for the ${bare} too, such as "UTC" or "+01:00".`)
  }
  return simulatesDays
    ? { ...written, observed: observed.times.map((time, row) => time - ofObserved[row] + ofSimulated[0]) }
    : { ...written, simulated: simulated.times.map((time, row) => time - ofSimulated[row]), offsets: ofObserved }
}

/** Whether the output's time at a position is this one, but for rounding. */
const isSameTime = ({ times }: Timeline, at: number, time: number, isDate: boolean): boolean => {
  if (at < 0 || at === times.length) return false
  const distance = Math.abs(times[at] - time)
  const before = at > 0 ? times[at] - times[at - 1] : Infinity
  const step = Math.min(before, at + 1 < times.length ? times[at + 1] - times[at] : Infinity)
  const rounding = isDate ? HALF_SECOND : PRINTED_PRECISION * Math.max(Math.abs(time), step < Infinity ? step : 0)
  return distance <= Math.min(rounding, SHARE_OF_STEP * step)
}

const interpolate = ({ times, values }: Timeline, after: number, time: number): number => {
  const share = (time - times[after - 1]) / (times[after] - times[after - 1])
  return values[after - 1] + share * (values[after] - values[after - 1])
}

const findAtTime = (line: Timeline, time: number, interpolates: boolean, isDate: boolean): Found => {
  const { times, values } = line
  const after = line.seek(time)
  const isBetween = after > 0 && after < times.length && times[after] !== time
  const between = interpolates && isBetween ? interpolate(line, after, time) : NaN
  if (Number.isFinite(between)) return between

  const same = times[after] === time || isSameTime(line, after, time, isDate) ? after : after - 1
  if (same === after || isSameTime(line, same, time, isDate)) {
    return Number.isFinite(values[same]) ? values[same] : line.explainValues(same, same + 1)
  }
  if (!isBetween) return line.explainGap(after)
  if (interpolates) return line.explainValues(after - 1, after + 1)
  return `${line.explainGap(after)}. Set match: "interpolate"${isDate ? ' or "date"' : ""}`
}

const explainSeveral = (count: number, span: Span): string =>
  `the output has ${count} values in that ${span}. Set match: ` +
  (span === "day" ? '"dailyMean", "dailySum" or "exact"' : '"monthlyMean" or "monthlySum", or "date" for one day')

const explainPart = (count: number, needed: number, span: Span): string => {
  if (Number.isNaN(needed)) return `the output has no even step that divides a day, and so does not cover that ${span}`
  if (count === needed) return `the output's steps in that ${span} are uneven`
  const hint = count === needed - 1 ? `. If its times mark the ends of steps, set stamp: "end" on its reader` : ""
  return `the output has ${count} values in that ${span}, where ${needed} even steps would cover it${hint}`
}

const findInSpan = (line: Timeline, interval: Interval, step: number, { method, span }: Matching): Found => {
  const first = line.seek(interval.start)
  const stop = line.seek(interval.end)
  if (first === stop) return line.explainGap(first)
  if (method === "only" && stop - first > 1) return explainSeveral(stop - first, span)
  if (method !== "only" && !fillsSpan(line.times, first, stop, step, interval)) {
    return explainPart(stop - first, countSteps(step, interval), span!)
  }
  const value = combine(line.values, first, stop, method)
  return Number.isFinite(value) ? value : line.explainValues(first, stop)
}

/** The time of the same name in the output's calendar, or the reason why it has none. */
const translate = (time: number, { calendar: from }: Dating, { calendar: to }: Dating, span?: Span): Found => {
  if (from === to) return time
  const [year, month, day] = findDay(time, from)
  if (span === "month") return startMonth(year, month, to)
  const moved = moveToCalendar(time, from, to)
  if (findDay(moved, to)[2] === day) return moved
  const remedy = month === 2 && day === 29 ? "skipLeapDays: true" : 'match: "monthlyMean"'
  return `the output's ${to} calendar has no such day. Set ${remedy}`
}

/** Makes the search for one observation by its row. */
const makeFinder = (
  observed: TimeAxis,
  simulated: TimeAxis,
  values: ReadonlyArray<number>,
  matching: Matching
): (row: number) => Found => {
  const { method, span } = matching
  const clocks = alignClocks(observed, simulated, matching)
  const line = new Timeline(clocks.simulated, values, simulated.dating)
  const interpolates = method === "interpolate"
  const [ours, theirs] = [observed.dating, simulated.dating]
  if (ours === undefined || theirs === undefined) {
    return (row) => findAtTime(line, clocks.observed[row], interpolates, false)
  }
  if (span === undefined) {
    return (row) => {
      const time = translate(clocks.observed[row], ours, theirs)
      return typeof time === "string" ? time : findAtTime(line, time - (clocks.offsets?.[row] ?? 0), interpolates, true)
    }
  }

  const step = method === "only" ? NaN : findUsualStep(line.times, theirs)
  // Moving the day later by the nudge is the same as moving every simulated time earlier.
  const nudge = -stampInside(0, theirs)
  return (row) => {
    const time = translate(stampInside(clocks.observed[row], ours), ours, theirs, span)
    if (typeof time === "string") return time
    const { end, start } = findSpan(time, span, theirs.calendar)
    const offset = clocks.offsets?.[row] ?? 0
    // A day ends where the next begins, also when the clocks have changed.
    const endOffset = clocks.observed[row + 1] === end ? clocks.offsets?.[row + 1] ?? 0 : offset
    return findInSpan(line, { start: start + nudge - offset, end: end + nudge - endOffset }, step, matching)
  }
}

/**
 * The simulated value for each observed time. Rejects the first observation that has none, and throws `InvalidInput`
 * if the two kinds of time cannot be compared.
 */
export const matchTimes = (
  observed: TimeAxis,
  simulated: TimeAxis,
  values: ReadonlyArray<number>,
  matching: Matching,
  reject: RejectRow
): Array<number> => {
  checkKinds(observed.dating, simulated.dating, matching)
  const find = makeFinder(observed, simulated, values, matching)
  const mayBeDays = matching.method === "only" && matching.mayBeDays && simulated.dating?.precision !== "month"
  const findByDay = mayBeDays ? makeFinder(observed, simulated, values, { method: "only", span: "day" }) : undefined
  return observed.times.map((_, row) => {
    const found = find(row)
    if (typeof found === "string") return reject(row, found)
    return typeof findByDay?.(row) === "string" ? reject(row, OTHER_DAY) : found
  })
}
