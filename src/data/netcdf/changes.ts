import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import type { Cells } from "../array/dtype.ts"
import type { Positions } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import { assignmentOf } from "./assignment.ts"
import type { NetcdfError } from "./errors.ts"
import { findVariable } from "./lookup.ts"
import type { NetcdfInput } from "./open.ts"
import { findMasked, unpack } from "./packing.ts"
import type { Select } from "./slabs.ts"
import type { RangeUnits } from "./validRange.ts"

// What the parameters of `netcdfWriter` become in a file.

/** Parameters for a part of a variable: one for all its cells, or one for each. */
export interface Change {
  readonly name: string
  readonly select?: Select | undefined
  readonly mode?: "set" | "scale" | "add" | undefined
  readonly values: NdArray
}

/** The values to store, and where. */
export interface Assignment {
  readonly name: string
  readonly selection: Array<Positions>
  readonly stored: NdArray
}

const combine = (old: NdArray, { mode, values }: Change): NdArray => {
  const by = values.data as Float64Array
  const data = numbersOf(old).slice()
  for (let at = 0; at < data.length; at++) {
    data[at] = mode === "scale" ? data[at] * by[at % by.length] : data[at] + by[at % by.length]
  }
  return new NdArray({ dtype: "float64", shape: old.shape, data })
}

/** Fails if a parameter would be read back as missing. `rangeUnits` are those of the variable's valid range. */
export const assignChange: (
  input: NetcdfInput,
  change: Change,
  rangeUnits: RangeUnits | undefined
) => Effect.Effect<Assignment, NetcdfError> = Effect.fnUntraced(function*(input, change, rangeUnits) {
  const { file } = input
  const { mode = "set", name, select } = change
  const about = `${name} in ${file}`
  const variable = yield* checkedContent(() => findVariable(input, name, file), about)
  const masking = { noFill: variable.storage.noFill, rangeUnits }
  const old = mode === "set" ? undefined : yield* input.read(name, { select, raw: true })

  return yield* checkedContent(() => {
    const values = old === undefined ? change.values : combine(unpack(old, variable.attributes, false, masking), change)
    const numbers = values.data as Float64Array
    const wasMissing = (at: number): boolean => Number.isNaN(numbers[at % numbers.length])
    const fixed = variable.shape.map((size) => ({ size, unlimited: false }))
    const { selection, stored } = assignmentOf(name, variable, fixed, values, { select })
    const masked = findMasked(stored, variable, masking, wasMissing)
    if (masked !== undefined) {
      const value = `${numbers[masked.at % numbers.length]}${old === undefined ? "" : ` (after "${mode}")`}`
      refuse(
        `The value ${value} would be read as missing: it ${masked.reason}. ` +
          "Narrow the parameter's bounds, or change the attribute."
      )
    }
    // A model may tell one marker from another, so each missing cell keeps the very value that it had.
    if (old !== undefined) {
      for (let at = 0; at < old.size; at++) if (wasMissing(at)) (stored.data as Cells)[at] = old.data[at]
    }
    return { name, selection, stored }
  }, about)
})
