import { own } from "../../core/records.ts"
import { NdArray } from "../array/NdArray.ts"
import { shortest } from "../array/shortest.ts"
import { storageAttributes } from "../dataset/attributeValues.ts"
import type { Attributes, AttributeValue } from "../dataset/Dataset.ts"

/** One value of an attribute or of a coordinate. */
export type CfDatum = string | number | bigint | boolean

/** An attribute without its netCDF type. */
export type PlainAttribute = CfDatum | ReadonlyArray<CfDatum>

/** These describe the stored numbers, and would falsify any others. */
export const STORAGE = [...storageAttributes, "actual_range"]

export const plainOf = (value: AttributeValue): PlainAttribute => {
  if (!(value instanceof NdArray)) return Array.isArray(value) && value.length === 1 ? value[0] : value
  const list = value.reshape([-1]).toList() as Array<CfDatum>
  return plainOf(value.dtype === "float32" ? (list as Array<number>).map(shortest) : list)
}

export const plainIn = (attributes: Attributes, name: string): PlainAttribute | undefined => {
  const value = own(attributes, name)
  return value === undefined ? undefined : plainOf(value)
}

/** Without the padding that Fortran and C leave. Blank text counts as none. */
export const textIn = (attributes: Attributes, name: string): string | undefined => {
  const value = plainIn(attributes, name)
  return value === undefined ? undefined : [value].flat().join(" ").replaceAll("\0", "").trim() || undefined
}

export const numbersIn = (attributes: Attributes, name: string): Array<number> | undefined => {
  const value = plainIn(attributes, name)
  return value === undefined ? undefined : [value].flat().map(Number)
}

export const show = (value: unknown): string =>
  Array.isArray(value)
    ? `[${value.slice(0, 12).map(show).join(", ")}${value.length > 12 ? ", …" : ""}]`
    : typeof value === "string"
    ? JSON.stringify(value)
    : String(value)
