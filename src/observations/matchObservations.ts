import type * as Either from "effect/Either"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput } from "../core/errors/errors.ts"
import { ISO_CALENDAR, moveToCalendar } from "../data/time/milliseconds.ts"
import { ObservationUnmatched } from "./errors.ts"
import { findResiduals, Output } from "./match/findSimulated.ts"
import { listSeries, nameObservation, type PlacedSeries } from "./match/listSeries.ts"
import type { ObservationRole, Observations, ObservedValues } from "./Observations.ts"

/**
 * What a model may give: a list, a record of numbers, a series (`{ times, values }`, `{ start, step, values }` or one
 * from `seriesReader`), or a record of these. Each run's result is checked against the observations.
 */
export type SimulatedOutput = number | object

/** Observations beside their simulated values, as lists of equal length. */
export interface MatchedValues {
  /** Such as `discharge 1992-03-01`: the series, and the time, name or position. */
  readonly names: ReadonlyArray<string>
  /** For dates, milliseconds since 1970 by the observations' clock, as `plotFit` takes. Else the time or position. */
  readonly times: ReadonlyArray<number>
  readonly groups: ReadonlyArray<string>
  /** In the unit of the data, whatever the transform. */
  readonly observed: ReadonlyArray<number>
  /** In the unit of the data, whatever the transform. */
  readonly simulated: ReadonlyArray<number>
  /** Simulated minus observed on the scale of the transform, over sigma, times the weight. */
  readonly residuals: ReadonlyArray<number>
}

/** One series beside its output. */
export interface MatchedSeries extends Readonly<Record<ObservationRole, MatchedValues>> {
  /** The names that lead to it in the observations, joined by spaces. Empty for a series alone. */
  readonly name: string
  /** What `times` holds. Observations by name have their positions there. */
  readonly keyedBy: "date" | "time" | "name" | "position"
}

/** All series end to end, in the order of `residualModel`, and each by itself. */
export interface MatchedObservations extends Readonly<Record<ObservationRole, MatchedValues>> {
  readonly series: ReadonlyArray<MatchedSeries>
}

/** Why an output could not be matched: a failed run, or a fault of the set-up. */
export type MatchError = ObservationUnmatched | InvalidInput

/** The group of a series that has neither a name nor a group. */
const DEFAULT_GROUP = "observations"

/** Replicates, and the hour that a change of clocks repeats, get a number from their second time on. */
const numberRepeats = (names: ReadonlyArray<string>): Array<string> => {
  const counts = new Map<string, number>()
  return names.map((name) => {
    const count = (counts.get(name) ?? 0) + 1
    counts.set(name, count)
    return count === 1 ? name : `${name} (${count})`
  })
}

const listTimes = ({ dating, times }: ObservedValues): ReadonlyArray<number> =>
  dating === undefined ? times : times.map((time) => moveToCalendar(time, dating.calendar, ISO_CALENDAR))

const matchSeries = (output: Output, placed: PlacedSeries): MatchedSeries => {
  const { path, series } = placed
  const name = path.join(" ")
  const matchRole = (role: ObservationRole): MatchedValues => {
    const observed = series[role]
    const simulated = output.findSimulated(placed, role)
    return {
      names: numberRepeats(simulated.map((_, row) => nameObservation(placed, observed, row))),
      times: listTimes(observed),
      groups: observed.groups ?? simulated.map(() => name || DEFAULT_GROUP),
      observed: observed.values,
      simulated,
      residuals: findResiduals(simulated, observed, series)
    }
  }
  return {
    name,
    keyedBy: series.calibration.dating === undefined ? series.keyedBy : "date",
    calibration: matchRole("calibration"),
    validation: matchRole("validation"),
    forecast: matchRole("forecast")
  }
}

const joinSeries = (series: ReadonlyArray<MatchedSeries>, role: ObservationRole): MatchedValues => ({
  names: series.flatMap((one) => one[role].names),
  times: series.flatMap((one) => one[role].times),
  groups: series.flatMap((one) => one[role].groups),
  observed: series.flatMap((one) => one[role].observed),
  simulated: series.flatMap((one) => one[role].simulated),
  residuals: series.flatMap((one) => one[role].residuals)
})

/**
 * Lines one output up with the observations, for the scores and `plotFit`.
 *
 * @example
 * const { validation } = yield* matchObservations(yield* model(fit.x), gauge)
 * console.log(nse(validation.simulated, validation.observed))
 */
export const matchObservations = (
  output: SimulatedOutput,
  observations: Observations
): Either.Either<MatchedObservations, MatchError> =>
  attempt(
    () => {
      const run = new Output(output)
      const series = listSeries(observations).map((placed) => matchSeries(run, placed))
      return {
        calibration: joinSeries(series, "calibration"),
        validation: joinSeries(series, "validation"),
        forecast: joinSeries(series, "forecast"),
        series
      }
    },
    ObservationUnmatched,
    InvalidInput
  )
