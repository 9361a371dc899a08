// From a model's output, whatever it turned out to be, to one number for each observation.
import { refuse } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import type { RejectRow } from "../../data/time/TimeAxis.ts"
import { ObservationUnmatched } from "../errors.ts"
import { foldName, type ObservationRole, type ObservedSeries, type ObservedValues } from "../Observations.ts"
import { isList, isRecord } from "../options.ts"
import { isGivenSeries, readGivenTimes } from "../sources/givenRows.ts"
import { applyTransform, explainTransform } from "../uncertainty.ts"
import { nameObservation, type PlacedSeries } from "./listSeries.ts"
import { matchTimes } from "./matchTimes.ts"

type Fields = Readonly<Record<string, unknown>>

const NAMES_SHOWN = 5

const describe = (value: unknown): string => {
  if (isList(value)) return value.length === 0 ? "an empty list" : `a list of ${value.length}`
  if (isGivenSeries(value)) return "one series"
  if (!isRecord(value)) return typeof value === "string" ? "text" : String(value)
  return `a record of { ${Object.keys(value).slice(0, NAMES_SHOWN).join(", ")} }`
}

const readNumber = (value: unknown, row: number, reject: RejectRow): number =>
  Number.isFinite(value) ? value as number : reject(row, `the output is ${describe(value)} there`)

const matchByTime = (
  output: unknown,
  series: ObservedSeries,
  observed: ObservedValues,
  reject: RejectRow
): Array<number> => {
  if (isList(output) && typeof output[0] === "number") {
    refuse(
      "The observations have times, but the output is a plain list. Give it start and step: read it with " +
        'seriesReader({ value: 0, start: "1991-01-01", step: "1 day" }), or return { start, step, values }.'
    )
  }
  if (!isGivenSeries(output)) return reject(0, `the output is ${describe(output)}, not a series in time`)
  const { length } = output.values
  if (length === 0) reject(0, "the output is empty")
  if ("times" in output && output.times.length !== length) {
    reject(0, `the output has ${output.times.length} times and ${length} values`)
  }
  const axis = readGivenTimes(
    output,
    output as object,
    (at, reason) => reject(0, `at the output's times[${at}], ${reason}`)
  )
  const values = new Array<number>(length)
  for (let at = 0; at < length; at++) values[at] = typeof output.values[at] === "number" ? output.values[at]! : NaN
  return matchTimes(observed, axis, values, series.matching, reject)
}

const matchByPosition = (
  output: unknown,
  { rowCount }: ObservedSeries,
  { times: positions }: ObservedValues,
  reject: RejectRow
): Array<number> => {
  if (isGivenSeries(output)) {
    refuse("The output has times, but the observations have none. Give them time, or start and step.")
  }
  const list = typeof output === "number" && rowCount === 1 ? [output] : output
  if (!isList(list)) return reject(0, `the output is ${describe(output)}, not a list`)
  if (list.length !== rowCount) {
    const firstLost = positions.findIndex((position) => position >= list.length)
    reject(Math.max(firstLost, 0), `the output has ${list.length} values, and the observations ${rowCount} rows`)
  }
  return positions.map((position, row) => readNumber(list[position], row, reject))
}

/** The output of one run. */
export class Output {
  private readonly root: unknown
  /** For each record whose names are spelled otherwise than the observations', its names by their folded form. */
  private readonly spellings = new Map<Fields, Map<string, Array<string>>>()

  constructor(root: unknown) {
    this.root = root
  }

  /** The simulated values of a series. Throws `ObservationUnmatched`, or `InvalidInput` for a fault of the set-up. */
  findSimulated(placed: PlacedSeries, role: ObservationRole): Array<number> {
    const { path, series } = placed
    const observed = series[role]
    if (observed.values.length === 0) return []
    const reject: RejectRow = (row, reason) => {
      throw new ObservationUnmatched({ observation: nameObservation(placed, observed, row), reason })
    }
    const output = path.reduce((record: unknown, name) => this.findField(record, name, 0, reject), this.root)
    const match = series.keyedBy === "time" ? matchByTime : matchByPosition
    const simulated = observed.names === undefined
      ? match(output, series, observed, reject)
      : observed.names.map((name, row) => readNumber(this.findField(output, name, row, reject), row, reject))

    const { transform } = series
    if (transform.kind === "none" || role === "forecast") return simulated
    const outside = simulated.findIndex((value) => !Number.isFinite(applyTransform(value, transform)))
    return outside < 0 ? simulated : reject(outside, `the output's ${explainTransform(simulated[outside], transform)}`)
  }

  private findField(record: unknown, name: string, row: number, reject: RejectRow): unknown {
    if (!isRecord(record)) return reject(row, `the output is ${describe(record)}, not a record with "${name}"`)
    if (Object.hasOwn(record, name)) return record[name]
    const found = this.listSpellings(record).get(foldName(name)) ?? []
    if (found.length === 1) return record[found[0]]
    if (found.length > 1) return reject(row, `the output has both "${found[0]}" and "${found[1]}"`)
    if (isGivenSeries(record)) return reject(row, `the output is one series, not a record with "${name}"`)
    const nearest = nearestName(name, Object.keys(record))
    return reject(
      row,
      `the output has no "${name}"${nearest === undefined ? "" : `. The nearest name is "${nearest}"`}`
    )
  }

  private listSpellings(record: Fields): Map<string, Array<string>> {
    const known = this.spellings.get(record)
    if (known !== undefined) return known
    const spellings = new Map<string, Array<string>>()
    for (const name of Object.keys(record)) {
      const key = foldName(name)
      spellings.set(key, [...spellings.get(key) ?? [], name])
    }
    this.spellings.set(record, spellings)
    return spellings
  }
}

/** Simulated minus observed on the scale of the transform, over sigma, times the weight. 0 for a forecast. */
export const findResiduals = (
  simulated: ReadonlyArray<number>,
  { sigmas, values, weights }: ObservedValues,
  { transform }: ObservedSeries
): Array<number> =>
  simulated.map((value, row) => {
    const weight = weights?.[row] ?? 1
    const difference = applyTransform(value, transform) - applyTransform(values[row], transform)
    return weight === 0 ? 0 : difference / (sigmas?.[row] ?? 1) * weight
  })
