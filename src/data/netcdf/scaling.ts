import { refuse } from "../../core/errors/errors.ts"
import { own } from "../../core/records.ts"
import { parseNumber } from "../../text/parseNumber.ts"
import { type DType, isFloat, isInteger, typedArrays } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Attributes, NetcdfType } from "./schema.ts"

// What a variable's attributes say about its stored numbers: their sign, scale and offset. Pure; throws.

/** One stored value. */
export type Cell = number | bigint

/** What decides how a variable's values are stored. */
export interface Packing {
  readonly dtype: NetcdfType
  readonly attributes: Attributes
}

/** The numbers of an attribute, and the type that it has them in. */
export interface Stated {
  readonly numbers: ReadonlyArray<Cell>
  readonly dtype: DType
}

/** The value is `stored × scale + offset`. The types are those of the attributes, if they are there. */
export interface Scaling {
  readonly scale: number
  readonly offset: number
  readonly scaleType: DType | undefined
  readonly offsetType: DType | undefined
}

/** An attribute as text. Empty if it is none. */
export const textIn = ({ attributes }: Packing, name: string): string => {
  const attribute = own(attributes, name)
  if (typeof attribute === "string") return attribute
  return attribute?.dtype === "string" ? (attribute.data as Array<string>).join(" ") : ""
}

/** Text such as "-999", "1.e+20f" or "[0, 100]". Anything else, such as "none", has no numbers. */
const parseNumbers = (text: string): Array<number> => {
  const words = text.match(/[^\s\0,;[\]()]+/g) ?? []
  const numbers = words.flatMap((word) => parseNumber(word.replace(/(?<=[\d.])[fdsbl]$/i, "")) ?? [])
  return numbers.length === words.length ? numbers : []
}

/** The numbers of an attribute, also where it spells them as text. */
export const statedIn = (packing: Packing, name: string): Stated => {
  const attribute = own(packing.attributes, name)
  return typeof attribute === "object" && (isFloat(attribute.dtype) || isInteger(attribute.dtype))
    ? { numbers: Array.from(attribute.data as ArrayLike<Cell>), dtype: attribute.dtype }
    : { numbers: parseNumbers(textIn(packing, name)), dtype: "string" }
}

/** An attribute that must be one number, if it is there. */
export const singleNumberIn = ({ attributes }: Packing, name: string): NdArray | undefined => {
  const attribute = own(attributes, name)
  if (attribute === undefined) return undefined
  const isNumeric = typeof attribute === "object" && (isFloat(attribute.dtype) || isInteger(attribute.dtype))
  return isNumeric && attribute.size === 1
    ? attribute
    : refuse(`${name} is not a single number, so it cannot be applied. Use { raw: true } for the stored values.`)
}

/** Throws `InvalidInput` if `scale_factor` or `add_offset` is not a number. */
export const scalingOf = (packing: Packing): Scaling => {
  const [scale, offset] = [singleNumberIn(packing, "scale_factor"), singleNumberIn(packing, "add_offset")]
  return {
    scale: Number(scale?.data[0] ?? 1),
    offset: Number(offset?.data[0] ?? 0),
    scaleType: scale?.dtype,
    offsetType: offset?.dtype
  }
}

/** What turns a value into a stored number, before rounding. `undefined` if the variable is not packed. */
export const packerOf = (packing: Packing): ((value: number) => number) | undefined => {
  const scale = Number(statedIn(packing, "scale_factor").numbers[0] ?? 1)
  const offset = Number(statedIn(packing, "add_offset").numbers[0] ?? 0)
  return scale === 1 && offset === 0 || scale === 0 ? undefined : (value) => (value - offset) / scale
}

/** Before `_Unsigned`, a valid range that goes past 127 told that bytes have no sign: 0 to 255, or 0 to -1 as bytes. */
const hasUnsignedRange = (packing: Packing): boolean => {
  const { dtype, numbers: [low, high] } = statedIn(packing, "valid_range")
  if (!(isInteger(dtype) && low >= 0)) return false
  return dtype === "int8" ? high < 0 : high > 127 && high <= 255 && packerOf(packing) === undefined
}

/** The type that the stored bits are meant as. */
export const meantType = (packing: Packing): NetcdfType => {
  const { dtype } = packing
  if (!dtype.startsWith("int")) return dtype
  const flag = textIn(packing, "_Unsigned")
  const isUnsigned = flag === "" ? dtype === "int8" && hasUnsignedRange(packing) : /^true\0*$/i.test(flag)
  return isUnsigned ? `u${dtype}` as NetcdfType : dtype
}

/** The same bits as another type of the same width. */
export const viewAs = (array: NdArray, dtype: NetcdfType): NdArray => {
  if (array.dtype === dtype) return array
  const { buffer, byteOffset, length } = array.data as Int8Array
  const data = new typedArrays[dtype as "int8"](buffer as ArrayBuffer, byteOffset, length)
  return new NdArray({ dtype, shape: array.shape, data, missing: array.missing })
}

const bitsOf = (dtype: DType): number => Number(dtype.replace(/\D+/, ""))

/** The least and the greatest value of a type. */
export const spanOf = (dtype: NetcdfType): readonly [low: number, high: number] => {
  if (!isInteger(dtype)) return [-Infinity, Infinity]
  const count = 2 ** bitsOf(dtype)
  return dtype.startsWith("u") ? [0, count - 1] : [-count / 2, count / 2 - 1]
}

/** A stored number as it is meant: the byte -1 is 255 in a variable without sign. */
export const asMeant = (packing: Packing, cell: Cell): Cell => {
  if (!(cell < 0) || meantType(packing) === packing.dtype) return cell
  return typeof cell === "bigint" ? BigInt.asUintN(64, cell) : cell + 2 ** bitsOf(packing.dtype)
}

/** Whether the same stored value means the same number in both. */
export const scaleAlike = (one: Packing, other: Packing): boolean =>
  one.dtype === other.dtype && meantType(one) === meantType(other) &&
  ["scale_factor", "add_offset"].every((name) =>
    String(statedIn(one, name).numbers) === String(statedIn(other, name).numbers)
  )
