import { attempt } from "../../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../../core/errors/errors.ts"
import { without } from "../../../core/records.ts"
import { allocate, isBig, isFloat, isInteger, isMissingAt, isText } from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"
import { defaultFillValues } from "../../netcdf/codec.ts"
import { cellsOf, exactCellOf } from "../../netcdf/markers.ts"
import { pack, typedLikeVariable, unpack } from "../../netcdf/packing.ts"
import { meantType } from "../../netcdf/scaling.ts"
import type * as Netcdf from "../../netcdf/schema.ts"
import type { Attributes, AttributeValue, Variable } from "../Dataset.ts"
import type { Loaded } from "./Format.ts"
import { checkUnicode } from "./text.ts"

// Between a dataset's values and attributes and those that netCDF stores. Pure; throws.

type Stored = Pick<Netcdf.Variable, "attributes" | "dtype"> & { readonly storage?: Netcdf.Storage }

const SCALING = ["scale_factor", "add_offset"]
const PACKING = [...SCALING, "_Unsigned"]
const CONVENTIONS = [...PACKING, ...typedLikeVariable]
const PLAIN_TYPES = ["float64", "int64", "string", "bool"]

const hasAny = (attributes: object, names: ReadonlyArray<string>): boolean =>
  names.some((name) => Object.hasOwn(attributes, name))

/** Whether the default fill value is a value like any other: NUL in text, and 255 in an image of plain HDF5. */
export const isLiteral = ({ attributes, dtype, storage }: Stored, isHdf5: boolean): boolean =>
  (dtype === "char" || isHdf5 && isInteger(dtype)) && !hasAny(attributes, CONVENTIONS) && !storage?.noValue

/** Plain values where JavaScript has the type, so that writing gives the same type again. */
const plainOf = (attribute: Netcdf.Attribute): AttributeValue => {
  if (typeof attribute === "string" || !PLAIN_TYPES.includes(attribute.dtype)) return attribute
  if (attribute.size === 0 && attribute.dtype !== "float64") return attribute
  const items = attribute.dtype === "bool"
    ? Array.from(attribute.data as Uint8Array, Boolean)
    : Array.from(attribute.data as Float64Array)
  return items.length === 1 ? items[0] : items
}

export const attributesFrom = (attributes: Netcdf.Attributes, owner?: string): Attributes =>
  Object.fromEntries(
    Object.entries(attributes).map(([name, attribute]) => {
      // A plain number would take the variable's type when it is written.
      const differs = owner !== undefined && typeof attribute !== "string" && attribute.dtype !== owner
      return [name, differs && typedLikeVariable.includes(name) ? attribute : plainOf(attribute)]
    })
  )

const isBoolean = ({ attributes, dtype }: Stored): boolean =>
  dtype === "int8" && attributes.dtype !== undefined && plainOf(attributes.dtype) === "bool"

/** The type and attributes after unpacking. Attributes that speak of packed values would no longer be true. */
export const meaningOf = (variable: Stored): Pick<Variable, "attributes" | "dtype"> => {
  const { attributes, dtype } = variable
  if (isBoolean(variable)) {
    return { dtype: "bool", attributes: attributesFrom(without(attributes, ["dtype", "_FillValue"])) }
  }
  if (dtype === "char" || dtype === "string" || !hasAny(attributes, PACKING) && meantType(variable) === dtype) {
    return { dtype, attributes: attributesFrom(attributes, dtype) }
  }
  const empty = NdArray.full([0], 0, meantType(variable))
  const unpacked = attempt(() => unpack(empty, without(attributes, typedLikeVariable)), InvalidInput)
  return unpacked._tag === "Left"
    ? { dtype, attributes: attributesFrom(attributes, dtype) }
    : { dtype: unpacked.right.dtype, attributes: attributesFrom(without(attributes, CONVENTIONS)) }
}

