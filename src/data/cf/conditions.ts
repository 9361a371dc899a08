import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import { isBig, isText } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import { type DateInput, fromDate, periodOf } from "../time/index.ts"
import { textIn } from "./attributes.ts"
import {
  Comparison,
  type Condition,
  describeCondition,
  eq,
  holds,
  isList,
  type Operand,
  plainOrder
} from "./comparisons.ts"
import { eastwards, isLongitude, TURN, turnsInto } from "./longitude.ts"
import { lookupOf } from "./lookup.ts"
import { orderOf } from "./numbers.ts"
import { identityOf, type Part } from "./Part.ts"
import { timeUnitsOf } from "./units.ts"

/** The positions that match, each with the turns that bring a longitude to where it was asked for. */
export type Matches = Map<number, number>

type Search = (comparison: Comparison) => Matches

const where = (positions: Iterable<number>, turnsAt: (at: number) => number): Matches => {
  const matches: Matches = new Map()
  for (const at of positions) {
    const turns = turnsAt(at)
    if (!Number.isNaN(turns)) matches.set(at, turns)
  }
  return matches
}

const filtered = (positions: Iterable<number>, test: (at: number) => boolean): Matches =>
  where(positions, (at) => test(at) ? 0 : NaN)

export const isDate = (operand: unknown): operand is DateInput =>
  typeof operand === "string" || operand instanceof Date ||
  typeof operand === "object" && operand !== null && "year" in operand

const textSearch = (part: Part): Search => {
  const { data, missing } = part.data as NdArray<"string">
  const areDates = data.every((text) => /^\s*\d{4}-\d\d-\d\d/.test(text))
  const plain = (text: string): string => areDates ? text.trim().replace(/[ _]/, "T") : text.trim().normalize()
  const texts = data.map(plain)
  const byText = new Map(texts.map((text) => [text, [] as Array<number>]))
  texts.forEach((text, at) => byText.get(text)!.push(at))
  // A date as text lies within the period that its beginning names.
  const side = (text: string, target: string): number =>
    areDates && text.startsWith(target) && !/\d/.test(text.charAt(target.length)) ? 0 : plainOrder(text, target)
  return ({ operands, operator }) => {
    if (operator === "nearest" || operands.some((operand) => typeof operand !== "string")) {
      refuse(`${identityOf(part)} holds text, so ${operator}(${operands.map(describeCondition)}) cannot apply to it.`)
    }
    const [first, second = first] = (operands as Array<string>).map(plain)
    return filtered(
      (operator === "eq" ? byText.get(first) : undefined) ?? texts.keys(),
      (at) => !missing?.[at] && holds(operator, side(texts[at], first), side(texts[at], second))
    )
  }
}

/** A number, or a period from `start` up to `end`. */
const spanOf = (part: Part, operand: Operand): { start: number; end?: number } => {
  if (typeof operand === "bigint" || typeof operand === "number" && !Number.isNaN(operand)) {
    return { start: Number(operand) }
  }
  if (!isDate(operand)) return refuse(`${describeCondition(operand)} is no condition for ${identityOf(part)}.`)
  const timeUnits = timeUnitsOf(part.attributes) ?? refuse(
    `${identityOf(part)} holds numbers (units: ${textIn(part.attributes, "units") ?? "none"}), not dates or text. ` +
      `Give a number in place of ${describeCondition(operand)}.`
  )
  return typeof operand === "string" ? periodOf(operand, timeUnits) : { start: fromDate(operand, timeUnits) }
}

const nearestTo = (values: Float64Array, target: number, isCyclic: boolean): Matches => {
  const turnsAt = (at: number): number => isCyclic ? Math.round((target - values[at]) / TURN) : 0
  const distanceAt = (at: number): number => Math.abs(values[at] + turnsAt(at) * TURN - target)
  let [best, least] = [-1, Infinity]
  for (let at = 0; at < values.length; at++) if (distanceAt(at) < least) [best, least] = [at, distanceAt(at)]
  const sorted = values.filter((value) => !Number.isNaN(value)).sort()
  const widestStep = sorted.reduce((widest, value, at) => at === 0 ? 0 : Math.max(widest, value - sorted[at - 1]), 0)
  return new Map(best >= 0 && (sorted.length === 1 || least <= widestStep) ? [[best, turnsAt(best)]] : [])
}

const numberSearch = (part: Part, isRepeated: boolean): Search => {
  const array = part.data as NdArray
  const [values, order, isCyclic] = [numbersOf(array), orderOf(array), isLongitude(part)]
  const lookup = isRepeated ? lookupOf(values, isCyclic) : undefined
  const sideOf = (operand: Operand): (at: number) => number => {
    if (typeof operand === "bigint" && isBig(array.dtype)) {
      return (at) => Number.isNaN(values[at]) ? NaN : plainOrder(array.data[at], operand)
    }
    const { end, start } = spanOf(part, operand)
    return (at) => {
      const side = order(values[at], start)
      return side > 0 && end !== undefined && order(values[at], end) < 0 ? 0 : side
    }
  }
  return ({ operands, operator }) => {
    const [first, second = first] = operands.map((operand) => spanOf(part, operand).start)
    if (operator === "nearest") return nearestTo(values, first, isCyclic)
    const positions = operator === "eq" && lookup
      ? lookup(first, spanOf(part, operands[0]).end ?? first)
      : values.keys()
    if (isCyclic && Number.isFinite(first + second) && ["eq", "ne", "inside", "outside"].includes(operator)) {
      const [west, east] = eastwards(first, second)
      const turnsAt = (at: number): number => turnsInto(values[at], west, east, order)
      return operator === "eq" || operator === "inside"
        ? where(positions, turnsAt)
        : filtered(positions, (at) => !Number.isNaN(values[at]) && Number.isNaN(turnsAt(at)))
    }
    // "1992-06" to "1992" is in order, since the year ends later.
    const isBackwards = operands.length === 2 && first > second && first >= (spanOf(part, operands[1]).end ?? second)
    const [low, high] = (isBackwards ? operands.toReversed() : operands).map(sideOf)
    return filtered(positions, (at) => holds(operator, low(at), high?.(at)))
  }
}

/** The matches of each entry of a list, or of the one condition. A list matches where any of its entries does. */
export const matchesOf = (part: Part, condition: Condition): Array<readonly [entry: unknown, matches: Matches]> => {
  const entries = isList(condition) ? Array.from<unknown>(condition) : [condition]
  const { dtype, size } = part.data as NdArray
  if (isList(condition) && entries.length > 0 && entries.every((entry) => typeof entry === "boolean")) {
    if (entries.length !== size) {
      throw new LengthMismatch({ what: "The mask", against: identityOf(part), expected: size, actual: entries.length })
    }
    return [["the mask", filtered(entries.keys(), (at) => entries[at] as boolean)]]
  }
  const search = isText(dtype) ? textSearch(part) : numberSearch(part, entries.length > 1)
  return entries.map((entry) => [entry, search(entry instanceof Comparison ? entry : eq(entry as Operand))])
}
