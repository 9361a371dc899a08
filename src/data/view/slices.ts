import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { checkShape } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import type { NetcdfError } from "../netcdf/errors.ts"
import { type MissingValues, setMiss } from "./missing.ts"
import type { SelectedVariable } from "./sources.ts"
import { arrayOf, type ViewValues } from "./values.ts"

/** The ways to reduce a dimension. `ptp` is the maximum less the minimum; `std` and `var` divide by the count. */
export const DIMMETHODS = Object.freeze(["mean", "std", "min", "max", "ptp", "sum", "median", "var"] as const)

/** One of `DIMMETHODS`. */
export type DimMethod = typeof DIMMETHODS[number]

/** What to take of a dimension: an index, also as the text of a form field; `"all"`; or a reduction. */
export type DimChoice = number | "all" | DimMethod | (string & {})

/** Options of `getSlice` and `readSlice`. */
export interface SliceOptions {
  /** Further values to treat as missing. They are marked before any dimension is reduced. */
  readonly miss?: MissingValues
}

/** The choices for a dimension of this length: `"all"`, each index, and `DIMMETHODS`; or only 0 if there is no choice. */
export const spinboxValues = (length: number): Array<number | "all" | DimMethod> => {
  checkShape([length])
  return length > 1 ? ["all", ...Array(length).keys(), ...DIMMETHODS] : [0]
}

const isMethod = (choice: unknown): choice is DimMethod => DIMMETHODS.includes(choice as DimMethod)

/** The index along each dimension, or `null` where all of it is needed. */
const indicesOf = (choices: ReadonlyArray<DimChoice>, rank: number): Array<number | null> => {
  if (choices.length < rank) {
    throw new LengthMismatch({ what: "choices", against: "the dimensions", expected: rank, actual: choices.length })
  }
  return choices.slice(0, rank).map((choice, axis) => {
    if (choice === "all" || isMethod(choice)) return null
    return /^-?\d+$/.test(String(choice).trim())
      ? Number(choice)
      : refuse(`The choice for dimension ${axis} is "${choice}". Use an index, all, ${DIMMETHODS.join(", ")}.`)
  })
}

const reduced = (part: NdArray, choices: ReadonlyArray<DimChoice>, { miss }: SliceOptions): NdArray =>
  choices.filter((choice) => choice === "all" || isMethod(choice)).slice(0, part.shape.length).reduceRight(
    (array, choice, axis) => isMethod(choice) ? array.reduce(choice, axis) : array,
    setMiss(miss, part)
  )

const select = (array: NdArray, indices: ReadonlyArray<number | null>): NdArray =>
  indices.every((index) => index === null) ? array : array.slice(...indices)

/**
 * The part of `y` that one choice for each dimension names. Only the dimensions with `"all"` remain. Reductions skip
 * missing elements and apply one by one, last dimension first. Choices past the last dimension are ignored.
 */
export const getSlice = (choices: ReadonlyArray<DimChoice>, y: ViewValues, options: SliceOptions = {}): NdArray => {
  const array = arrayOf(y)
  return reduced(select(array, indicesOf(choices, array.shape.length)), choices, options)
}

/** `getSlice` for a variable from `selvar`, in a dataset or in a netCDF file. Of a file it reads only the chosen part. */
export const readSlice: (
  choices: ReadonlyArray<DimChoice>,
  variable: SelectedVariable,
  options?: SliceOptions
) => Effect.Effect<NdArray, NetcdfError> = Effect.fnUntraced(function*(choices, variable, options = {}) {
  const { data, name, shape } = variable
  if (data !== undefined) return yield* checkedContent(() => getSlice(choices, data, options), name)
  const part = yield* variable.read(yield* checkedContent(() => indicesOf(choices, shape.length), name))
  return yield* checkedContent(() => reduced(part, choices, options), name)
})
