import { messageOf, refuse } from "../core/errors/errors.ts"
import { toRecord } from "./labels.ts"
import type { Constraints } from "./Parameter.ts"

const FORM = "constraints must be a function that gives numbers, such as ({ a, b }) => [a - b] for a ≤ b"

/** The user's function as one of a vector, with its numbers checked. Both throw `InvalidInput`. */
export const makeConstraints = (
  names: ReadonlyArray<string>,
  constraints: Constraints | undefined
): ((x: ReadonlyArray<number>) => Array<number>) | undefined => {
  if (constraints === undefined) return undefined
  if (typeof constraints !== "function") refuse(`${FORM}.`)
  const call = (x: ReadonlyArray<number>): unknown => {
    try {
      return constraints(toRecord(names, x))
    } catch (thrown) {
      return refuse(`constraints threw: ${messageOf(thrown)}`)
    }
  }
  return (x) => {
    const given = call(x)
    const isList = Array.isArray(given) || ArrayBuffer.isView(given)
    const numbers = isList ? Array.from(given as ArrayLike<unknown>) : [given]
    // `a <= b` would mean the opposite as a number, and a misspelt name gives NaN, which is never above 0.
    const odd = numbers.findIndex((value) => typeof value !== "number" || Number.isNaN(value))
    if (odd >= 0) refuse(`${FORM}. Entry ${odd} was ${String(numbers[odd])} at x = [${x.slice(0, 12).join(", ")}].`)
    return numbers as Array<number>
  }
}
