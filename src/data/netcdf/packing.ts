import { refuse } from "../../core/errors/errors.ts"
import { numbersOf } from "../array/convert.ts"
import {
  allocate,
  type Cells,
  type DType,
  isBig,
  isFloat,
  isInteger,
  isMissingAt,
  typedArrays
} from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { defaultFillValues } from "./codec.ts"
import type { Attributes, NetcdfType } from "./schema.ts"

// The conventions by which stored values stand for real ones, as Python's netCDF4 applies them. Pure; throws.

type Cell = number | bigint

/** What decides how a variable's values are stored. */
export interface Packing {
  readonly dtype: NetcdfType
  readonly attributes: Attributes
}

/** The attributes that hold values of the variable's own type. */
export const typedLikeVariable = ["_FillValue", "missing_value", "valid_min", "valid_max", "valid_range"]

/** An attribute as values of the variable's type. One that the type cannot hold exactly does not count. */
export const cellsOf = ({ attributes, dtype }: Packing, name: string): Array<Cell> => {
  const attribute = attributes[name] as Attributes[string] | undefined
  if (attribute === undefined || dtype === "string") return []
  if (typeof attribute === "string") {
    return dtype === "char" && attribute.length <= 1 ? [attribute.charCodeAt(0) || 0] : []
  }
  if (attribute.dtype === "string" || (attribute.dtype === "char") !== (dtype === "char")) return []
  const given = Array.from(attribute.data as ArrayLike<Cell>)
  if (isBig(dtype) && given.some((cell) => typeof cell === "number" && !Number.isInteger(cell))) return []
  const cells: Cells = allocate(dtype, [given.length])
  given.forEach((cell, at) => cells[at] = isBig(dtype) ? BigInt(cell) : Number(cell))
  const stored = Array.from(cells as ArrayLike<Cell>)
  const isSame = (cell: Cell, at: number): boolean => Number.isNaN(cell) || cell <= given[at] && cell >= given[at]
  return stored.every(isSame) ? stored : []
}

const defaultFill = (dtype: NetcdfType): Cell => dtype === "char" || dtype === "string" ? 0 : defaultFillValues[dtype]

/** The stored values that mean "missing". The first is the one to write. */
const markersOf = (packing: Packing): Array<Cell> => [
  ...cellsOf(packing, "missing_value"),
  cellsOf(packing, "_FillValue")[0] ?? defaultFill(packing.dtype)
]

/** The type that the stored bits are meant as. */
export const meantType = ({ attributes, dtype }: Packing): NetcdfType =>
  dtype.startsWith("int") && /^true\0*$/i.test(textOf(attributes._Unsigned)) ? `u${dtype}` as NetcdfType : dtype

const textOf = (attribute: Attributes[string] | undefined): string =>
  typeof attribute === "string" ? attribute : attribute?.dtype === "string" ? String(attribute.data[0]) : ""

const viewAs = (array: NdArray, dtype: NetcdfType): NdArray => {
  if (array.dtype === dtype) return array
  const { buffer, byteOffset, length } = array.data as Int8Array
  const data = new typedArrays[dtype as "int8"](buffer as ArrayBuffer, byteOffset, length)
  return new NdArray({ dtype, shape: array.shape, data, missing: array.missing })
}

const asMeant = (packing: Packing) => (cell: Cell): Cell => {
  if (cell >= 0 || meantType(packing) === packing.dtype) return cell
  return typeof cell === "bigint" ? BigInt.asUintN(64, cell) : cell + 2 ** Number(packing.dtype.slice(3))
}

const numberIn = ({ attributes }: Packing, name: string): NdArray | undefined => {
  const attribute = attributes[name] as Attributes[string] | undefined
  if (attribute === undefined) return undefined
  return typeof attribute !== "string" && attribute.size === 1 &&
      (isFloat(attribute.dtype) || isInteger(attribute.dtype))
    ? attribute
    : refuse(`${name} is not a single number, so it cannot be applied. Use { raw: true } for the stored values.`)
}

const scalingOf = (packing: Packing): { scale: number; offset: number; types: Array<DType | undefined> } => {
  const [scale, offset] = [numberIn(packing, "scale_factor"), numberIn(packing, "add_offset")]
  return {
    scale: Number(scale?.data[0] ?? 1),
    offset: Number(offset?.data[0] ?? 0),
    types: [scale?.dtype, offset?.dtype]
  }
}

/** Whether the same stored value means the same number in both. */
export const scaleAlike = (one: Packing, other: Packing): boolean =>
  one.dtype === other.dtype && meantType(one) === meantType(other) &&
  ["scale_factor", "add_offset"].every((name) => {
    const [first, second] = [one, other].map(({ attributes }) => attributes[name] as Attributes[string] | undefined)
    return String(typeof first === "object" ? first.data : first) ===
      String(typeof second === "object" ? second.data : second)
  })

