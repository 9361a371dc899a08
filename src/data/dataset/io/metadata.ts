import { attempt } from "../../../core/errors/attempt.ts"
import { InvalidInput, refuse, unreadable } from "../../../core/errors/errors.ts"
import type { Json, JsonObject } from "../../../text/json.ts"
import { checkShape, type DType, isComplex, isText, isTime, typedArrays } from "../../array/dtype.ts"
import { NdArray } from "../../array/NdArray.ts"
import type { Attributes, AttributeValue, Variable } from "../Dataset.ts"
import { generatedDims } from "../make.ts"
import { about } from "../operation.ts"
import type { Content, Loaded, Omission } from "./Format.ts"
import { arrayOfJson, checkDsType, jsonAt, shapeOfJson } from "./jsonArrays.ts"

// ds-format's metadata, as JSON, .ds and npz files hold it. Keys that start with a dot are not attributes, so
// ds-format passes over those added here: ".dtype", ".attribute_types" and ".partialwrap".

const VERSION = 1

export const escapeName = (name: string): string => /^[.\\]/.test(name) ? `\\${name}` : name
export const unescapeName = (key: string): string => /^\\[.\\]/.test(key) ? key.slice(1) : key

const dsTypes: Partial<Record<DType, string>> = { string: "unicode", bytes: "str", char: "str", float16: "float32" }

const integers = (values: ReadonlyArray<number>): Json => values.map(BigInt)

/** The value, and its type where JSON does not show it. */
const attributeToJson = (value: AttributeValue): readonly [value: Json, type: Json | undefined] => {
  if (value instanceof NdArray) {
    checkDsType(value.dtype)
    const cells = Array.from({ length: value.size }, (_, at) => jsonAt(value, at))
    const type = new Map<string, Json>([["dtype", value.dtype], ["shape", integers(value.shape)]])
    return [cells.length === 1 ? cells[0] : cells, type]
  }
  const items: ReadonlyArray<unknown> = Array.isArray(value) ? value : [value]
  const bigints = items.filter((item) => typeof item === "bigint")
  if (bigints.some((item) => item < -(2n ** 63n) || item >= 2n ** 64n)) refuse("It does not fit 64 bits.")
  if (bigints.length > 0 && items.some((item) => typeof item === "number")) refuse("It mixes numbers and bigints.")
  return [value as Json, bigints.length > 0 ? "bigint" : items.some(Number.isNaN) ? "number" : undefined]
}

const entryOf = (attributes: Attributes, fields: Iterable<readonly [string, Json]>): JsonObject => {
  const [entry, types]: Array<JsonObject> = [new Map(), new Map()]
  for (const [name, attribute] of Object.entries(attributes)) {
    const made = attempt(() => attributeToJson(attribute), InvalidInput)
    const [value, type] = made._tag === "Right" ? made.right : refuse(`Attribute "${name}": ${made.left.message}`)
    entry.set(escapeName(name), value)
    if (type !== undefined) types.set(name, type)
  }
  for (const [key, value] of fields) entry.set(key, value)
  return types.size > 0 ? entry.set(".attribute_types", types) : entry
}

/** `fieldsOf` gives what a format adds for each variable, in turn. Throws `InvalidInput`. */
export const metadataOf = (
  { attributes, variables }: Content,
  fieldsOf: (name: string, variable: Loaded) => Readonly<Record<string, Json>>
): JsonObject =>
  new Map([
    [".", entryOf(attributes, [[".partialwrap", BigInt(VERSION)]])],
    ...variables.map(([name, variable]) =>
      about(name, () => {
        const { dims, dtype, shape } = variable
        const fields = {
          ".dims": [...dims],
          ".size": integers(shape),
          ".type": dsTypes[dtype] ?? dtype,
          ...(dtype === "char" || dtype === "float16") && { ".dtype": dtype },
          ...fieldsOf(name, variable)
        }
        return [escapeName(name), entryOf(variable.attributes, Object.entries(fields))] as const
      })
    )
  ])

/** What the metadata says of a variable. */
export interface Entry {
  readonly dims: ReadonlyArray<string> | undefined
  readonly shape: ReadonlyArray<number> | undefined
  /** `null` for a type that is not known. */
  readonly dtype: DType | null | undefined
  readonly attributes: Attributes
  readonly fields: JsonObject
}

export interface Metadata {
  readonly entries: ReadonlyMap<string, Entry>
  readonly attributes: Attributes
  readonly omissions: Array<Omission>
}

