import { refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import { allocate, type Cells, type DType, isBig, isFloat, isInteger, isMissingAt } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { describeMarker, findMarked, markersOf, markerToWrite, meantCellOf } from "./markers.ts"
import { type Cell, meantType, type Packing, scalingOf, singleNumberIn, textIn, viewAs } from "./scaling.ts"
import type { Attributes, NetcdfType } from "./schema.ts"
import { type RangeUnits, validRangeOf } from "./validRange.ts"

// From stored values to the real ones that they stand for, and back. Pure; throws.

/** The attributes that hold values of the variable's own type. */
export const typedLikeVariable = ["_FillValue", "missing_value", "valid_min", "valid_max", "valid_range"]

/** What decides which values are missing, besides the attributes. */
export interface Masking {
  /** The default fill value is a value like any other. */
  readonly noFill?: boolean | undefined
  /** By default what the header suggests. */
  readonly rangeUnits?: RangeUnits | undefined
}

/** Allocates nothing until it finds a missing element. */
const findMissing = (cells: ArrayLike<Cell>, packing: Packing, masking: Masking): Uint8Array | undefined => {
  let missing = findMarked(cells, packing, masking.noFill)
  const range = validRangeOf(packing)
  if (range === undefined) return missing
  const [low, high] = range[masking.rangeUnits ?? range.presumed]
  for (let at = 0; at < cells.length; at++) {
    if (cells[at] < low || cells[at] > high) (missing ??= new Uint8Array(cells.length))[at] = 1
  }
  return missing
}

/** The first of these stored values that would be read as missing, with the reason. */
export const findMasked = (
  stored: NdArray,
  packing: Packing,
  masking: Masking,
  isExempt: (at: number) => boolean
): { readonly at: number; readonly reason: string } | undefined => {
  if (stored.dtype === "string") return undefined
  const cells = viewAs(stored, meantType(packing)).data as ArrayLike<Cell>
  const at = findMissing(cells, packing, masking)?.findIndex((flag, at) => flag === 1 && !isExempt(at)) ?? -1
  if (at < 0) return undefined
  const marker = markersOf(packing, masking.noFill).find((marker) => meantCellOf(packing, marker) === cells[at])
  if (marker !== undefined) return { at, reason: `is stored as ${describeMarker(packing, marker)}` }
  return { at, reason: `is outside its ${validRangeOf(packing)!.label}` }
}

/** numpy's type for an operation on the two, but never an integer, which could overflow. */
const promoted = (one: DType, other: DType): "float32" | "float64" =>
  [one, other].includes("float32") && [one, other].every((dtype) => /^(float32|u?int(8|16))$/.test(dtype))
    ? "float32"
    : "float64"

/** Stored values as what they mean. With `inPlace` the caller gives up `stored`, which saves a copy. */
export const unpack = (stored: NdArray, attributes: Attributes, inPlace = false, masking: Masking = {}): NdArray => {
  const packing = { dtype: stored.dtype as NetcdfType, attributes }
  if (packing.dtype === "string") return stored
  const { data, dtype, shape } = viewAs(stored, meantType(packing))
  const missing = findMissing(data as ArrayLike<Cell>, packing, masking)
  if (inPlace && missing !== undefined && isFloat(dtype)) {
    for (let at = 0; at < missing.length; at++) if (missing[at]) data[at] = NaN
  }
  const masked = new NdArray({ dtype, shape, data, missing })
  if (dtype === "char") return masked
  const { offset, offsetType, scale, scaleType } = scalingOf(packing)
  const hasBoth = scaleType !== undefined && offsetType !== undefined
  if (scale === 1 && offset === 0) {
    // Python narrows to the type of scale_factor here. Only what loses nothing is followed.
    return hasBoth && isFloat(scaleType) && !isBig(dtype) ? masked.astype(promoted(dtype, scaleType)) : masked
  }
  const productType = scaleType === undefined ? dtype : promoted(dtype, scaleType)
  const resultType = promoted(productType, offsetType ?? productType)
  const from = isBig(dtype) ? numbersOf(masked) : masked.data as Float64Array
  const result = allocate(resultType, shape)
  const isSingle = productType === "float32"
  for (let at = 0; at < result.length; at++) {
    const product = from[at] * scale
    result[at] = missing?.[at] ? NaN : (isSingle ? Math.fround(product) : product) + offset
  }
  return new NdArray({ dtype: resultType, shape, data: result, missing })
}

const roundHalfToEven = (value: number): number => {
  const rounded = Math.round(value)
  return rounded - value === 0.5 && rounded % 2 !== 0 ? rounded - 1 : rounded
}

const scaledDown = (values: NdArray, packing: Packing): NdArray => {
  const { offset, scale } = scalingOf(packing)
  const isWhole = isInteger(packing.dtype)
  const digits = isWhole ? undefined : singleNumberIn(packing, "least_significant_digit")?.toNumbers()[0]
  if (scale === 1 && offset === 0 && digits === undefined) return values
  if (scale === 0 || !Number.isFinite(scale + offset)) refuse(`Nothing can be packed as ${scale} × value + ${offset}.`)
  const grid = digits === undefined ? undefined : 2 ** Math.ceil(Math.log2(10 ** digits))
  const markers = scale === 1 && offset === 0 ? [] : markersOf(packing)
  const marked = markers.map((marker) => Number(meantCellOf(packing, marker)))
  const data = numbersOf(values).map((value, at) => {
    const exact = ((grid === undefined ? value : roundHalfToEven(value * grid) / grid) - offset) / scale
    const packed = isWhole ? roundHalfToEven(exact) : exact
    if (!Number.isNaN(packed) && marked.includes(packed)) {
      const marker = describeMarker(packing, markers[marked.indexOf(packed)])
      refuse(`Element ${at} is ${value}, which packs to ${packed} and would be read as missing: that is ${marker}.`)
    }
    return packed
  })
  return new NdArray({ dtype: "float64", shape: values.shape, data })
}

const withMarker = (values: NdArray, marker: Cell | string): NdArray => {
  const { dtype, missing, shape } = values
  let data: Cells = values.data
  if (missing !== undefined || isFloat(dtype) && (values.data as Float64Array).includes(NaN)) {
    for (let at = 0; at < data.length; at++) {
      if (!missing?.[at] && data[at] === data[at]) continue
      if (data === values.data) data = values.data.slice()
      data[at] = marker
    }
  }
  return new NdArray({ dtype, shape, data: data as NdArray["data"] })
}

/** Doubles to floats, or the like, in one step. Anything that does not fit is left to `astype`, which names it. */
const converted = (values: NdArray, dtype: NetcdfType): NdArray => {
  if (values.dtype !== "float64" || dtype !== "float32") return values.astype(dtype)
  const data = new Float32Array(values.data as Float64Array)
  return data.includes(Infinity) || data.includes(-Infinity)
    ? values.astype(dtype)
    : new NdArray({ dtype, shape: values.shape, data })
}

/** The inverse of `unpack`: values of the variable's type with nothing missing. What does not fit is refused. */
export const pack = (values: NdArray, packing: Packing): NdArray => {
  const { dtype } = packing
  if (dtype === "string") return withMarker(values.astype(dtype), textIn(packing, "_FillValue"))
  const meant = converted(dtype === "char" ? values : scaledDown(values, packing), meantType(packing))
  return withMarker(viewAs(meant, dtype), markerToWrite(packing))
}

/** Values to store as they are. A NaN stays, and an element that is flagged as missing is refused unless it is a float. */
export const asStored = (values: NdArray, dtype: NetcdfType): NdArray => {
  const stored = converted(values, dtype)
  if (stored.missing === undefined) return stored
  const at = isFloat(dtype) ? -1 : stored.missing.findIndex((_, index) => isMissingAt(stored, index))
  if (at >= 0) refuse(`Element ${at} is missing, which ${dtype} cannot hold with { raw: true }.`)
  return new NdArray({ dtype, shape: stored.shape, data: stored.data })
}

/** Stored values for a variable with other markers of missing values: what was missing stays so. */
export const withMarkersOf = (stored: NdArray, from: Packing, to: Packing): NdArray => {
  if (stored.dtype === "string") return stored
  const kept = markersOf(to).map(({ cell }) => cell)
  const lost = markersOf(from).map(({ cell }) => cell).filter((cell) => !kept.includes(cell))
  if (lost.length === 0) return stored
  const marker = markerToWrite(to) as number
  const data = (stored.data as Float64Array).map((cell) => lost.includes(cell) ? marker : cell)
  return new NdArray({ dtype: stored.dtype, shape: stored.shape, data })
}