/** Numbers or text as netCDF means them, with what only a dataset has: missing strings and booleans. */
export const valuesFrom = (values: NdArray, variable: Stored): NdArray => {
  const { attributes } = variable
  if (values.dtype === "string") {
    const texts = values.data as Array<string>
    const fill = variable.storage?.noValue ? texts[0] : attributes._FillValue && plainOf(attributes._FillValue)
    return typeof fill === "string" && texts.includes(fill)
      ? new NdArray({ ...values, missing: Uint8Array.from(texts, (text) => +(text === fill)) })
      : values
  }
  return isBoolean(variable) ? values.astype("bool") : values
}

const checkText = (text: string, what: string): string =>
  text.includes("\0") ? refuse(`${what} has a NUL character, at which netCDF ends a string.`) : checkUnicode(text, what)

/** The array in a type that netCDF has. */
const storable = (array: NdArray): NdArray => {
  const { dtype } = array
  if (isText(dtype)) (array.data as Array<string>).forEach((text, at) => checkText(text, `Element ${at}`))
  if (dtype === "bool" || dtype === "float16" || dtype === "bytes") {
    return array.astype(dtype === "bool" ? "int8" : dtype === "bytes" ? "string" : "float32")
  }
  return Object.hasOwn(defaultFillValues, dtype) ? array : refuse(`netCDF and HDF5 files hold no ${dtype}. Use npz.`)
}

const attributeTo = (name: string, value: AttributeValue, owner: Netcdf.NetcdfType | undefined): Netcdf.Attribute => {
  if (typeof value === "string") return checkUnicode(value, "It")
  if (Array.isArray(value) && value.some((item) => typeof item !== typeof value[0])) {
    refuse("A list must have items of one type.")
  }
  const array = storable(NdArray.from(value))
  if (array.shape.length > 1) refuse(`It may have one dimension, not the shape [${array.shape}].`)
  if (array.missing?.includes(1) && !isFloat(array.dtype)) refuse("It has a missing element.")
  const list = array.reshape([array.size])
  if (value instanceof NdArray || owner === undefined || !typedLikeVariable.includes(name)) return list
  const cast = attempt(() => list.astype(owner), InvalidInput)
  return cast._tag === "Right" && cast.right.missing === undefined ? cast.right : list
}

/** HDF5 keeps these names for itself, and hides them from readers. */
const RESERVED = /^(CLASS|NAME|(DIMENSION|REFERENCE)_LIST|_(Format|IsNetcdf4|NCProperties|Netcdf4\w+|nc3_strict))$/

export const attributesTo = (attributes: Attributes, owner?: Netcdf.NetcdfType): Record<string, Netcdf.Attribute> =>
  Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => {
      const made = attempt(() => attributeTo(name, value, owner), InvalidInput)
      return [name, made._tag === "Right" ? made.right : refuse(`Attribute "${name}": ${made.left.message}`)]
    })
  )

export const checkNotReserved = (attributes: object): void => {
  const name = Object.keys(attributes).find((key) => RESERVED.test(key))
  if (name !== undefined) refuse(`The attribute name "${name}" is reserved in netCDF-4 and HDF5. Rename it.`)
}

const hasMissing = (array: NdArray): boolean =>
  array.missing?.includes(1) || isFloat(array.dtype) && (array.data as Float64Array).includes(NaN)

const defaultFillOf = (dtype: Netcdf.NetcdfType): number | bigint | string =>
  dtype === "char" ? 0 : defaultFillValues[dtype]

/** A fill value that no element has, or `undefined` if the elements take every value of the type. */
const freeFill = (array: NdArray, dtype: Netcdf.NetcdfType): Netcdf.Attribute | undefined => {
  if (isFloat(dtype)) return NdArray.full([1], NaN, dtype)
  const cells = array.data as Array<unknown>
  const usual = defaultFillOf(dtype)
  const used = new Set(cells.includes(usual) ? cells.filter((_, at) => !array.missing?.[at]) : [])
  const candidate = allocate(dtype, [1]) as Array<unknown>
  for (let step = 0; step <= used.size; step++) {
    candidate[0] = dtype === "string"
      ? step === 0 ? "" : `missing ${step}`
      : isBig(dtype)
      ? BigInt(usual) - BigInt(step)
      : Number(usual) - step
    if (!used.has(candidate[0])) return new NdArray({ dtype, shape: [1], data: candidate as Array<string> })
  }
  return undefined
}

