import { attempt } from "../../../core/errors/attempt.ts"
import { InvalidInput } from "../../../core/errors/errors.ts"
import { fromCodeUnits, utf8OrLatin1 } from "../../../text/encoding.ts"
import { bytesOf, viewAs } from "../../array/bytes.ts"
import { NdArray } from "../../array/NdArray.ts"
import { defaultFillValues } from "../codec.ts"
import type { Attribute, Attributes } from "../schema.ts"
import { bytesPerCell, type ClassicType, reorder } from "./format.ts"

/** UTF-8, or else Latin-1. C programs often store their terminating NULs; like Python's netCDF4, this drops all. */
export const decodeText = (stored: Uint8Array): string => {
  const bytes = stored.includes(0) ? stored.filter((byte) => byte !== 0) : stored
  return utf8OrLatin1(bytes)
}

export const encodeText = (text: string): Uint8Array => new TextEncoder().encode(text)

/** The fill value of a char variable is one byte, and not text. */
const isFillByte = (name: string, length: number): boolean => name === "_FillValue" && length === 1

export const decodeAttribute = (name: string, dtype: ClassicType, bytes: Uint8Array): Attribute => {
  if (dtype === "char") return isFillByte(name, bytes.length) ? fromCodeUnits(bytes) : decodeText(bytes)
  const data = viewAs(dtype, reorder(new Uint8Array(bytes), bytesPerCell(dtype)))
  return new NdArray({ dtype, shape: [data.length], data })
}

/** A list of one string is text to the classic formats. */
export const simplified = (value: Attribute): Attribute =>
  typeof value !== "string" && value.dtype === "string" && value.size === 1 ? value.data[0] as string : value

/** The type, and the values as the file holds them. */
export const encodeAttribute = (name: string, attribute: Attribute): readonly [ClassicType, Uint8Array] => {
  const value = simplified(attribute)
  if (typeof value === "string") {
    const isByte = isFillByte(name, value.length) && value.charCodeAt(0) < 256
    return ["char", isByte ? Uint8Array.of(value.charCodeAt(0)) : encodeText(value)]
  }
  const dtype = value.dtype as ClassicType
  return [dtype, reorder(bytesOf(value.data as Uint8Array).slice(), bytesPerCell(dtype))]
}

/** One cell in this machine's byte order. Old files have a `_FillValue` of another type: it counts if it fits. */
export const fillCellOf = (dtype: ClassicType, attributes: Attributes): Uint8Array => {
  const own = attempt(() => NdArray.from(attributes._FillValue ?? [], { dtype }), InvalidInput)
  const { data } = own._tag === "Right" && own.right.size > 0
    ? own.right
    : NdArray.from(defaultFillValues[dtype], { dtype })
  return bytesOf(data).subarray(0, bytesPerCell(dtype))
}
