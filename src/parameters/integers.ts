import { isRecord } from "effect/Predicate"
import type { ParameterValue } from "../text/formatNumber.ts"
import type { FreeParameter, ParameterNames } from "./Parameter.ts"

/** The names of the parameters that a record marks as integers. */
export const listIntegers = (parameters: ParameterNames | undefined): Array<string> =>
  isRecord(parameters)
    ? Object.keys(parameters).filter((name) => (parameters[name] as FreeParameter | undefined)?.integer)
    : []

/** The values with bigints at these positions. Python's format would write 12 as 1.2e+01, which C's `atoi` reads as 1. */
export const spellIntegers = (
  values: ArrayLike<ParameterValue>,
  positions: ReadonlyArray<number>
): ArrayLike<ParameterValue> => {
  if (positions.length === 0) return values
  const spelt = Array.from(values)
  for (const position of positions) {
    if (Number.isInteger(spelt[position])) spelt[position] = BigInt(spelt[position])
  }
  return spelt
}
