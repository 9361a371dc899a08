import { UnreadableContent } from "../../core/errors/errors.ts"
import { lineAt } from "../../text/encoding.ts"
import type { DecimalMark } from "../../text/parseNumber.ts"
import { parseDesignator, type Part } from "./designator.ts"
import { isBareWord, type Literal, parseLiteral, separatorOf } from "./literals.ts"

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
  /** Where its `&` or `$` stands. */
  readonly start: number
  /** Where its closing mark stands, or is missing. */
  readonly closingStart: number
  /** Such as `/`, `&` or `$end`. Empty for a stray opening, which neither holds anything nor is closed. */
  readonly closing: string
}

/** For the values of a file, and for the places of its arrays. */
export const MAX_VALUES = 2_000_000

export const NOT_CLOSED = "the group has no closing /. The file may be cut short"

export const faultAt = (text: string, at: number, reason: string): UnreadableContent =>
  new UnreadableContent({ line: lineAt(text, at), text: text.slice(at, at + 60).split(/[\r\n]/)[0], reason })

/** How many values an assignment gives, through repeats and null values. */
export const countValues = ({ items }: Assignment): number => items.reduce((sum, item) => sum + item.count, 0)

export const listLiterals = ({ items }: Assignment): Array<Literal> =>
  items.map(({ literal }) => literal).filter((literal) => literal !== undefined)

export const matchAt = (pattern: RegExp, text: string, at: number): string | undefined => {
  pattern.lastIndex = at
  return pattern.exec(text)?.[0]
}

/** A line that starts with `#`. MITgcm drops these before Fortran sees the file. */
export const HASH_LINE = /#(?<=^[ \t\ufeff]*#)[^\r\n]*/m
export const COMMENT = new RegExp(`![^\\r\\n]*|${HASH_LINE.source}`, "m")

const BLANK = new RegExp(`\\s+|${COMMENT.source}`, "my")
const OPENING = new RegExp(`${COMMENT.source}|[&$]([a-z][\\w-]*)(?=[\\s,;/!]|$)`, "gim")
const TARGET = /[a-z_][\w$]*(?:\s*(?:\([^()=]{0,400}\)|%\s*\w[\w$]*)){0,100}\s*=/iy
const END = /\/|[&$]end\b|[&$](?!\w)/iy
const REPEAT = /\d+\*/y
const COMPLEX = /\([^()]*\)/y
const WORD = { ".": /[^\s,;/!=&$]+/y, ",": /[^\s;/!=&$]+/y }

/** Passes over blanks, line ends and comments. */
export const skipBlanks = (text: string, from: number): number => {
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

/** Refuses a word after a value that is most often a remark, or a name that lost its `=`. */
const checkNotRemark = (text: string, item: Item, separated: boolean): void => {
  if (item.literal === undefined || !isBareWord(item.literal)) return
  if (item.literal.text.startsWith("#")) {
    throw faultAt(text, item.start, "# starts a comment only at the start of a line. After a value, use !")
  }
  if (!separated) throw faultAt(text, item.start, "a stray word. Start a comment with !, and put text in quotes")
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
      if (items.length > 0 || item.literal?.text === "#") checkNotRemark(text, item, separated)
      items.push(item)
      separated = false
      at = item.end
    }
    at = skipBlanks(text, at)
  }
  while (items.length > 0 && items.at(-1)!.start === items.at(-1)!.end) items.pop()
  return [items.length > 0 ? items : [{ start: from, end: from, count: 1 }], at]
}

const assignmentAt = (text: string, start: number, decimal: DecimalMark): readonly [Assignment, number] => {
  const target = matchAt(TARGET, text, start)
  const parts = target === undefined ? undefined : parseDesignator(target.slice(0, -1))
  if (target === undefined || parts === undefined) {
    throw faultAt(text, start, "expected a Fortran name, with at most 15 indices and 32 components, and then =")
  }
  const valuesStart = start + target.length
  const [items, next] = itemsAt(text, valuesStart, decimal)
  return [{ parts, start, valuesStart, items }, next]
}

const groupAt = (text: string, start: number, name: string, decimal: DecimalMark): Group => {
  const assignments: Array<Assignment> = []
  let at = skipBlanks(text, start + 1 + name.length)
  while (text[at] === separatorOf(decimal)) at = skipBlanks(text, at + 1)
  while (at < text.length && !"/&$".includes(text[at])) {
    const [assignment, next] = assignmentAt(text, at, decimal)
    assignments.push(assignment)
    at = next
  }
  const closing = matchAt(END, text, at) ?? ""
  if (closing === "" && assignments.length > 0) throw faultAt(text, start, NOT_CLOSED)
  return { name: name.toLowerCase(), assignments, start, closingStart: at, closing }
}

/** Whether `&name` is part of a title such as "R&D run": words stand before it, and no assignment follows. */
const isProse = (text: string, start: number, end: number): boolean => {
  let before = start - 1
  while (before >= 0 && " \t\ufeff".includes(text[before])) before--
  const followsWords = before >= 0 && !"\r\n/".includes(text[before])
  return followsWords && matchAt(TARGET, text, skipBlanks(text, end)) === undefined
}

/** The groups of a text. As Fortran does, it passes over whatever stands between them. Throws `UnreadableContent`. */
export const parseGroups = (text: string, decimal: DecimalMark = "."): Array<Group> => {
  const groups: Array<Group> = []
  const opening = new RegExp(OPENING)
  for (let found; (found = opening.exec(text)) !== null;) {
    const name = found[1] as string | undefined
    if (name === undefined || name.toLowerCase() === "end" || isProse(text, found.index, opening.lastIndex)) continue
    const group = groupAt(text, found.index, name, decimal)
    groups.push(group)
    opening.lastIndex = group.closingStart + group.closing.length
  }
  return groups
}