const dtypeOf = (type: Json | undefined): DType | null | undefined => {
  if (type === undefined || type === null) return undefined
  const dtype = (type === "unicode" ? "string" : type === "str" ? "bytes" : type) as DType
  const isKnown = typeof dtype === "string" && (Object.hasOwn(typedArrays, dtype) || isText(dtype))
  return isKnown && !isComplex(dtype) && !isTime(dtype) ? dtype : null
}

const shapeOf = (size: Json | undefined): Array<number> => {
  const shape = Array.isArray(size) && size.every((length) => typeof length === "number")
    ? size
    : refuse("A size must be a list of whole numbers.")
  checkShape(shape)
  return shape
}

/** `undefined` for what an attribute cannot be. */
const attributeOfJson = (value: Json, type: Json | undefined): AttributeValue | undefined => {
  if (type instanceof Map) {
    const dtype = dtypeOf(type.get("dtype")) ?? refuse("An attribute has a type that is not known.")
    return arrayOfJson(value, dtype, shapeOf(type.get("shape")))
  }
  const items = (Array.isArray(value) ? value : [value]).map((item) =>
    type === "number" && item === null ? NaN : type === "bigint" && Number.isInteger(item) ? BigInt(Number(item)) : item
  )
  if (items.every((item) => typeof item !== "object")) return Array.isArray(value) ? items : items[0]
  if (!Array.isArray(value)) return undefined
  const array = attempt(() => arrayOfJson(value, undefined, shapeOfJson(value)), InvalidInput)
  return array._tag === "Right" ? array.right : undefined
}

const parse = (json: Json): Metadata => {
  const objectOf = (value: Json, what: string): JsonObject =>
    value instanceof Map ? value : refuse(`${what} must be an object.`)
  const omissions: Array<Omission> = []
  const attributesOf = (fields: JsonObject, owner: string | undefined): Attributes => {
    const types = objectOf(fields.get(".attribute_types") ?? new Map(), ".attribute_types")
    const attributes: Array<readonly [string, AttributeValue]> = []
    for (const [key, value] of fields) {
      if (key.startsWith(".")) continue
      const name = unescapeName(key)
      const attribute = attributeOfJson(value, types.get(name))
      if (attribute !== undefined) attributes.push([name, attribute])
      else omissions.push({ owner, what: `attribute ${owner ?? ""}:${name} (it is no value or list of values)` })
    }
    return Object.fromEntries(attributes)
  }
  const entryIn = (name: string, fields: JsonObject): Entry => {
    const [dims, size] = [fields.get(".dims") ?? undefined, fields.get(".size") ?? undefined]
    return {
      dims: dims === undefined || Array.isArray(dims) && dims.every((dim) => typeof dim === "string")
        ? dims
        : refuse(".dims must be a list of names."),
      shape: size === undefined ? undefined : shapeOf(size),
      dtype: dtypeOf(fields.get(".dtype") ?? fields.get(".type")),
      attributes: attributesOf(fields, name),
      fields
    }
  }

  const all = objectOf(json, "It")
  const global = objectOf(all.get(".") ?? new Map(), 'The entry "."')
  if ((global.get(".partialwrap") ?? VERSION) !== VERSION) {
    unreadable("The metadata is of a later version. Update effect-partialwrap.")
  }
  const entries = new Map<string, Entry>()
  for (const [key, value] of all) {
    const name = unescapeName(key)
    if (!key.startsWith(".")) entries.set(name, about(name, () => entryIn(name, objectOf(value, "Its entry"))))
  }
  return { entries, attributes: attributesOf(global, undefined), omissions }
}

/** Throws `UnreadableContent`. */
export const parseMetadata = (json: Json): Metadata => {
  const parsed = attempt(() => parse(json), InvalidInput)
  return parsed._tag === "Right" ? parsed.right : unreadable(`The metadata is wrong. ${parsed.left.message}`)
}

/** A variable without data. Throws `UnreadableContent`. */
export const describedBy = (
  name: string,
  entry: Entry | undefined,
  dtype: DType,
  shape: ReadonlyArray<number>
): Variable => {
  const dims = entry?.dims ?? generatedDims(name, shape.length)
  if (dims.length !== shape.length) unreadable(`"${name}" has the shape [${shape}], but the dimensions [${dims}].`)
  return { dims, shape, dtype, data: undefined, attributes: entry?.attributes ?? {} }
}
