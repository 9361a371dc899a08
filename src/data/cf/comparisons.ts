import { type DateInput, formatDate } from "../time/index.ts"
import { show } from "./attributes.ts"

/** What a coordinate or an attribute is compared with. For times, text is a date or a period such as `"1992-03"`. */
export type Operand = number | bigint | string | DateInput

/** The test that a `Comparison` makes. */
export type ComparisonOperator = "lt" | "le" | "gt" | "ge" | "eq" | "ne" | "inside" | "outside" | "nearest"

/** A condition made by `lt`, `inside` and their like. */
export class Comparison {
  readonly operator: ComparisonOperator
  readonly operands: ReadonlyArray<Operand>

  constructor(operator: ComparisonOperator, operands: ReadonlyArray<Operand>) {
    this.operator = operator
    this.operands = operands
  }
}

/** A value, a list of values, a comparison, or a mask with one boolean for each element. */
export type Condition =
  | Operand
  | Comparison
  | ArrayLike<Operand>
  | ReadonlyArray<Operand | Comparison>
  | ArrayLike<boolean>

/** Below a value, or before a period. */
export const lt = (value: Operand): Comparison => new Comparison("lt", [value])
/** Up to a value, or to the end of a period. */
export const le = (value: Operand): Comparison => new Comparison("le", [value])
/** Above a value, or after a period. */
export const gt = (value: Operand): Comparison => new Comparison("gt", [value])
/** From a value, or from the start of a period. */
export const ge = (value: Operand): Comparison => new Comparison("ge", [value])
/** At a value, or within a period. */
export const eq = (value: Operand): Comparison => new Comparison("eq", [value])
/** The opposite of `eq`. Missing values match neither. */
export const ne = (value: Operand): Comparison => new Comparison("ne", [value])
/** Between two values, with both. Longitudes go eastwards from the first to the second. */
export const inside = (from: Operand, to: Operand): Comparison => new Comparison("inside", [from, to])
/** The opposite of `inside`. Missing values match neither. */
export const outside = (from: Operand, to: Operand): Comparison => new Comparison("outside", [from, to])
/** The one closest value; the first of two that are as close. A target more than a step past the ends matches nothing. */
export const nearest = (value: Operand): Comparison => new Comparison("nearest", [value])

export const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value)

export const describeCondition = (condition: unknown): string => {
  if (condition instanceof Comparison) {
    return `${condition.operator}(${condition.operands.map(describeCondition).join(", ")})`
  }
  if (isList(condition)) {
    return `[${Array.from(condition).slice(0, 12).map(describeCondition).join(", ")}${
      condition.length > 12 ? ", …" : ""
    }]`
  }
  if (condition instanceof Date) return String(condition.toJSON())
  if (typeof condition !== "object" || condition === null || condition instanceof RegExp) return show(condition)
  return "year" in condition
    ? formatDate({ month: 1, day: 1, hour: 0, minute: 0, second: 0, ...condition as { year: number } })
    : `{ ${Object.keys(condition).join(", ")} }`
}

/** Whether a comparison holds, given how the value lies to each operand: below (< 0), at or within (0), or above. */
export const holds = (operator: ComparisonOperator, first: number, second: number): boolean => {
  switch (operator) {
    case "lt":
      return first < 0
    case "le":
      return first <= 0
    case "gt":
      return first > 0
    case "ge":
      return first >= 0
    case "ne":
      return first < 0 || first > 0
    case "inside":
      return first >= 0 && second <= 0
    case "outside":
      return first < 0 || second > 0
    default:
      return first === 0
  }
}

/** The order of texts, or of numbers and bigints; NaN for a missing value. */
export const plainOrder = (value: string | number | bigint, target: string | number | bigint): number =>
  value < target ? -1 : value > target ? 1 : value <= target ? 0 : NaN
