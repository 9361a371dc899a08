import { refuse } from "../../core/errors/errors.ts"
import { formatTime } from "../../data/time/milliseconds.ts"
import type { ObservedValues } from "../Observations.ts"
import { foldName, isObservedSeries, type Observations, type ObservedSeries } from "../Observations.ts"
import { isRecord } from "../options.ts"
import { formatSpan, stampInside } from "./spans.ts"

/** A series with the names that lead to it, and so to its output. */
export interface PlacedSeries {
  readonly path: ReadonlyArray<string>
  readonly series: ObservedSeries
}

const MAX_DEPTH = 16

const visit = (observations: unknown, path: ReadonlyArray<string>): Array<PlacedSeries> => {
  if (isObservedSeries(observations)) return [{ path, series: observations }]
  if (!isRecord(observations) || path.length === MAX_DEPTH) {
    return refuse(
      `${["observations", ...path].join(".")} must come from readObservations or makeObservations, ` +
        `or be a record of such, nested at most ${MAX_DEPTH} deep.`
    )
  }
  const spellings = new Map<string, string>()
  return Object.entries(observations).flatMap(([name, inner]) => {
    const other = spellings.get(foldName(name))
    if (other !== undefined) refuse(`The observations "${other}" and "${name}" differ only in letter case.`)
    spellings.set(foldName(name), name)
    return visit(inner, [...path, name])
  })
}

/** Every series in the observations, in their order. Throws `InvalidInput`. */
export const listSeries = (observations: Observations): Array<PlacedSeries> => visit(observations, [])

const formatKey = ({ matching }: ObservedSeries, { dating, names, times }: ObservedValues, row: number): string => {
  if (names !== undefined) return names[row]
  if (dating === undefined) return String(times[row])
  const { method, span } = matching
  const namesSpan = span !== undefined && (method !== "only" || dating.precision === "month" || dating.stamp === "end")
  return namesSpan
    ? formatSpan(stampInside(times[row], dating), span, dating.calendar)
    : formatTime(times[row], dating.calendar)
}

/** Such as `discharge 1992-03-01`: the series, and the observation's time, name or position. */
export const nameObservation = ({ path, series }: PlacedSeries, observed: ObservedValues, row: number): string =>
  [...path, formatKey(series, observed, row)].join(" ")
