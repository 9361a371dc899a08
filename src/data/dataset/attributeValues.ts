import { own } from "../../core/records.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Attributes, AttributeValue } from "./Dataset.ts"

/** These say how values are stored and which are valid. On other values, a file would clip or mask by them. */
export const storageAttributes: ReadonlyArray<string> = [
  "scale_factor",
  "add_offset",
  "_Unsigned",
  "_FillValue",
  "missing_value",
  "valid_min",
  "valid_max",
  "valid_range"
]

/** Text that is the same for equal values, however they are held. */
export const comparable = (value: AttributeValue | undefined): string | undefined =>
  value === undefined ? undefined : String(value instanceof NdArray ? value.toList() : value)

/** An attribute as text, without the padding that Fortran leaves. A blank one is `undefined`. */
export const textIn = (attributes: Attributes, name: string): string | undefined =>
  comparable(own(attributes, name))?.replaceAll("\0", "").trim() || undefined

/** The attributes by which a coordinate names its bounds. */
export const boundsAttributes: ReadonlyArray<string> = ["bounds", "climatology"]

/** Whether the units count from a date. Unlike `parseTimeUnits`, this accepts any calendar and step. */
export const countsTime = (attributes: Attributes): boolean =>
  /^\w+(\s+(since|after|from|ref)\b|\s*@)/i.test(textIn(attributes, "units") ?? "")
