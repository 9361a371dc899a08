import { UnreadableContent } from "../../core/errors/errors.ts"
import { splitLines } from "../../text/encoding.ts"
import { headerOf } from "./header.ts"

type Action =
  | { readonly kind: "advance"; readonly count: number }
  | { readonly kind: "primary" | "secondary"; readonly marker: string }
  | { readonly kind: "whitespace" }
  | { readonly kind: "tab"; readonly column: number }
  | { readonly kind: "free"; readonly name: string }
  | { readonly kind: "fixed" | "semiFixed"; readonly name: string; readonly first: number; readonly last: number }

export type Instruction = Action & { readonly line: number; readonly source: string }

/** The instructions for one line of the output: a line advance or primary marker, and what follows it. */
export type Group = ReadonlyArray<Instruction>

export const isDummy = (name: string): boolean => name.toLowerCase() === "dum"

const actionOf = (word: string): Action | undefined => {
  if (/^w$/i.test(word)) return { kind: "whitespace" }
  if (/^l0*[1-9]\d*$/i.test(word)) return { kind: "advance", count: Number(word.slice(1)) }
  if (/^t0*[1-9]\d*$/i.test(word)) return { kind: "tab", column: Number(word.slice(1)) }
  if (/^![^!]+!$/.test(word)) return { kind: "free", name: word.slice(1, -1) }
  const columns = /^(?:\[([^\]]+)\]|\(([^)]+)\))(\d+):(\d+)$/.exec(word)
  if (columns === null) return undefined
  const [first, last] = [Number(columns[3]), Number(columns[4])]
  if (first < 1 || last < first) return undefined
  return { kind: columns[1] === undefined ? "semiFixed" : "fixed", name: columns[1] ?? columns[2], first, last }
}

const UNKNOWN = "not an instruction. They are l1, w, t1, a marker, !name!, [name]1:9 and (name)1:9, " +
  "with numbers from 1 and columns in rising order"

/** Throws `UnreadableContent` on `file`. `seen` gathers the observation names, which are unique across files. */
export const parseInstructions = (text: string, file: string, seen: Map<string, string>): Array<Group> => {
  const { delimiter } = headerOf(text, "pif", file)
  const code = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, "0")}`
  const words = new RegExp(`${code}[^${code}]*${code}?|[^\\s${code}]+`, "g")
  const groups: Array<Array<Instruction>> = []
  const lines = splitLines(text)
  for (let line = lines.findIndex((content) => content.trim() !== "") + 2; line <= lines.length; line++) {
    lines[line - 1].match(words)?.forEach((source, position) => {
      const refuse = (reason: string): never => {
        throw new UnreadableContent({ file, line, text: source, reason })
      }
      if (source === "&" && position === 0) return groups.length > 0 || refuse("there is no line to continue")
      const isMarker = source[0] === delimiter
      if (isMarker && (source.length < 3 || !source.endsWith(delimiter))) refuse("a marker is empty or not closed")
      const action: Action = isMarker
        ? { kind: position === 0 ? "primary" : "secondary", marker: source.slice(1, -1) }
        : actionOf(source) ?? refuse(UNKNOWN)
      if (action.kind === "advance" || action.kind === "primary") groups.push([])
      else if (position === 0) refuse("a line must start with a line advance, a marker or &")
      if ("name" in action && !isDummy(action.name)) {
        const earlier = seen.get(action.name.toLowerCase())
        if (earlier !== undefined) refuse(`"${action.name}" is already read at ${earlier}`)
        seen.set(action.name.toLowerCase(), `${file}, line ${line}`)
      }
      groups[groups.length - 1].push({ ...action, line, source })
    })
  }
  if (groups.length > 0) return groups
  throw new UnreadableContent({ file, reason: "there are no instructions after the first line" })
}
