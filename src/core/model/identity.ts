import { isObject } from "effect/Predicate"

const descriptions = new WeakMap<object, unknown>()

/** Notes what decides a model's results, so that a journal can tell it from another. Looked at only when one opens. */
export const identified = <M extends object>(model: M, description: unknown): M => {
  descriptions.set(model, description)
  return model
}

const SLICE = 4096
const HASHED_AT_ONCE = 1 << 20

const primitiveText = (value: unknown): string =>
  typeof value === "string" ? JSON.stringify(value) : `${typeof value} ${Object.is(value, -0) ? "-0" : String(value)}`

/** Options that are `undefined` count as absent, and their order does not count. Getters are not called. */
const fieldsOf = (value: object): Array<unknown> =>
  Object.keys(value).sort().flatMap((key) => {
    const field: unknown = Object.getOwnPropertyDescriptor(value, key)?.value
    return field === undefined ? [] : [key, field]
  })

const partsOf = (value: object): readonly [kind: string, parts: ArrayLike<unknown>] => {
  if (descriptions.has(value)) return ["model", [descriptions.get(value)]]
  if (typeof value === "function") return ["function", [Function.prototype.toString.call(value).replace(/\s+/g, " ")]]
  if (Array.isArray(value)) return ["array", value]
  if (value instanceof Map) return ["map", [...value]]
  if (value instanceof Set) return ["set", [...value]]
  if (value instanceof Date) return ["date", [value.getTime()]]
  if (value instanceof RegExp || value instanceof URL) return ["text", [String(value)]]
  if (value instanceof ArrayBuffer) return ["bytes", [new Uint8Array(value)]]
  return ["record", fieldsOf(value)]
}

/** The objects that `value` is made of. One that cannot be looked into, such as a revoked proxy, has none. */
export const listParts = (value: object): Array<object> => {
  if (ArrayBuffer.isView(value)) return []
  try {
    return Array.prototype.filter.call(partsOf(value)[1], isObject)
  } catch {
    return []
  }
}

/** Breadth first, so that neither depth nor cycles matter. A change to this text makes old journals foreign. */
function* piecesOf(root: object): Generator<string> {
  const numbers = new Map<object, number>([[root, 0]])
  for (const value of numbers.keys()) {
    if (ArrayBuffer.isView(value)) {
      const bytes = new Uint8Array(value.buffer, value.byteOffset, value.byteLength)
      yield `${Object.prototype.toString.call(value)} ${bytes.length};`
      for (let at = 0; at < bytes.length; at += SLICE) {
        yield Reflect.apply(String.fromCharCode, undefined, bytes.subarray(at, at + SLICE))
      }
      continue
    }
    const [kind, parts] = partsOf(value)
    yield `${kind} ${parts.length};`
    for (let at = 0; at < parts.length; at++) {
      const part = parts[at]
      if (isObject(part) && !numbers.has(part)) numbers.set(part, numbers.size)
      yield isObject(part) ? `#${numbers.get(part)};` : `${primitiveText(part)};`
    }
  }
}

const sha256 = async (text: string): Promise<string> => {
  const digest = new Uint8Array(await crypto.subtle.digest("SHA-256", new TextEncoder().encode(text)))
  return Array.from(digest, (byte) => byte.toString(16).padStart(2, "0")).join("")
}

/** A hash of what the wrappers noted about a model, or else of its source text. */
export const derivedIdentity = async (model: object): Promise<string> => {
  let text = ""
  for (const piece of piecesOf(model)) {
    text += piece
    // Web Crypto cannot stream, so long input is chained.
    if (text.length > HASHED_AT_ONCE) text = await sha256(text)
  }
  return `derived-${(await sha256(text)).slice(0, 32)}`
}
