import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import { axisOf } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { arrayOf, type ViewValues } from "./values.ts"

/** Options of `hasCyclic`. */
export interface CyclicOptions {
  /** The axis along which x changes. By default the last. */
  readonly axis?: number | undefined
  /** The width of the periodic domain. By default 360. */
  readonly cyclic?: number | undefined
  /** The first and last x are the same point if they are closer than this. By default 1e-4. */
  readonly precision?: number | undefined
}

/** Options of `addCyclic`. Coordinates of one or two dimensions change along their last, and others along `axis`. */
export interface AddCyclicOptions extends CyclicOptions {
  /** The longitudes. */
  readonly x?: ViewValues
  /** The latitudes. With more than one dimension, their last column is repeated. */
  readonly y?: ViewValues
}

/** Options of `addCyclicPoint`. */
export interface AddCyclicPointOptions {
  /** The longitudes in degrees, of one or two dimensions. */
  readonly coord?: ViewValues
  /** The latitudes. With two dimensions, their last column is repeated. */
  readonly rowcoord?: ViewValues
  /** The axis of the data along which longitude changes. By default the last. */
  readonly axis?: number | undefined
}

/** An array for an option that was given. @unexported */
type Given<Options, Key extends string> = Options extends Record<Key, NonNullable<ViewValues>> ? NdArray
  : NdArray | undefined

const columnOf = (array: NdArray, axis: number, index: number): NdArray =>
  array.slice(...Array<null>(axisOf(axis, array.shape.length)).fill(null), [index])

const repeating = (array: NdArray, axis: number, index: number): NdArray =>
  NdArray.concatenate([array, columnOf(array, axis, index)], axis)

const endsOf = (x: NdArray, axis: number): [first: Float64Array, last: Float64Array] => [
  numbersOf(columnOf(x, axis, 0)),
  numbersOf(columnOf(x, axis, -1))
]

/** Whether the last x is the first again, in every row. Rows with a missing end are passed over. */
export const hasCyclic = (
  x: ViewValues,
  { axis = -1, cyclic = 360, precision = 1e-4 }: CyclicOptions = {}
): boolean => {
  if (!(cyclic > 0 && cyclic < Infinity)) {
    refuse(`cyclic is the width of the domain and must be above 0, not ${cyclic}.`)
  }
  if (!(precision > 0)) refuse(`precision must be above 0, not ${precision}.`)
  const array = arrayOf(x)
  if (array.shape[axisOf(axis, array.shape.length)] === 0) return false
  const [first, last] = endsOf(array, axis)
  const gaps = last.map((end, row) => Math.abs(end - first[row]) % cyclic).filter((gap) => !Number.isNaN(gap))
  return gaps.length > 0 && gaps.every((gap) => Math.min(gap, cyclic - gap) < precision)
}

const onePeriodOn = (x: NdArray, axis: number, cyclic: number): NdArray => {
  const [first, last] = endsOf(x, axis)
  const data = first.map((start, row) => start + cyclic * Math.sign(last[row] - start))
  const column = new NdArray({ dtype: "float64", shape: x.shape.with(axis, 1), data })
  // Integers become float64, since one more period need not fit their type.
  return NdArray.concatenate([x, x.dtype === "float32" ? column.astype("float32") : column], axis)
}

const closed = (
  values: ViewValues,
  options: AddCyclicOptions,
  [xName, yName]: readonly [string, string]
): { data: NdArray; x: NdArray | undefined; y: NdArray | undefined } => {
  const { axis = -1, cyclic = 360, precision } = options
  const data = arrayOf(values)
  const [x, y] = [options.x, options.y].map((given) => given === undefined ? undefined : arrayOf(given))
  const expected = data.shape[axisOf(axis, data.shape.length)]
  if (expected === 0) refuse(`Axis ${axis} of the data is empty, so it has no point to repeat.`)
  const axisIn = ({ shape }: NdArray, name: string): number => {
    const own = axisOf(shape.length > 2 ? axis : -1, shape.length)
    if (shape[own] === expected) return own
    const [what, against] = [`Axis ${own} of ${name}`, `axis ${axis} of the data`]
    throw new LengthMismatch({ what, against, expected, actual: shape[own] })
  }
  const xAxis = x && axisIn(x, xName)
  const yAxis = y && y.shape.length > 1 ? axisIn(y, yName) : undefined
  if (x && hasCyclic(x, { axis: xAxis, cyclic, precision })) return { data, x, y }
  return {
    data: repeating(data, axis, 0),
    x: x && onePeriodOn(x, xAxis!, cyclic),
    y: yAxis === undefined ? y : repeating(y!, yAxis, -1)
  }
}

/** Closes a periodic axis: repeats the first column of the data one period on, unless `x` shows that it is there. */
export const addCyclic = <Options extends AddCyclicOptions = AddCyclicOptions>(
  data: ViewValues,
  options?: Options
): { readonly data: NdArray; readonly x: Given<Options, "x">; readonly y: Given<Options, "y"> } =>
  closed(data, options ?? {}, ["x", "y"]) as never

/** An error of 1e-5 in the sine, in degrees. */
const POINT_PRECISION = 1e-5 * 180 / Math.PI

/** The older form of `addCyclic`, for longitudes in degrees of one or two dimensions. */
export const addCyclicPoint = <Options extends AddCyclicPointOptions = AddCyclicPointOptions>(
  data: ViewValues,
  options?: Options
): {
  readonly data: NdArray
  readonly coord: Given<Options, "coord">
  readonly rowcoord: Given<Options, "rowcoord">
} => {
  const x = options?.coord === undefined ? undefined : arrayOf(options.coord)
  if (x && x.shape.length > 2) refuse(`coord has one or two dimensions, not ${x.shape.length}. Use addCyclic.`)
  const given = { x, y: options?.rowcoord, axis: options?.axis, precision: POINT_PRECISION }
  const result = closed(data, given, ["coord", "rowcoord"])
  return { data: result.data, coord: result.x, rowcoord: result.y } as never
}
