import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { convert, filled, type Nested, numbersOf, partsOf } from "./convert.ts"
import {
  type ArrayParts,
  axisOf,
  checkShape,
  type DataOf,
  type DType,
  isFloat,
  isMissingAt,
  isText,
  type Scalar,
  scalarAt,
  sizeOf,
  stridesOf,
  typedArrays,
  widthOf
} from "./dtype.ts"
import { type Index, selectionOf } from "./indexing.ts"
import { concatenate, reshape, slice, transpose } from "./rearrange.ts"
import { reduce, type Reduction } from "./reduce.ts"

/** What `toList` gives. */
export type NestedScalars = Scalar | Array<NestedScalars>

const withNaNs = (data: Float64Array, missing: Uint8Array): Float64Array => {
  let result = data
  for (let at = 0; at < missing.length; at++) {
    if (missing[at] === 0 || data[at] !== data[at]) continue
    if (result === data) result = data.slice()
    result[at] = NaN
  }
  return result
}

/**
 * An immutable array of any number of dimensions. Operations return new arrays, which may share `data` with the old.
 * Wrong arguments throw `InvalidInput` or `LengthMismatch`.
 */
export class NdArray<D extends DType = DType> implements ArrayParts<D> {
  readonly dtype: D
  readonly shape: ReadonlyArray<number>
  /** The elements in row-major order: the last index varies fastest. Do not change them. */
  readonly data: DataOf[D]
  /** 1 for each missing element. In an array of floats those are NaN too, and any NaN counts as missing. */
  readonly missing: Uint8Array | undefined
  /** numpy's unit of a date or duration, such as `"D"` or `"ns"`. */
  readonly unit: string | undefined

  /** Takes `data` over without a copy. */
  constructor({ data, dtype, missing, shape, unit }: ArrayParts<D>) {
    checkShape(shape)
    const container = isText(dtype)
      ? Array
      : typedArrays[dtype as keyof typeof typedArrays] ?? refuse(`"${dtype}" is no dtype.`)
    if (!(data instanceof container)) refuse(`The data of ${dtype} must be a ${container.name}. NdArray.from converts.`)
    const size = sizeOf(shape)
    for (const [what, list, expected] of [["data", data, size * widthOf(dtype)], ["missing", missing, size]] as const) {
      if (list === undefined || list.length === expected) continue
      throw new LengthMismatch({ what, against: `the shape [${shape}]`, expected, actual: list.length })
    }
    this.dtype = dtype
    this.shape = shape
    this.data = missing !== undefined && isFloat(dtype) ? withNaNs(data as Float64Array, missing) as DataOf[D] : data
    this.missing = missing
    this.unit = unit
  }

  /** A copy of a value, a typed array or nested lists. Numbers become `float64`, bigints `int64`, and `null` is missing. */
  static from<D extends DType = DType>(
    values: Nested | NdArray,
    options: { readonly dtype?: D | undefined; readonly shape?: ReadonlyArray<number> | undefined } = {}
  ): NdArray<D> {
    const parts = values instanceof NdArray
      ? convert(values, options.dtype ?? values.dtype)
      : partsOf(values, options.dtype)
    return new NdArray((options.shape === undefined ? parts : reshape(parts, options.shape)) as ArrayParts<D>)
  }

  /** An array of one value, or of missing elements for `null`. */
  static full<D extends DType = DType>(shape: ReadonlyArray<number>, value: Scalar, dtype?: D): NdArray<D> {
    return new NdArray(filled([...shape], value, dtype) as ArrayParts<D>)
  }

  /** Joins arrays along an axis that they have, in a type that holds all their values. */
  static concatenate(arrays: ReadonlyArray<NdArray>, axis = 0): NdArray {
    return new NdArray(concatenate(arrays, axis))
  }

  /** Joins arrays of one shape along a new axis. */
  static stack(arrays: ReadonlyArray<NdArray>, axis = 0): NdArray {
    const widened = (array: NdArray): ArrayParts =>
      reshape(array, array.shape.toSpliced(axisOf(axis, array.shape.length + 1), 0, 1))
    return new NdArray(concatenate(arrays.map(widened), axis))
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(this.shape)
  }

  /** The element with an index on each axis. */
  get(...indices: ReadonlyArray<number>): Scalar {
    if (indices.length !== this.shape.length) {
      refuse(`An element of shape [${this.shape}] needs ${this.shape.length} indices.`)
    }
    const strides = stridesOf(this.shape)
    return scalarAt(
      this,
      selectionOf(indices, this.shape).reduce((at, { start }, axis) => at + start * strides[axis], 0)
    )
  }

  /** Chooses along each axis independently. Axes past the last index are taken whole. */
  slice(...indices: ReadonlyArray<Index>): NdArray<D> {
    return new NdArray(slice(this, indices) as ArrayParts<D>)
  }

  /** Puts the axes in this order, by default reversed. */
  transpose(axes?: ReadonlyArray<number>): NdArray<D> {
    return new NdArray(transpose(this, axes) as ArrayParts<D>)
  }

  /** The same elements in another shape. One length may be -1, for what is left. */
  reshape(shape: ReadonlyArray<number>): NdArray<D> {
    return new NdArray(reshape(this, shape) as ArrayParts<D>)
  }

  /** Converts. Floats round to their precision; any other change of a value is refused. */
  astype<To extends DType>(dtype: To): NdArray<To> {
    return new NdArray(convert(this, dtype) as ArrayParts<To>)
  }

  /**
   * Reduces along axes, by default all, and skips missing elements. Where all are missing, so is the result. `min` and
   * `max` keep the type, as do `sum` and `ptp` of 64-bit integers; the rest is `float64`.
   */
  reduce(method: Reduction, axes?: number | ReadonlyArray<number>): NdArray {
    return new NdArray(reduce(this, method, axes))
  }

  /** `true` where an element is missing or NaN. */
  isMissing(): NdArray<"bool"> {
    const data = new Uint8Array(this.size)
    for (let at = 0; at < data.length; at++) if (isMissingAt(this, at)) data[at] = 1
    return new NdArray({ dtype: "bool", shape: this.shape, data })
  }

  /** All elements as one list of numbers, with NaN for missing ones. Integers beyond 2^53 round. */
  toNumbers(): Array<number> {
    return Array.from(numbersOf(this))
  }

  /** The elements as nested lists, with `null` for missing ones. */
  toList(): NestedScalars {
    let at = 0
    const level = (axis: number): NestedScalars =>
      axis === this.shape.length
        ? scalarAt(this, at++)
        : Array.from({ length: this.shape[axis] }, () => level(axis + 1))
    return level(0)
  }
}
