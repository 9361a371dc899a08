import { UnreadableContent } from "../core/errors/errors.ts"
import { lineAt } from "./encoding.ts"

// JSON.parse rounds 64-bit integers, refuses the NaN that Python writes, drops the first of two equal keys, and does not
// always say where a text went wrong.

/** An integer that a number cannot hold is a bigint. */
export type Json = null | boolean | number | bigint | string | Array<Json> | JsonObject
/** In the order of the text, which an object would not keep for names such as "2". */
export type JsonObject = Map<string, Json>

const DEEPEST_EXACT = 100
const DEEPEST_PLAIN = 1000
const NUMBER = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?/y
const STRETCH_OF_NUMBERS = /[ \t\r\n]*[-\d][-+.\deE, \t\r\n]*,/y
const INTEGER_OF_64_BITS = /^(?:\d{1,20}|-\d{1,19})$/
// eslint-disable-next-line no-control-regex -- JSON forbids these characters in a text
const SIMPLE_STRING = /"[^"\\\x00-\x1f]*"/y
const WORDS = Object.entries({ null: null, true: true, false: false, NaN, Infinity, "-Infinity": -Infinity })
const QUOTED_LENGTH = 30

const mayBeRounded = (value: number): boolean => Math.abs(value) > Number.MAX_SAFE_INTEGER

/** `undefined` for a fault, which the reader then finds again and explains. */
const tryNativeParse = (text: string): unknown => {
  try {
    return JSON.parse(text)
  } catch {
    return undefined
  }
}

/** Reads JSON as Python's `json` does. It makes `Json` if `isExact`, and otherwise what `JSON.parse` would. */
class JsonReader {
  private at = 0
  private readonly text: string
  private readonly isExact: boolean

  constructor(text: string, isExact: boolean) {
    this.text = text
    this.isExact = isExact
  }

  readAll(): unknown {
    const value = this.readValue(0)
    return this.peek() === undefined ? value : this.fail("there is more after the end of the JSON")
  }

  private readValue(depth: number): unknown {
    const deepest = this.isExact ? DEEPEST_EXACT : DEEPEST_PLAIN
    if (depth > deepest) this.fail(`the JSON is nested more than ${deepest} deep`)
    if (this.take("[")) return this.readArray(depth)
    if (this.take("{")) return this.readObject(depth)
    return this.peek() === '"' ? this.readString() : this.readNumber() ?? this.readWord()
  }

  private readArray(depth: number): Array<unknown> {
    const items: Array<unknown> = []
    if (this.take("]")) return items
    let takesStretches = true
    do {
      takesStretches &&= this.readStretchInto(items)
      items.push(this.readValue(depth + 1))
    } while (this.take(","))
    return this.take("]") ? items : this.fail("expected a comma or ]")
  }

  /**
   * Leaves the numbers that come next, up to their last comma, to `JSON.parse`, which is three times as fast. `false` if
   * they must be read one by one, because one is faulty or would be rounded.
   */
  private readStretchInto(items: Array<unknown>): boolean {
    const from = this.at
    const stretch = this.takeMatch(STRETCH_OF_NUMBERS)
    if (stretch === undefined) return true
    const numbers = tryNativeParse(`[${stretch.slice(0, -1)}]`) as Array<number> | undefined
    if (numbers === undefined || (this.isExact && numbers.some(mayBeRounded))) {
      this.at = from
      return false
    }
    for (const number of numbers) items.push(number)
    return true
  }

  private readObject(depth: number): object {
    const entries = this.isExact ? new Map<string, unknown>() : {} as Record<string, unknown>
    if (this.take("}")) return entries
    do {
      const key = this.peek() === '"' ? this.readString() : this.fail("expected a name in double quotes")
      if (entries instanceof Map && entries.has(key)) this.fail(`the name ${JSON.stringify(key)} is there twice`)
      const value = this.take(":") ? this.readValue(depth + 1) : this.fail("expected a colon")
      if (entries instanceof Map) entries.set(key, value)
      else if (key !== "__proto__") entries[key] = value
      else Object.defineProperty(entries, key, { value, enumerable: true, configurable: true })
    } while (this.take(","))
    return this.take("}") ? entries : this.fail("expected a comma or }")
  }

  private readString(): string {
    const simple = this.takeMatch(SIMPLE_STRING)
    if (simple !== undefined) return simple.slice(1, -1)
    const { text } = this
    let end = this.at + 1
    while (end < text.length && text[end] !== '"') end += text[end] === "\\" ? 2 : 1
    const unescaped = tryNativeParse(text.slice(this.at, end + 1)) as string | undefined
    if (unescaped === undefined) this.fail("a text is not closed, or has a line break or a wrong escape")
    this.at = end + 1
    return unescaped
  }

  private readNumber(): number | bigint | undefined {
    const digits = this.takeMatch(NUMBER)
    if (digits === undefined) return undefined
    const value = Number(digits)
    return this.isExact && mayBeRounded(value) && INTEGER_OF_64_BITS.test(digits) ? BigInt(digits) : value
  }

  private readWord(): Json {
    const found = WORDS.find(([word]) => this.text.startsWith(word, this.at))
    const [word, value] = found ?? this.fail("expected a JSON value")
    this.at += word.length
    return value
  }

  /** Passes white space, and gives the next character. */
  private peek(): string | undefined {
    let char = this.text[this.at]
    while (char === " " || char === "\n" || char === "\r" || char === "\t") char = this.text[++this.at]
    return char
  }

  private take(mark: string): boolean {
    if (this.peek() !== mark) return false
    this.at++
    return true
  }

  private takeMatch(pattern: RegExp): string | undefined {
    const from = this.at
    pattern.lastIndex = from
    if (!pattern.test(this.text)) return undefined
    this.at = pattern.lastIndex
    return this.text.slice(from, this.at)
  }

  private fail(cause: string): never {
    const { at, text } = this
    const whyEnded = text.trim() === "" ? "the JSON is empty" : "the JSON is cut short"
    const reason = at < text.length ? cause : whyEnded
    throw new UnreadableContent({
      line: lineAt(text, at),
      text: text.slice(at, at + QUOTED_LENGTH).split(/[\r\n]/)[0],
      reason: this.isExact ? reason : `not valid JSON: ${reason}`
    })
  }
}

/** JSON with nothing lost: whole integers, the order of names, and no name twice. Throws `UnreadableContent`. */
export const parseJson = (text: string): Json => new JsonReader(text, true).readAll() as Json

/** `JSON.parse` that also reads NaN and Infinity, and throws `UnreadableContent` with the place of a fault. */
export const parsePlainJson = (text: string): unknown => {
  // JSON.parse is several times as fast, where it can be used.
  const value = /NaN|Infinity/.test(text) ? undefined : tryNativeParse(text)
  return value === undefined ? new JsonReader(text, false).readAll() : value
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
