import { refuse } from "../../core/errors/errors.ts"
import type { Nested } from "../array/convert.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Variable } from "../dataset/Dataset.ts"

/** An array, nested lists, or a variable of a dataset. Lists are copied on each call, and the others are not. */
export type ViewValues = NdArray | Nested | Pick<Variable, "data">

export const arrayOf = (values: ViewValues): NdArray => {
  if (values instanceof NdArray) return values
  if (values === undefined) return refuse("An array is needed, but the value is undefined.")
  if (typeof values !== "object" || values === null || "length" in values) return NdArray.from(values)
  return values.data instanceof NdArray
    ? values.data
    : refuse("This is no array, and no variable with its values in memory. Read those of a file with readSlice.")
}
