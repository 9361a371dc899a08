import { isRecord } from "effect/Predicate"
import { InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"

const MAX_DEPTH = 200

const typedArrays = new Map(
  [Float64Array, Float32Array, Int32Array, Int16Array, Int8Array, Uint32Array, Uint16Array, Uint8Array]
    .map((kind) => ["$" + kind.name, kind] as const)
)

const specialNumbers = new Map<unknown, number>(
  [["NaN", NaN], ["Infinity", Infinity], ["-Infinity", -Infinity], ["-0", -0]]
)

export const damaged = (reason: string): never => {
  throw new UnreadableContent({ reason })
}

/** The four numbers that JSON lacks or loses become strings. */
export const numberToJson = (value: number): number | string =>
  Object.is(value, -0) ? "-0" : Number.isFinite(value) ? value : String(value)

const numberFromJson = (json: unknown): number =>
  typeof json === "number" ? json : specialNumbers.get(json) ?? damaged("a number is expected")

export const numbersFromJson = (json: unknown): Array<number> =>
  Array.isArray(json) ? json.map(numberFromJson) : damaged("a list of numbers is expected")

const isTagged = (keys: ReadonlyArray<string>): boolean => keys.length === 1 && keys[0].startsWith("$")

// Not by assignment, which would lose a key named __proto__.
const mapFields = (record: object, convert: (field: unknown, key: string) => unknown): object =>
  Object.fromEntries(Object.entries(record).map(([key, field]) => [key, convert(field, key)]))

/** A value that `JSON.stringify` loses nothing of. Throws `InvalidInput` for what `fromJson` could not give back. */
export const toJson = (root: unknown, { allowUndefined }: { readonly allowUndefined: boolean }): unknown => {
  const path: Array<string | number> = []
  const refuse = (what: string): never => {
    const place = path.slice(0, 8).map((key) => typeof key === "number" ? `[${key}]` : `.${key}`).join("")
    const remedy = "Return numbers, strings, arrays and plain records, or give a schema that encodes to them."
    throw new InvalidInput({ message: `result${place} is ${what}, which a journal cannot hold. ${remedy}` })
  }
  const child = (value: unknown, key: string | number): unknown => {
    if (path.push(key) > MAX_DEPTH) refuse(`circular or nested more than ${MAX_DEPTH} deep`)
    const json = convert(value)
    path.pop()
    return json
  }
  const convertObject = (value: object): unknown => {
    const prototype: unknown = Object.getPrototypeOf(value)
    if (Array.isArray(value) && prototype === Array.prototype) {
      if (Object.keys(value).length !== value.length) refuse("an array with holes or named properties")
      return value.map(child)
    }
    if (prototype === Object.prototype || prototype === null) {
      const keys = Object.keys(value)
      if (Reflect.ownKeys(value).length !== keys.length) refuse("a record with symbols or hidden properties")
      return isTagged(keys) ? { $record: mapFields(value, child) } : mapFields(value, child)
    }
    for (const [tag, kind] of typedArrays) {
      if (prototype === kind.prototype) return { [tag]: Array.from(value as Float64Array, numberToJson) }
    }
    return refuse(`an instance of ${value.constructor?.name || "a class"}`)
  }
  const convert = (value: unknown): unknown => {
    if (typeof value === "number") {
      const json = numberToJson(value)
      return typeof json === "number" ? json : { $number: json }
    }
    if (value === null || typeof value === "string" || typeof value === "boolean") return value
    if (typeof value === "bigint") return { $bigint: String(value) }
    if (value === undefined) return allowUndefined ? { $undefined: true } : refuse("undefined")
    return typeof value === "object" ? convertObject(value) : refuse(`a ${typeof value}`)
  }
  return convert(root)
}

/** Shares nothing with `json`, so the caller may change it. Throws `UnreadableContent`. */
export const fromJson = (json: unknown, depth = 0): unknown => {
  if (typeof json !== "object" || json === null) return json
  if (depth > MAX_DEPTH) damaged(`a value is nested more than ${MAX_DEPTH} deep`)
  const child = (value: unknown): unknown => fromJson(value, depth + 1)
  if (Array.isArray(json)) return json.map(child)
  const keys = Object.keys(json)
  if (!isTagged(keys)) return mapFields(json, child)
  const [tag] = keys
  const content = (json as Record<string, unknown>)[tag]
  if (tag === "$number") return numberFromJson(content)
  if (tag === "$undefined") return undefined
  if (tag === "$record" && isRecord(content)) return mapFields(content, child)
  if (tag === "$bigint" && typeof content === "string" && /^-?\d+$/.test(content)) return BigInt(content)
  const kind = typedArrays.get(tag) ?? damaged(`a value tagged ${tag} cannot be read`)
  return new kind(numbersFromJson(content))
}
