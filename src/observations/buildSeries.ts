// From the rows of any source to checked observations.
import { refuse } from "../core/errors/errors.ts"
import { findDay } from "../data/time/milliseconds.ts"
import type { TimeAxis } from "../data/time/TimeAxis.ts"
import { chooseMatching } from "./chooseMatching.ts"
import { coarsen, type Combining } from "./coarsen.ts"
import { findSpan, findUsualStep, isFinerThan, stampInside } from "./match/spans.ts"
import { rejectCodes } from "./missingCodes.ts"
import type { Matching, ObservationRole, ObservedSeries, ObservedValues, ValueTransform } from "./Observations.ts"
import { type AnyObservationOptions, isWeight } from "./options.ts"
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

const checkWeightsAndGroups = ({ groups, reject, weights }: Rows): void => {
  weights?.forEach((weight, row) => {
    if (!isWeight(weight)) reject(row, `weight must be finite and at least 0, but is ${weight}`)
  })
  if (groups?.includes("")) reject(groups.indexOf(""), "the group has no name")
}

const isLeapDay = ({ dating, times }: TimeAxis, row: number): boolean => {
  const [, month, day] = dating === undefined ? [] : findDay(stampInside(times[row], dating), dating.calendar)
  return month === 2 && day === 29
}

/** The role of each row. Those outside the periods and those without a value have none. */
const assignRoles = (
  rows: TimedRows,
  skipsLeapDays: boolean,
  options: AnyObservationOptions
): Array<ObservationRole | undefined> => {
  const findPeriod = readPeriods(rows.axis, options)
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
  transform: ValueTransform,
  options: AnyObservationOptions
): ObservedValues => {
  const { group, weight } = options
  const { names, values } = rows
  const isScored = role !== "forecast"
  if (isScored) checkValues(rows, transform)
  checkWeightsAndGroups(rows)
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

const checkOptionsApply = ({ axis, names }: Rows, options: AnyObservationOptions): void => {
  const { from, to, validate } = options
  if (names !== undefined && (from ?? to ?? validate) !== undefined) {
    refuse("Named observations have no times for from, to or validate. Give weight 0 to those that must not count.")
  }
  if (axis?.dating !== undefined || axis?.times.length === 0) return
  const idle = (["zone", "calendar", "stamp", "skipLeapDays"] as const).find((key) => options[key] !== undefined)
  if (idle !== undefined) refuse(`${idle} needs dates. Set time, and timeFormat if its numbers stand for dates.`)
}

/** How to combine the rows first, if they are finer than the days or months to be compared. */
const planCombining = (
  { dating, times }: TimeAxis,
  matching: Matching
): { step: number; by: Combining } | undefined => {
  if (matching.method !== "mean" && matching.method !== "sum") return undefined
  const step = findUsualStep(times, dating!)
  return isFinerThan(step, matching.span) ? { step, by: matching } : undefined
}

/** Throws `InvalidInput`, `UnknownName`, or the source's error for a row. */
export const buildSeries = (source: Rows, options: AnyObservationOptions): ObservedSeries => {
  checkOptionsApply(source, options)
  checkNames(source)
  const rows = sortRows(source)
  const matching = chooseMatching(source.axis, options.match)
  const combining = planCombining(rows.axis, matching)
  const transform: ValueTransform = { kind: options.transform ?? "none", shift: options.shift ?? 0 }

  // A monthly value may be dated 29 February, and is no leap day for that.
  const skipsLeapDays = options.skipLeapDays === true && (matching.span !== "month" || combining !== undefined)
  const roles = assignRoles(rows, skipsLeapDays, options)
  const pickRoles = (...wanted: Array<ObservationRole | undefined>): TimedRows =>
    pickRows(rows, findRows(rows, (row) => wanted.includes(roles[row]))) as TimedRows

  const scored = pickRoles("calibration", "validation")
  rejectCodes(scored, options.missing, "all")
  if (!options.replicates) checkTimesDiffer(scored, combining === undefined ? matching : { method: "exact" })

  const partial: Array<string> = []
  const collect = (role: ObservationRole): ObservedValues => {
    if (combining === undefined) return finishValues(pickRoles(role), role, transform, options)
    const combined = coarsen(pickRoles(role), combining.step, combining.by, skipsLeapDays)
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
    notes: partial.length === 0 ? [] : [describePartial(partial, matching.span!)]
  }
}
