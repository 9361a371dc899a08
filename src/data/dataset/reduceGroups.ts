import { refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import { allocate, isBig, isComplex, isMissingAt, isText, isTime, sizeOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { reducers, type Reduction } from "../array/reduce.ts"
import { addRows, type Layout, type Numbers } from "./addRows.ts"
import type { Groups } from "./groups.ts"

/** A reduction by name, or a function of a group's values, of which there is at least one and none is missing. */
export type Reducer = Reduction | ((values: Float64Array) => number)

const reduceCells = (
  numbers: Numbers,
  { blocks, groups, inner, length }: Layout,
  reducer: Reducer,
  out: Float64Array
): void => {
  const scratch = new Float64Array(length)
  for (let block = 0, to = 0; block < blocks; block++) {
    for (const rows of groups) {
      for (let cell = 0; cell < inner; cell++) {
        let count = 0
        for (let at = 0; at < rows.length; at++) {
          const value = numbers[(block * length + rows[at]) * inner + cell]
          if (value === value) scratch[count++] = value
        }
        if (count === 0) out[to++] = reducer === "count" ? 0 : NaN
        else if (typeof reducer === "string") out[to++] = reducers[reducer](scratch.subarray(0, count))
        else {
          const value: unknown = reducer(scratch.slice(0, count))
          out[to++] = typeof value === "number"
            ? value
            : refuse(`The group function gave ${value}, which is no number.`)
        }
      }
    }
  }
}

const reduceNumbers = (array: NdArray, axis: number, groups: Groups, reducer: Reducer): NdArray => {
  const numbers = array.dtype === "float32" ? array.data as Float32Array : numbersOf(array)
  const [blocks, inner] = [sizeOf(array.shape.slice(0, axis)), sizeOf(array.shape.slice(axis + 1))]
  const layout = { blocks, length: array.shape[axis], inner, groups }
  const shape = array.shape.with(axis, groups.length)
  const data = allocate("float64", shape)
  if (reducer === "mean" || reducer === "sum") addRows(numbers, layout, reducer === "mean", data)
  else reduceCells(numbers, layout, reducer, data)
  const missing = data.includes(NaN) ? new Uint8Array(data.length) : undefined
  if (missing !== undefined) { for (let at = 0; at < data.length; at++) missing[at] = +(data[at] !== data[at]) }
  return new NdArray({ dtype: "float64", shape, data, missing })
}

const rowsOf = (array: NdArray, axis: number, rows: ReadonlyArray<number>): NdArray =>
  array.slice(...Array<null>(axis).fill(null), rows)

/** Goes by the distance from the earliest date, because a double cannot hold nanoseconds since 1970. */
const middleDates = (array: NdArray, axis: number, groups: Groups, method: "mean" | "median"): NdArray => {
  const origin = (array.reduce("min").get() ?? 0n) as bigint
  const data = Float64Array.from(
    array.data as BigInt64Array,
    (count, at) => isMissingAt(array, at) ? NaN : Number(count - origin)
  )
  const middles = reduceNumbers(new NdArray({ dtype: "float64", shape: array.shape, data }), axis, groups, method)
  const counts = middles.toNumbers().map((middle) => Number.isNaN(middle) ? null : origin + BigInt(Math.round(middle)))
  return new NdArray({ ...NdArray.from(counts, { dtype: array.dtype, shape: middles.shape }), unit: array.unit })
}

const reduceComplex = (array: NdArray, axis: number, groups: Groups, reducer: Reducer): NdArray => {
  if (reducer !== "mean" && reducer !== "sum") refuse("Complex numbers have only a mean and a sum.")
  const data = Float64Array.from(array.data as Numbers, (part, at) => isMissingAt(array, at >> 1) ? NaN : part)
  const pairs = reduceNumbers(
    new NdArray({ dtype: "float64", shape: [...array.shape, 2], data }),
    axis,
    groups,
    reducer
  )
  return new NdArray({ dtype: "complex128", shape: pairs.shape.slice(0, -1), data: pairs.data as Float64Array })
}

/** Whether an array holds labels, which a group takes from its first index whatever the reduction. */
const isLabels = ({ dtype }: NdArray): boolean => isText(dtype) || dtype === "char"

/** Reduces each group of indices along an axis to one. */
export const reduceGroups = (array: NdArray, axis: number, groups: Groups, reducer: Reducer): NdArray => {
  const { dtype } = array
  if (isLabels(array) || groups.length === 0) return rowsOf(array, axis, groups.map(([first]) => first))
  if (isComplex(dtype)) return reduceComplex(array, axis, groups, reducer)
  if (isTime(dtype) && (reducer === "mean" || reducer === "median")) return middleDates(array, axis, groups, reducer)
  const exactly = (method: Reduction): NdArray =>
    NdArray.stack(groups.map((rows) => rowsOf(array, axis, rows).reduce(method, axis)), axis)
  if (reducer === "min" || reducer === "max") {
    return isBig(dtype) ? exactly(reducer) : reduceNumbers(array, axis, groups, reducer).astype(dtype)
  }
  // Dates have no sum or spread, and would otherwise stop the other variables from having one.
  if (dtype === "datetime64") return exactly("min")
  return isBig(dtype) && (reducer === "sum" || reducer === "ptp")
    ? exactly(reducer)
    : reduceNumbers(array, axis, groups, reducer)
}
