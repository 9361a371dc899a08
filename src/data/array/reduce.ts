import { refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "./convert.ts"
import {
  allocate,
  type ArrayParts,
  axisOf,
  type Cells,
  type DType,
  isBig,
  isFloat,
  isMissingAt,
  isTime,
  NOT_A_TIME,
  sizeOf
} from "./dtype.ts"
import { transpose } from "./rearrange.ts"

/** `ptp` is the maximum less the minimum. `var` and `std` divide by the count, as numpy's do. */
export type Reduction = "sum" | "mean" | "min" | "max" | "ptp" | "median" | "var" | "std" | "count"

/** Compensated after Neumaier, so that the error does not grow with the length. */
const sum = (values: Float64Array): number => {
  let total = 0
  let lost = 0
  for (let at = 0; at < values.length; at++) {
    const next = total + values[at]
    lost += Math.abs(total) >= Math.abs(values[at]) ? total - next + values[at] : values[at] - next + total
    total = next
  }
  return Number.isFinite(total) ? total + lost : total
}

const mean = (values: Float64Array): number => sum(values) / values.length
const min = (values: Float64Array): number => values.reduce((least, value) => value < least ? value : least)
const max = (values: Float64Array): number => values.reduce((most, value) => value > most ? value : most)

const variance = (values: Float64Array): number => {
  const centre = mean(values)
  for (let at = 0; at < values.length; at++) values[at] = (values[at] - centre) ** 2
  return mean(values)
}

/** Each gets at least one value, none missing, and may overwrite them. */
export const reducers: Record<Reduction, (values: Float64Array) => number> = {
  sum,
  mean,
  min,
  max,
  ptp: (values) => max(values) - min(values),
  median: (values) => values.sort()[(values.length - 1) >> 1] / 2 + values[values.length >> 1] / 2,
  var: variance,
  std: (values) => Math.sqrt(variance(values)),
  count: (values) => values.length
}

const bigMin = (values: Array<bigint>): bigint => values.reduce((least, value) => value < least ? value : least)
const bigMax = (values: Array<bigint>): bigint => values.reduce((most, value) => value > most ? value : most)

const exactReducers: Partial<Record<Reduction, (values: Array<bigint>) => bigint>> = {
  sum: (values) => values.reduce((total, value) => total + value),
  min: bigMin,
  max: bigMax,
  ptp: (values) => bigMax(values) - bigMin(values)
}

/** Reduces the cells that start at `from` and lie `stride` apart. `undefined` if all are missing. */
type Lane = (from: number, stride: number) => number | bigint | undefined

const laneOf = (array: ArrayParts, method: Reduction, length: number): Lane => {
  const exact = isBig(array.dtype) ? exactReducers[method] : undefined
  if (exact !== undefined) {
    return (from, stride) => {
      const cells = Array.from({ length }, (_, at) => from + at * stride).filter((cell) => !isMissingAt(array, cell))
      return cells.length === 0 ? undefined : exact(cells.map((cell) => array.data[cell] as bigint))
    }
  }
  const numbers = isFloat(array.dtype) ? array.data as Float64Array : numbersOf(array)
  const scratch = new Float64Array(length)
  const reducer = reducers[method]
  return (from, stride) => {
    let count = 0
    for (let at = 0, cell = from; at < length; at++, cell += stride) {
      if (!Number.isNaN(numbers[cell])) scratch[count++] = numbers[cell]
    }
    if (count === 0) return method === "count" ? 0 : undefined
    return reducer(count === length ? scratch : scratch.subarray(0, count))
  }
}

const dtypeOf = (dtype: DType, method: Reduction): DType => {
  if (method === "min" || method === "max") return dtype
  if (method === "ptp" && isTime(dtype)) return "timedelta64"
  if (dtype === "datetime64" && method !== "count") {
    refuse(`Dates have no ${method}. Convert them with astype("int64").`)
  }
  return isBig(dtype) && method in exactReducers ? dtype : "float64"
}

export const reduce = (
  array: ArrayParts,
  method: Reduction,
  along: number | ReadonlyArray<number> | undefined
): ArrayParts => {
  if (!Object.hasOwn(reducers, method)) refuse(`"${method}" is none of ${Object.keys(reducers).join(", ")}.`)
  const all = array.shape.map((_, axis) => axis)
  const axes = along === undefined ? all : [along].flat().map((axis) => axisOf(axis, all.length)).sort((a, b) => a - b)
  if (new Set(axes).size < axes.length) refuse(`[${along}] names an axis twice.`)
  const others = all.filter((axis) => !axes.includes(axis))
  const areAdjacent = axes.length > 0 && axes.at(-1)! - axes[0] < axes.length
  const source = areAdjacent ? array : transpose(array, [...others, ...axes])
  const inner = areAdjacent ? sizeOf(array.shape.slice(axes.at(-1)! + 1)) : 1
  const length = sizeOf(axes.map((axis) => array.shape[axis]))

  const dtype = dtypeOf(array.dtype, method)
  const shape = others.map((axis) => array.shape[axis])
  const data = allocate(dtype, shape)
  const cells: Cells = data
  const lane = laneOf(source, method, length)
  let missing: Uint8Array | undefined
  for (let at = 0; at < data.length; at++) {
    const value = lane(Math.floor(at / inner) * length * inner + at % inner, inner)
    if (value === undefined) {
      missing ??= new Uint8Array(data.length)
      missing[at] = 1
      if (isFloat(dtype) || isTime(dtype)) cells[at] = isFloat(dtype) ? NaN : NOT_A_TIME
    } else cells[at] = value
    if (typeof value === "bigint" && cells[at] !== value) refuse(`The ${method} ${value} does not fit ${dtype}.`)
  }
  return { dtype, shape, data, missing, unit: isTime(dtype) ? array.unit : undefined }
}
