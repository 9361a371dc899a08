// From the rows of any source to checked observations.
import { refuse } from "../core/errors/errors.ts"
import { findDay, formatTime } from "../data/time/milliseconds.ts"
import type { TimeAxis } from "../data/time/TimeAxis.ts"
import { chooseMatching } from "./chooseMatching.ts"
import { coarsen } from "./coarsen.ts"
import { findSpan, findUsualStep, isFinerThan, stampInside } from "./match/spans.ts"
import { rejectCodes } from "./missingCodes.ts"
import type { Matching, ObservationRole, ObservedSeries, ObservedValues, Transform } from "./Observations.ts"
import type { AnyObservationOptions } from "./options.ts"
import { readPeriods } from "./periods.ts"
import { checkNames, findRows, pickRows, type Rows } from "./sources/Rows.ts"
import { checkValues, findSigmas, readSigmaFormula } from "./uncertainty.ts"

/** Rows in order of time. Where the source has no times, their positions stand in. */
type TimedRows = Rows & { readonly axis: TimeAxis }

const NAMES_IN_NOTE = 3

const findInstant = ({ dating, times }: TimeAxis, row: number): number => times[row] - (dating?.offsets?.[row] ?? 0)

const sortRows = (rows: Rows): TimedRows => {
  const order = Array.from(rows.values.keys())
  const { axis } = rows
  if (axis === undefined) return { ...rows, axis: { times: order } }
  order.sort((one, other) => findInstant(axis, one) - findInstant(axis, other))
  return pickRows(rows, order) as TimedRows
}

/** A second observation of one time would count twice, and is more often a second site or a pasted block. */
const checkTimesDiffer = ({ axis, locate, reject }: TimedRows, { method, span }: Matching): void => {
  const { dating, times } = axis
  const sharesSpan = dating !== undefined && (method === "mean" || method === "sum")
  const findKey = (row: number): number =>
    sharesSpan ? findSpan(stampInside(times[row], dating), span, dating.calendar).start : findInstant(axis, row)
  for (let row = 1; row < times.length; row++) {
    if (findKey(row) !== findKey(row - 1)) continue
    reject(
      row,
      `${locate(row - 1)} has this ${sharesSpan ? span : "time"} too. ` +
        `Set site if a column tells the series apart, or replicates: true if both count`
    )
  }
}

const checkWeight = (weight: unknown): string | undefined =>
  typeof weight === "number" && weight >= 0 && weight < Infinity
    ? undefined
    : `weight must be finite and at least 0, but is ${weight}`

const isLeapDay = ({ dating, times }: TimeAxis, row: number): boolean => {
  const [, month, day] = dating === undefined ? [] : findDay(stampInside(times[row], dating), dating.calendar)
  return month === 2 && day === 29
}

/** The role of each row. Those outside the periods and those without a value have none. */
const assignRoles = (
  rows: TimedRows,
  matching: Matching,
  options: AnyObservationOptions
): Array<ObservationRole | undefined> => {
  const findPeriod = readPeriods(rows.axis, options)
  // A month is matched as a whole, whatever days it has.
  const skipsLeapDays = options.skipLeapDays === true && matching.span !== "month"
  return rows.values.map((value, row) => {
    if (skipsLeapDays && isLeapDay(rows.axis, row)) return undefined
    if (rows.weights?.[row] === 0) return "forecast"
    const period = findPeriod(row)
    if (period !== undefined && options.weight === 0) return "forecast"
    return Number.isNaN(value) ? undefined : period
  })
}

const finishValues = (
  rows: Rows,
  role: ObservationRole,
  transform: Transform,
  options: AnyObservationOptions
): ObservedValues => {
  const { group, weight } = options
  const { names, values } = rows
  const isScored = role !== "forecast"
  if (isScored) checkValues(rows, transform)
  rows.weights?.forEach((weight, row) => checkWeight(weight) && rows.reject(row, checkWeight(weight)!))
  rows.groups?.forEach((group, row) => group === "" && rows.reject(row, "the group has no name"))
  return {
    ...rows.axis!,
    names,
    values,
    sigmas: isScored ? findSigmas(rows, readSigmaFormula(options), transform) : undefined,
    weights: rows.weights ?? (typeof weight === "number" ? values.map(() => weight) : undefined),
    groups: rows.groups ?? (typeof group === "string" ? values.map(() => group) : undefined)
  }
}

const describePartial = (partial: ReadonlyArray<string>, span: string): string =>
  `Left out ${partial.length} ${span}${partial.length === 1 ? "" : "s"} that the observations cover only in part: ` +
  `${partial.slice(0, NAMES_IN_NOTE).join(", ")}${partial.length > NAMES_IN_NOTE ? ", …" : "."}`

const checkFitsRows = ({ axis, groups, names, weights }: Rows, options: AnyObservationOptions): void => {
  const { from, group, to, validate, weight } = options
  if (names !== undefined && (from ?? to ?? validate) !== undefined) {
    refuse("Named observations have no times for from, to or validate. Give weight 0 to those that must not count.")
  }
  if (axis?.dating === undefined && (axis?.times.length ?? 1) > 0) {
    const idle = (["zone", "calendar", "stamp", "skipLeapDays"] as const).find((key) => options[key] !== undefined)
    if (idle !== undefined) refuse(`${idle} needs dates. Set time, and timeFormat if its numbers stand for dates.`)
  }
  if (weight !== undefined && weights === undefined && checkWeight(weight)) refuse(`${checkWeight(weight)}.`)
  if (group !== undefined && groups === undefined && typeof group !== "string") refuse("group must be text.")
}

/** Throws `InvalidInput`, `UnknownName`, or the source's error for a row. */
export const buildSeries = (source: Rows, options: AnyObservationOptions): ObservedSeries => {
  checkFitsRows(source, options)
  checkNames(source)
  const rows = sortRows(source)
  const { dating, times } = rows.axis
  const matching = chooseMatching(source.axis, options.match)
  const transform: Transform = { kind: options.transform ?? "none", shift: options.shift ?? 0 }
  const roles = assignRoles(rows, matching, options)
  const used = pickRows(rows, findRows(rows, (row) => roles[row] !== undefined)) as TimedRows
  rejectCodes(
    pickRows(rows, findRows(rows, (row) => (roles[row] ?? "forecast") !== "forecast")),
    options.missing,
    "all"
  )

  const { method, span } = matching
  const step = method === "mean" || method === "sum" ? findUsualStep(times, dating!) : NaN
  const isFiner = span !== undefined && isFinerThan(step, span)
  if (!options.replicates) checkTimesDiffer(used, isFiner ? { method: "exact" } : matching)

  const partial: Array<string> = []
  const collect = (role: ObservationRole): ObservedValues => {
    const chosen = pickRows(rows, findRows(rows, (row) => roles[row] === role))
    if (!isFiner) return finishValues(chosen, role, transform, options)
    const combined = coarsen(chosen, step, span, method as "mean" | "sum")
    for (const name of combined.partial) partial.push(name)
    return finishValues(combined.rows, role, transform, options)
  }
  return {
    _tag: "ObservedSeries",
    keyedBy: source.axis !== undefined ? "time" : source.names !== undefined ? "name" : "position",
    rowCount: source.values.length,
    matching,
    transform,
    calibration: collect("calibration"),
    validation: collect("validation"),
    forecast: collect("forecast"),
    notes: partial.length === 0 ? [] : [describePartial(partial, span!)]
  }
}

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
