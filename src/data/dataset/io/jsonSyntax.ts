import { UnreadableContent } from "../../../core/errors/errors.ts"
import { lineAt } from "../../../text/encoding.ts"

// JSON.parse rounds 64-bit integers, refuses the NaN that Python writes, and drops the first of two equal keys.

/** An integer that a number cannot hold is a bigint. */
export type Json = null | boolean | number | bigint | string | Array<Json> | JsonObject
export type JsonObject = Map<string, Json>

const DEEPEST = 100
const NUMBER = /-?(?:0|[1-9]\d*)(\.\d+)?([eE][+-]?\d+)?/y
const LONGEST_INTEGER = 20
const WORDS = Object.entries({ null: null, true: true, false: false, NaN, Infinity, "-Infinity": -Infinity })

/** JSON as Python's `json` reads it. Throws `UnreadableContent`. */
export const parseJson = (text: string): Json => {
  let at = 0
  const fail = (reason: string): never => {
    throw new UnreadableContent({
      line: lineAt(text, at),
      text: text.slice(at, at + 30).split(/[\r\n]/)[0],
      reason: at < text.length ? reason : text.trim() === "" ? "the JSON is empty" : "the JSON is cut short"
    })
  }
  const peek = (): string => {
    while (text[at] === " " || text[at] === "\n" || text[at] === "\r" || text[at] === "\t") at++
    return text[at]
  }
  const takes = (mark: string): boolean => peek() === mark && ++at > 0

  const string = (): string => {
    let end = at + 1
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1
    let value: string
    try {
      value = JSON.parse(text.slice(at, end + 1))
    } catch {
      return fail("a text is not closed, or has a line break or a wrong escape")
    }
    at = end + 1
    return value
  }

  const scalar = (): Json => {
    NUMBER.lastIndex = at
    const match = NUMBER.exec(text)
    if (match === null) {
      const [word, value] = WORDS.find(([word]) => text.startsWith(word, at)) ?? fail("expected a JSON value")
      at += word.length
      return value
    }
    at = NUMBER.lastIndex
    const value = Number(match[0])
    const isInteger = match[1] === undefined && match[2] === undefined && match[0].length <= LONGEST_INTEGER
    return isInteger && !Number.isSafeInteger(value) ? BigInt(match[0]) : value
  }

  const value = (depth: number): Json => {
    if (depth > DEEPEST) fail(`the JSON is nested more than ${DEEPEST} deep`)
    if (takes("[")) {
      const items: Array<Json> = []
      if (takes("]")) return items
      do items.push(value(depth + 1))
      while (takes(","))
      return takes("]") ? items : fail("expected a comma or ]")
    }
    if (!takes("{")) return text[at] === '"' ? string() : scalar()
    const entries: JsonObject = new Map()
    if (takes("}")) return entries
    do {
      const key = peek() === '"' ? string() : fail("expected a name in double quotes")
      if (entries.has(key)) fail(`the name ${JSON.stringify(key)} is there twice`)
      entries.set(key, takes(":") ? value(depth + 1) : fail("expected a colon"))
    } while (takes(","))
    return takes("}") ? entries : fail("expected a comma or }")
  }

  const result = value(0)
  return peek() === undefined ? result : fail("there is more after the end of the JSON")
}

/**
 * A number keeps a point or an exponent, so that Python reads a float; a bigint is an integer. `python` spells NaN
 * and infinities as Python does, which is not JSON. Otherwise NaN is null, and infinity a number too large to hold.
 */
export const formatJson = (value: Json, python = false): string => {
  if (typeof value === "number") {
    if (!Number.isFinite(value)) return python ? String(value) : value > 0 ? "1e999" : value < 0 ? "-1e999" : "null"
    return Object.is(value, -0) ? "-0.0" : Number.isInteger(value) && Math.abs(value) < 1e21 ? `${value}.0` : `${value}`
  }
  if (typeof value === "string") return JSON.stringify(value)
  if (Array.isArray(value)) return `[${value.map((item) => formatJson(item, python)).join(", ")}]`
  if (!(value instanceof Map)) return String(value)
  return `{${Array.from(value, ([key, item]) => `${JSON.stringify(key)}: ${formatJson(item, python)}`).join(", ")}}`
}
