import { UnreadableContent } from "../../core/errors/errors.ts"
import { type DecodedText, splitLines } from "../../text/encoding.ts"
import { whyIllegible } from "../../text/garbled.ts"
import { headerOf } from "./header.ts"

interface Read {
  readonly name: string
  /** The name is `dum`: the word is passed over, and need not be a number. */
  readonly isDummy: boolean
}

/** `[name]5:12` or `(name)5:12`. Columns are counted from 1. */
export interface ColumnRead extends Read {
  readonly kind: "fixed" | "semiFixed"
  readonly first: number
  readonly last: number
}

type Action =
  | { readonly kind: "advance"; readonly count: number }
  | { readonly kind: "primary" | "secondary"; readonly marker: string }
  | { readonly kind: "whitespace" }
  | { readonly kind: "tab"; readonly column: number }
  | { readonly kind: "free" } & Read
  | ColumnRead

/** An action, with its line and spelling in the instruction file. */
export type Instruction = Action & { readonly line: number; readonly source: string }

/** A line of instructions with its continuations. It starts with a line advance or a primary marker. */
export type Group = ReadonlyArray<Instruction>

const UNKNOWN = "not an instruction. They are l1, w, t1, a marker, !name!, [name]1:9 and (name)1:9, " +
  "with numbers from 1 and columns in rising order"

const isDummy = (name: string): boolean => /^dum$/i.test(name)

const parseColumnRead = (word: string): ColumnRead | undefined => {
  const parts = /^(?:\[([^\]]+)\]|\(([^)]+)\))(\d+):(\d+)$/.exec(word)
  if (parts === null) return undefined
  const name = parts[1] ?? parts[2]
  const first = Number(parts[3])
  const last = Number(parts[4])
  if (first < 1 || last < first) return undefined
  return { kind: word[0] === "[" ? "fixed" : "semiFixed", name, isDummy: isDummy(name), first, last }
}

const parseAction = (word: string): Action | undefined => {
  if (/^w$/i.test(word)) return { kind: "whitespace" }
  if (/^l0*[1-9]\d*$/i.test(word)) return { kind: "advance", count: Number(word.slice(1)) }
  if (/^t0*[1-9]\d*$/i.test(word)) return { kind: "tab", column: Number(word.slice(1)) }
  if (!/^![^!]+!$/.test(word)) return parseColumnRead(word)
  const name = word.slice(1, -1)
  return { kind: "free", name, isDummy: isDummy(name) }
}

/** Finds each marker with its delimiters, and each word between the markers. */
const makeWordPattern = (delimiter: string): RegExp => {
  const code = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`
  return new RegExp(`${code}[^${code}]*${code}?|[^\\s${code}]+`, "g")
}

/** Throws `UnreadableContent` on `file`. `seen` gathers the observation names, which are unique across files. */
export const parseInstructions = (decoded: DecodedText, file: string, seen: Map<string, string>): Array<Group> => {
  const { delimiter } = headerOf(decoded.text, "pif", file)
  const words = makeWordPattern(delimiter)
  const groups: Array<Array<Instruction>> = []

  const addWord = (source: string, line: number, isFirst: boolean): void => {
    const refuse = (reason: string): never => {
      throw new UnreadableContent({ file, line, text: source, reason })
    }
    if (source === "&" && isFirst) return groups.length > 0 ? undefined : refuse("there is no line to continue")

    const isMarker = source[0] === delimiter
    if (isMarker && (source.length < 3 || !source.endsWith(delimiter))) refuse("a marker is empty or not closed")
    const action: Action = isMarker
      ? { kind: isFirst ? "primary" : "secondary", marker: source.slice(1, -1) }
      : parseAction(source) ?? refuse(UNKNOWN)
    if (isFirst && !isMarker && action.kind !== "advance") {
      refuse("a line must start with a line advance, a marker or &")
    }

    if ("name" in action && !action.isDummy) {
      if (whyIllegible(decoded, action.name) !== undefined) refuse("the name cannot be read")
      const key = action.name.toLowerCase()
      if (seen.has(key)) refuse(`"${action.name}" is already read at ${seen.get(key)}`)
      seen.set(key, `${file}, line ${line}`)
    }
    if (isFirst) groups.push([])
    groups[groups.length - 1].push(Object.assign(action, { line, source }))
  }

  const lines = splitLines(decoded.text)
  const header = lines.findIndex((content) => content.trim() !== "")
  for (let index = header + 1; index < lines.length; index++) {
    lines[index].match(words)?.forEach((source, position) => addWord(source, index + 1, position === 0))
  }
  if (groups.length > 0) return groups
  throw new UnreadableContent({ file, reason: "there are no instructions after the first line" })
}
