import { refuse } from "../core/errors/errors.ts"
import { DAY_MS, findDay } from "../data/time/milliseconds.ts"
import type { Dating, TimeAxis } from "../data/time/TimeAxis.ts"
import { areWholeDays, stampInside } from "./match/spans.ts"
import type { Matching } from "./Observations.ts"
import type { AnyObservationOptions } from "./options.ts"

type Match = NonNullable<AnyObservationOptions["match"]>

const MATCHINGS: Readonly<Record<Match, Matching>> = {
  exact: { method: "exact" },
  interpolate: { method: "interpolate" },
  date: { method: "only", span: "day" },
  dailyMean: { method: "mean", span: "day" },
  dailySum: { method: "sum", span: "day" },
  monthlyMean: { method: "mean", span: "month" },
  monthlySum: { method: "sum", span: "month" }
}

const BY_MONTH: Matching = { method: "only", span: "month" }

/** Fewer dates may all fall on the first of a month by chance. */
const LEAST_MONTHS = 3

/** Monthly values are often dated by their first or last day, and must not pass for that day's. */
const seemMonthly = (times: ReadonlyArray<number>, dating: Dating): boolean => {
  const allStartMonths = (days: number): boolean =>
    times.every((time) => findDay(stampInside(time, dating) + days * DAY_MS, dating.calendar)[2] === 1)
  return new Set(times).size >= LEAST_MONTHS && (allStartMonths(0) || allStartMonths(1))
}

/** How observations at these times find their simulated values. Throws `InvalidInput` if `match` cannot apply. */
export const chooseMatching = (axis: TimeAxis | undefined, match: Match | undefined): Matching => {
  const asked = match && MATCHINGS[match]
  if (axis === undefined) {
    return asked === undefined ? MATCHINGS.exact : refuse(`match: "${match}" needs times. Set time, or start and step.`)
  }
  const { dating, times } = axis
  if (dating === undefined) {
    if (asked?.span === undefined) return asked ?? MATCHINGS.exact
    return refuse(`match: "${match}" needs dates, but the times are numbers. If they stand for dates, set timeFormat.`)
  }
  if (dating.precision === "month") {
    if (asked === undefined || match === "date") return BY_MONTH
    return asked.span === "month" ? asked : refuse(`match: "${match}" needs days, but the observations name months.`)
  }
  if (asked !== undefined) return asked
  if (!areWholeDays(times)) return MATCHINGS.exact
  return seemMonthly(times, dating) ? { method: "only", span: "month", mayBeDays: true } : MATCHINGS.date
}
