import { refuse } from "../../core/errors/errors.ts"
import { fresh } from "../../core/hooks/freshMemory.ts"

/** The typed array that holds each kind of element. */
export interface DataOf {
  /** 0 or 1. */
  readonly bool: Uint8Array
  readonly int8: Int8Array
  readonly uint8: Uint8Array
  readonly int16: Int16Array
  readonly uint16: Uint16Array
  readonly int32: Int32Array
  readonly uint32: Uint32Array
  readonly int64: BigInt64Array
  readonly uint64: BigUint64Array
  /** Widened, which is exact. */
  readonly float16: Float32Array
  readonly float32: Float32Array
  readonly float64: Float64Array
  /** Real and imaginary parts in turn. */
  readonly complex64: Float32Array
  readonly complex128: Float64Array
  /** Counts of the array's `unit` since 1970. */
  readonly datetime64: BigInt64Array
  readonly timedelta64: BigInt64Array
  /** One byte of text, as in netCDF. */
  readonly char: Uint8Array
  readonly string: Array<string>
  /** Byte strings, one character from 0 to 255 for each byte. */
  readonly bytes: Array<string>
}

/** The kind of an array's elements, by numpy's names. */
export type DType = keyof DataOf
export type Data = DataOf[DType]

/** One element. A complex number is `[real, imaginary]`, and a missing element is `null`. */
export type Scalar = number | bigint | boolean | string | readonly [number, number] | null

/** An array's fields. */
export interface ArrayParts<D extends DType = DType> {
  readonly dtype: D
  readonly shape: ReadonlyArray<number>
  /** The elements in row-major order: the last index varies fastest. Do not change them. */
  readonly data: DataOf[D]
  /** 1 for each missing element. In an array of floats those are NaN too, and any NaN counts as missing. */
  readonly missing?: Uint8Array | undefined
  /** numpy's unit of a date or duration, such as `"D"` or `"ns"`. */
  readonly unit?: string | undefined
}

/** Any `Data`, for code that only moves elements. */
export type Cells = { [index: number]: unknown; readonly length: number }

export const typedArrays = {
  bool: Uint8Array,
  int8: Int8Array,
  uint8: Uint8Array,
  int16: Int16Array,
  uint16: Uint16Array,
  int32: Int32Array,
  uint32: Uint32Array,
  int64: BigInt64Array,
  uint64: BigUint64Array,
  float16: Float32Array,
  float32: Float32Array,
  float64: Float64Array,
  complex64: Float32Array,
  complex128: Float64Array,
  datetime64: BigInt64Array,
  timedelta64: BigInt64Array,
  char: Uint8Array
} as const

export const MOST_DIMENSIONS = 64
/** Node 20 has no longer typed array. */
export const MOST_ELEMENTS = 2 ** 32 - 1
/** numpy's "not a time". */
export const NOT_A_TIME = -(2n ** 63n)

export const isText = (dtype: DType): dtype is "string" | "bytes" => dtype === "string" || dtype === "bytes"
export const isFloat = (dtype: DType): boolean => dtype.startsWith("float")
export const isTime = (dtype: DType): boolean => dtype === "datetime64" || dtype === "timedelta64"
export const isComplex = (dtype: DType): boolean => dtype.startsWith("complex")
export const isBig = (dtype: DType): boolean => dtype === "int64" || dtype === "uint64" || isTime(dtype)
export const isInteger = (dtype: DType): boolean => dtype.includes("int")

/** The entries of `data` that one element takes. */
export const widthOf = (dtype: DType): 1 | 2 => isComplex(dtype) ? 2 : 1

export const sizeOf = (shape: ReadonlyArray<number>): number => shape.reduce((size, length) => size * length, 1)

/** The elements from one index to the next, along each axis. */
export const stridesOf = (shape: ReadonlyArray<number>): Array<number> =>
  shape.map((_, axis) => sizeOf(shape.slice(axis + 1)))

export const checkShape = (shape: ReadonlyArray<number>): void => {
  if (shape.length > MOST_DIMENSIONS) refuse(`An array may have ${MOST_DIMENSIONS} dimensions, not ${shape.length}.`)
  if (!shape.every((length) => Number.isSafeInteger(length) && length >= 0)) refuse(`[${shape}] is no shape.`)
  if (sizeOf(shape) > MOST_ELEMENTS) refuse(`An array of shape [${shape}] has more than ${MOST_ELEMENTS} elements.`)
}

/** Zeros, or empty text. */
export const allocate = <D extends DType>(dtype: D, shape: ReadonlyArray<number>): DataOf[D] => {
  checkShape(shape)
  const length = sizeOf(shape) * widthOf(dtype)
  return (isText(dtype)
    ? Array(length).fill("")
    : fresh(new typedArrays[dtype as keyof typeof typedArrays](length))) as DataOf[D]
}

export const isMissingAt = ({ data, dtype, missing }: ArrayParts, at: number): boolean => {
  if (missing?.[at]) return true
  if (isComplex(dtype)) return Number.isNaN(data[2 * at]) || Number.isNaN(data[2 * at + 1])
  return Number.isNaN(data[at]) || isTime(dtype) && data[at] === NOT_A_TIME
}

export const scalarAt = (array: ArrayParts, at: number): Scalar => {
  const { data, dtype } = array
  if (array.missing?.[at] || isTime(dtype) && data[at] === NOT_A_TIME) return null
  if (isComplex(dtype)) return [data[2 * at] as number, data[2 * at + 1] as number]
  if (dtype === "char") return String.fromCharCode(data[at] as number)
  return dtype === "bool" ? data[at] !== 0 : data[at]
}

/** An axis, counted from the end if negative. */
export const axisOf = (axis: number, rank: number): number =>
  Number.isInteger(axis) && axis >= -rank && axis < rank
    ? (axis + rank) % rank
    : refuse(`An array of ${rank} dimensions has no axis ${axis}.`)
