import { numbersOf } from "../array/convert.ts"
import { isInteger } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"

/** The decimal that a float32 was made from, if it had the six digits that always survive. Else the value itself. */
const intended = (value: number): number => {
  const decimal = Number(value.toPrecision(6))
  return Math.fround(decimal) === value ? decimal : value
}

/** A copy in which the float32 0.1 is 0.1, so that arithmetic on it gives the decimals that people expect. */
export const decimalsOf = (array: NdArray): Float64Array =>
  array.dtype === "float32" ? numbersOf(array).map(intended) : numbersOf(array).slice()

/** Negative, 0 or positive as a coordinate's value is below, at or above a target; NaN if it is missing. */
export type Order = (value: number, target: number) => number

/** An order that forgives the rounding of this array's type, and never as much as the step between its values. */
export const orderOf = (array: NdArray): Order => {
  if (isInteger(array.dtype)) return (value, target) => value - target
  const values = numbersOf(array)
  // Many files hold float32 values in a float64 variable.
  const isSingle = array.dtype === "float32" ||
    values.every((value) => Math.fround(value) === value || Number.isNaN(value)) && values.some((value) => value % 1)
  let step = Infinity
  for (let at = 1; at < values.length; at++) step = Math.min(step, Math.abs(values[at] - values[at - 1]) || Infinity)
  const slack = step === Infinity ? 0 : step * 1e-9
  return (value, target) => {
    if (value === target) return 0
    if (Number.isInteger(value) && Number.isInteger(target)) return value - target
    const isSame = isSingle && Math.fround(target) === value ||
      Number.isFinite(value) && Math.abs(value - target) <= Math.abs(value) * 1e-14 + Math.min(slack, 1e-9)
    return isSame ? 0 : value - target
  }
}

/** 1 if the values rise strictly, -1 if they fall, and otherwise 0. One value counts as rising. */
export const directionOf = (values: ArrayLike<number>): number => {
  const direction = values.length < 2 ? 1 : Math.sign(values[1] - values[0])
  for (let at = 1; at < values.length; at++) if (Math.sign(values[at] - values[at - 1]) !== direction) return 0
  return direction
}