/** Allocates nothing until it finds a missing element. */
const findMissing = (data: ArrayLike<Cell>, packing: Packing, noFill: boolean): Uint8Array | undefined => {
  const meant = asMeant(packing)
  const [fill] = cellsOf(packing, "_FillValue").map(meant)
  // A negative default fill value matches nothing in a variable that is meant as unsigned.
  const fills = fill !== undefined ? [fill] : noFill ? [] : [defaultFill(packing.dtype)]
  const markers = new Set([...cellsOf(packing, "missing_value").map(meant), ...fills])
  const range = cellsOf(packing, "valid_range")
  const [least, most] = range.length === 2
    ? range
    : [cellsOf(packing, "valid_min")[0], cellsOf(packing, "valid_max")[0]]
  let missing: Uint8Array | undefined
  const cells = data as Float64Array
  // The built-in searches are quickest where nothing is missing, and a plain loop where much is.
  for (const marker of markers) {
    const isNaN = Number.isNaN(marker)
    if (!cells.includes(marker as number)) continue
    const flags = missing ??= new Uint8Array(data.length)
    if (isNaN) { for (let at = 0; at < cells.length; at++) flags[at] |= +(cells[at] !== cells[at]) }
    else for (let at = 0; at < cells.length; at++) flags[at] |= +(cells[at] === marker)
  }
  if (packing.dtype !== "char" && (least !== undefined || most !== undefined)) {
    const [low, high] = [least === undefined ? -Infinity : meant(least), most === undefined ? Infinity : meant(most)]
    for (let at = 0; at < data.length; at++) {
      if (data[at] < low || data[at] > high) (missing ??= new Uint8Array(data.length))[at] = 1
    }
  }
  return missing
}

/** numpy's type for an operation on the two, but never an integer, which could overflow. */
const promoted = (one: DType, other: DType): "float32" | "float64" =>
  [one, other].includes("float32") && [one, other].every((dtype) => /^(float32|u?int(8|16))$/.test(dtype))
    ? "float32"
    : "float64"

/** Stored values as what they mean. With `inPlace` the caller gives up `stored`, which saves a copy. */
export const unpack = (stored: NdArray, attributes: Attributes, inPlace = false, noFill = false): NdArray => {
  const packing = { dtype: stored.dtype as NetcdfType, attributes }
  if (packing.dtype === "string") return stored
  const { data, dtype, shape } = viewAs(stored, meantType(packing))
  const missing = findMissing(data as ArrayLike<Cell>, packing, noFill)
  if (inPlace && missing !== undefined && isFloat(dtype)) {
    for (let at = 0; at < missing.length; at++) if (missing[at]) data[at] = NaN
  }
  const masked = new NdArray({ dtype, shape, data, missing })
  if (dtype === "char") return masked
  const { offset, scale, types: [scaleType, offsetType] } = scalingOf(packing)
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
  const digits = isWhole ? undefined : numberIn(packing, "least_significant_digit")?.toNumbers()[0]
  if (scale === 1 && offset === 0 && digits === undefined) return values
  if (scale === 0 || !Number.isFinite(scale + offset)) refuse(`Nothing can be packed as ${scale} × value + ${offset}.`)
  const grid = digits === undefined ? undefined : 2 ** Math.ceil(Math.log2(10 ** digits))
  const markers = scale === 1 && offset === 0 ? [] : markersOf(packing).map(asMeant(packing)).map(Number)
  const data = numbersOf(values).map((value, at) => {
    const exact = ((grid === undefined ? value : roundHalfToEven(value * grid) / grid) - offset) / scale
    const packed = isWhole ? roundHalfToEven(exact) : exact
    if (!Number.isNaN(packed) && markers.includes(packed)) {
      refuse(`Element ${at} is ${value}, which packs to ${packed} and would be read as missing.`)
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
  const { attributes, dtype } = packing
  if (dtype === "string") return withMarker(values.astype(dtype), textOf(attributes._FillValue))
  const meant = converted(dtype === "char" ? values : scaledDown(values, packing), meantType(packing))
  return withMarker(viewAs(meant, dtype), markersOf(packing)[0])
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
  const kept = markersOf(to)
  const lost = markersOf(from).filter((marker) => !kept.includes(marker))
  if (lost.length === 0) return stored
  const data = (stored.data as Float64Array).map((cell) => lost.includes(cell) ? kept[0] as number : cell)
  return new NdArray({ dtype: stored.dtype, shape: stored.shape, data })
}
