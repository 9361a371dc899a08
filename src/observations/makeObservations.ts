import { LengthMismatch, refuse } from "../core/errors/errors.ts"
import type { RejectRow } from "../data/time/TimeAxis.ts"
import { buildSeries } from "./buildSeries.ts"
import { checkPeriodsFilled } from "./checkPeriodsFilled.ts"
import type { ObservedSeries } from "./Observations.ts"
import type { ObservationOptions } from "./options.ts"
import { checkKeys, checkObservationOptions, isList, isRecord, namesColumn, OBSERVATION_OPTIONS } from "./options.ts"
import type { ScoredSeries } from "./scores.ts"
import { type GivenSeries, isGivenSeries, readGivenTimes } from "./sources/givenRows.ts"
import type { Rows } from "./sources/Rows.ts"

/** Measured values by position, by name or in time. NaN, `null` and `undefined` mark missing ones. */
export type GivenObservations =
  | ScoredSeries
  | Readonly<Record<string, number | null | undefined>>
  | { readonly names: ReadonlyArray<string>; readonly values: ScoredSeries }
  | GivenSeries

interface Lists {
  readonly values: ArrayLike<unknown>
  readonly names?: ArrayLike<unknown>
  readonly times?: ArrayLike<unknown>
}

const findLists = (given: unknown): Lists => {
  if (isList(given)) return { values: given }
  if (!isRecord(given) || given instanceof Map) {
    return refuse("The observations must be a list, a record of numbers, or { times, values }.")
  }
  if (!isList(given.values)) return { names: Object.keys(given), values: Object.values(given) }
  const keys = isList(given.names) ? ["names"] : isList(given.times) ? ["times", "dating"] : ["start", "step"]
  checkKeys(given, ["values", ...keys], `observations with ${keys[0]}. Options go in the second argument`)
  return given as unknown as Lists
}

const readGivenRows = (given: GivenObservations, options: ObservationOptions): Rows => {
  const lists = findLists(given)
  const { group, missing = [], sigma, weight } = options
  const copy = <A>(what: string, list: unknown, convert: (item: unknown) => A): Array<A> | undefined => {
    if (!isList(list)) return undefined
    if (list.length === lists.values.length) return Array.from(list, convert)
    throw new LengthMismatch({ what, against: "the values", expected: lists.values.length, actual: list.length })
  }
  const names = copy("names", lists.names, String)
  copy("times", lists.times, () => undefined)
  const locate = (row: number): string => names === undefined ? `observation ${row}` : `"${names[row]}"`
  const reject: RejectRow = (row, reason) => refuse(`At ${locate(row)}: ${reason}.`)
  const values = Array.from(lists.values, (value, row) => {
    if (value === null || value === undefined || missing.includes(value as number)) return NaN
    return typeof value === "number" ? value : reject(row, `the value must be a number, but has type ${typeof value}`)
  })
  const readNumber = (item: unknown): number => typeof item === "number" ? item : NaN
  return {
    values,
    axis: isGivenSeries(given) ? readGivenTimes(given, options, reject) : undefined,
    names,
    sigmas: copy("sigma", sigma, readNumber),
    weights: copy("weight", weight, readNumber),
    groups: copy("group", group, (item) => String(item ?? "")),
    locate,
    reject
  }
}

/**
 * Observations from values in memory. Throws `InvalidInput`, `LengthMismatch` or `UnknownName`.
 *
 * @example
 * const heads = makeObservations({ well1: 12.3, well2: 11.8 }, { sigma: 0.05 })
 * const flows = makeObservations({ times: ["1992-01-01", "1992-01-02"], values: [2.8, 4.9] })
 */
export const makeObservations = (given: GivenObservations, options: ObservationOptions = {}): ObservedSeries => {
  checkKeys(options, OBSERVATION_OPTIONS, "the options of makeObservations")
  checkObservationOptions(options)
  if (Object.values(options).some(namesColumn)) {
    refuse("Only readObservations has columns. Give makeObservations a list in place of { column }.")
  }
  const rows = readGivenRows(given, options)
  const series = buildSeries(rows, options)
  checkPeriodsFilled([series], [rows], options, "makeObservations")
  return series
}