/** With `scale_factor` or `add_offset`, a `_FillValue` of an integer type chooses the type to pack into. */
const storedType = (values: NdArray, attributes: Attributes): Netcdf.NetcdfType => {
  const { _FillValue: fill } = attributes
  const isScaled = hasAny(attributes, SCALING) && (isFloat(values.dtype) || isInteger(values.dtype))
  if (!isScaled) return values.dtype as Netcdf.NetcdfType
  if (fill instanceof NdArray && isInteger(fill.dtype)) return fill.dtype as Netcdf.NetcdfType
  return values.dtype === "float32" ? "float32" : "float64"
}

/** The first marker of an attribute, in the variable's own type. */
const markerIn = (packing: Stored, name: "_FillValue" | "missing_value"): Netcdf.Attribute | undefined => {
  const [cell] = cellsOf(packing, name)
  if (cell === undefined) return undefined
  return packing.dtype === "char" ? packing.attributes[name] : NdArray.full([1], cell, packing.dtype)
}

const WIDER = { int8: "int16", uint8: "int16", int16: "int32", uint16: "int32" } as const

/** What to store so that reading gives the variable's values again, with the same ones missing. */
export const storedOf = (variable: Loaded, isHdf5: boolean): Stored & { readonly values: NdArray } => {
  const values = storable(variable.data)
  const dtype = storedType(values, variable.attributes)
  const attributes = attributesTo(variable.attributes, dtype)
  if (variable.dtype === "bool") attributes.dtype = "bool"
  const packing = { dtype, attributes }
  if (attributes._FillValue !== undefined) {
    const isText = dtype === "string" && typeof plainOf(attributes._FillValue) === "string"
    const fill = isText ? attributes._FillValue : markerIn(packing, "_FillValue")
    if (fill === undefined) {
      attributes._FillValue_original = attributes._FillValue
      delete attributes._FillValue
    } else attributes._FillValue = fill
  }
  const needsFill = hasMissing(values) && exactCellOf(packing, "missing_value") === undefined ||
    dtype !== "string" && !isLiteral(packing, isHdf5) && (values.data as Array<unknown>).includes(defaultFillOf(dtype))
  if (attributes._FillValue === undefined && needsFill) {
    const fill = markerIn(packing, "missing_value") ?? freeFill(values, dtype)
    if (fill === undefined) {
      const wider = WIDER[dtype as keyof typeof WIDER] ?? refuse("No value is left to mark its missing elements.")
      return storedOf({ ...variable, dtype: wider, data: values.astype(wider) }, isHdf5)
    }
    attributes._FillValue = fill
  }
  // The values are as precise as the user wants them: least_significant_digit only describes them.
  const stored = pack(values, { dtype, attributes: without(attributes, ["least_significant_digit"]) })
  const readBack = valuesFrom(isLiteral(packing, isHdf5) ? stored : unpack(stored, attributes), packing)
  // Other programs ignore a marker of another type, so datasets that come from them hold it as a number.
  const unheeded = exactCellOf(packing, "missing_value") === undefined ? cellsOf(packing, "missing_value") : []
  const isLost = (at: number): boolean => !isMissingAt(values, at) && !unheeded.includes(stored.data[at] as number)
  const lost = readBack.missing?.findIndex((flag, at) => flag === 1 && isLost(at)) ?? -1
  if (lost >= 0) {
    const names = typedLikeVariable.filter((name) => Object.hasOwn(variable.attributes, name)).join(" or ")
    refuse(`Element ${lost} is ${values.data[lost]}, which its ${names} would make missing. Change the attribute.`)
  }
  return { dtype, attributes, values: stored }
}
