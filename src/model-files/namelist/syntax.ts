import { UnreadableContent } from "../../core/errors/errors.ts"
import { lineAt } from "../../text/encoding.ts"
import type { DecimalMark } from "../../text/parseNumber.ts"
import { parseDesignator, type Part } from "./designator.ts"
import { type Literal, parseLiteral, separatorOf } from "./literals.ts"

/** A value with its repeat count. A null value has no literal, and no width unless it has a count. */
export interface Item {
  readonly start: number
  readonly end: number
  readonly count: number
  readonly literal?: Literal
}

export interface Assignment {
  readonly parts: ReadonlyArray<Part>
  readonly start: number
  /** Just after the `=`. */
  readonly valuesStart: number
  /** Never empty. */
  readonly items: ReadonlyArray<Item>
}

export interface Group {
  readonly name: string
  readonly assignments: ReadonlyArray<Assignment>
}

/** For the values of a file, and for the places of its arrays. */
export const MAX_VALUES = 2_000_000

export const faultAt = (text: string, at: number, reason: string): UnreadableContent =>
  new UnreadableContent({ line: lineAt(text, at), text: text.slice(at, at + 60).split(/[\r\n]/)[0], reason })

const matchAt = (pattern: RegExp, text: string, at: number): string | undefined => {
  pattern.lastIndex = at
  return pattern.exec(text)?.[0]
}

const BLANK = /\s+|![^\r\n]*/y
const TARGET = /[a-z_][\w$]*(?:\s*(?:\([^()=]{0,400}\)|%\s*\w[\w$]*)){0,100}\s*=/iy
const END = /\/|[&$]end\b|[&$](?!\w)/iy
const REPEAT = /\d+\*/y
const COMPLEX = /\([^()]*\)/y
const WORD = { ".": /[^\s,;/!=&$]+/y, ",": /[^\s;/!=&$]+/y }

const skipBlanks = (text: string, from: number): number => {
  let at = from
  for (let blank; (blank = matchAt(BLANK, text, at)) !== undefined;) at += blank.length
  return at
}

const quotedAt = (text: string, start: number): string => {
  for (let at = start + 1;; at += 2) {
    at = text.indexOf(text[start], at)
    if (at < 0) throw faultAt(text, start, "the quoted text is never closed")
    if (text[at + 1] !== text[start]) return text.slice(start, at + 1)
  }
}

const itemAt = (text: string, start: number, decimal: DecimalMark): Item => {
  const repeat = matchAt(REPEAT, text, start) ?? ""
  const count = repeat === "" ? 1 : Number(repeat.slice(0, -1))
  if (count < 1 || count > MAX_VALUES) throw faultAt(text, start, `a repeat count must be from 1 to ${MAX_VALUES}`)
  const at = start + repeat.length
  if (/[‘’“”]/.test(text.charAt(at))) throw faultAt(text, at, "Fortran cannot read curly quotes. Use ' or \"")
  const token = text[at] === "'" || text[at] === '"'
    ? quotedAt(text, at)
    : matchAt(COMPLEX, text, at) ?? matchAt(WORD[decimal], text, at)
  if (token === undefined && repeat !== "") return { start, end: at, count }
  const literal = token === undefined ? undefined : parseLiteral(token, decimal)
  if (literal === undefined) throw faultAt(text, start, "not a Fortran value. Text needs quotes")
  const end = at + literal.text.length
  if (/^\/[\w.]/.test(text.slice(end, end + 2))) {
    throw faultAt(text, start, "this / would end the group. Put a path in quotes, and write a fraction as a decimal")
  }
  return { start, end, count, literal }
}

/** The values from `from` on, and where the next name or the end of the group stands. */
const itemsAt = (text: string, from: number, decimal: DecimalMark): readonly [Array<Item>, number] => {
  const items: Array<Item> = []
  let separated = true
  let at = skipBlanks(text, from)
  while (at < text.length && !"/&$".includes(text[at]) && matchAt(TARGET, text, at) === undefined) {
    if (items.length > MAX_VALUES) throw faultAt(text, from, `the list is over the limit of ${MAX_VALUES} values`)
    if (text[at] === separatorOf(decimal)) {
      if (separated) items.push({ start: at, end: at, count: 1 })
      separated = true
      at++
    } else if (text[at] === ";") {
      throw faultAt(text, at, `a semicolon separates values only among decimal commas. Set decimal: "," or use a comma`)
    } else {
      const item = itemAt(text, at, decimal)
      if (item.literal?.kind === "text" && items.length > 0 && /^[^'"]/.test(item.literal.text)) {
        // Most often a remark or a name that lost its "=".
        if (!separated) throw faultAt(text, at, "a stray word. Start a comment with !, and put text in quotes")
      }
      items.push(item)
      separated = false
      at = item.end
    }
    at = skipBlanks(text, at)
  }
  while (items.length > 0 && items.at(-1)!.start === items.at(-1)!.end) items.pop()
  return [items.length > 0 ? items : [{ start: from, end: from, count: 1 }], at]
}

const groupAt = (text: string, start: number, name: string, decimal: DecimalMark): readonly [Group, number] => {
  const assignments: Array<Assignment> = []
  let at = skipBlanks(text, start + 1 + name.length)
  while (text[at] === separatorOf(decimal)) at = skipBlanks(text, at + 1)
  for (;;) {
    const end = matchAt(END, text, at)
    if (end !== undefined) return [{ name: name.toLowerCase(), assignments }, at + end.length]
    if (at >= text.length || text[at] === "&" || text[at] === "$") {
      throw faultAt(text, start, "the group has no closing /. The file may be cut short")
    }
    const target = matchAt(TARGET, text, at)
    const parts = target === undefined ? undefined : parseDesignator(target.slice(0, -1))
    if (target === undefined || parts === undefined) {
      throw faultAt(text, at, "expected a Fortran name, with at most 15 indices and 32 components, and then =")
    }
    const [items, next] = itemsAt(text, at + target.length, decimal)
    assignments.push({ parts, start: at, valuesStart: at + target.length, items })
    at = next
  }
}

/** The groups of a text. As Fortran does, it passes over whatever stands between them. Throws `UnreadableContent`. */
export const parseGroups = (text: string, decimal: DecimalMark = "."): Array<Group> => {
  const groups: Array<Group> = []
  const opening = /![^\r\n]*|[&$]([a-z][\w-]*)(?=[\s,;/!]|$)/gi
  for (let found; (found = opening.exec(text)) !== null;) {
    const name = found[1] as string | undefined
    if (name === undefined || name.toLowerCase() === "end") continue
    let before = found.index - 1
    while (before >= 0 && " \t\ufeff".includes(text[before])) before--
    const inProse = before >= 0 && !"\r\n/".includes(text[before])
    // A title such as "R&D run" opens nothing.
    if (inProse && matchAt(TARGET, text, skipBlanks(text, opening.lastIndex)) === undefined) continue
    const [group, end] = groupAt(text, found.index, name, decimal)
    groups.push(group)
    opening.lastIndex = end
  }
  if (groups.length > 0) return groups
  throw new UnreadableContent({ reason: "there is no namelist group, which starts with &name and ends with /" })
}
