// How a file lays out its text, so that what is added looks like the rest.
import type { Edit } from "../splice.ts"
import { separatorOf } from "./literals.ts"
import { type Assignment, matchAt } from "./syntax.ts"
import type { NamelistText } from "./variables.ts"

/** An assignment to be written. */
export interface NewAssignment {
  readonly designator: string
  /** `null` leaves an element as it is. */
  readonly values: ReadonlyArray<string | null>
  readonly comment?: string | undefined
}

export interface Style {
  readonly indent: string
  readonly equals: string
  readonly separator: string
  /** The separator if assignments end with one, and otherwise empty. */
  readonly trailer: string
}

/** Stands after a whole number that was added, which says nothing about the declared type, so a fraction may follow. */
export const ANY_NUMBER = "! any number"

const DEFAULT_INDENT = " "
const SEPARATORS = /(?:[ \t]*[,;])*/y
const REST_OF_LINE = /[ \t]*(?:![^\r\n]*)?(?=[\r\n])/y

export const findLineEnd = (text: string): string => /\r\n?|\n/.exec(text)?.[0] ?? "\n"

/** The blanks before a place, if nothing else stands before it on its line. */
export const findIndent = (text: string, at: number): string | undefined => {
  let start = at
  while (start > 0 && " \t".includes(text[start - 1])) start--
  return start === 0 || "\r\n\ufeff".includes(text[start - 1]) ? text.slice(start, at) : undefined
}

/** Where an assignment ends, with the separators that follow it on its line. */
const findEnd = (text: string, { items }: Assignment): number => {
  const { end } = items.at(-1)!
  return end + matchAt(SEPARATORS, text, end)!.length
}

export const takesAnyNumber = (text: string, assignment: Assignment): boolean =>
  matchAt(REST_OF_LINE, text, findEnd(text, assignment))?.trim() === ANY_NUMBER

export const copyStyle = ({ options, text }: NamelistText, model: Assignment | undefined): Style => {
  const separator = separatorOf(options.decimal)
  if (model === undefined) return { indent: DEFAULT_INDENT, equals: " = ", separator, trailer: "" }
  const before = /\s/.test(text[model.valuesStart - 2]) ? " " : ""
  const after = /\s/.test(text[model.valuesStart]) ? " " : ""
  return {
    indent: findIndent(text, model.start) ?? DEFAULT_INDENT,
    equals: `${before}=${after}`,
    separator,
    trailer: text[findEnd(text, model) - 1] === separator ? separator : ""
  }
}

export const formatAssignment = ({ comment, designator, values }: NewAssignment, style: Style): string => {
  const list = values.map((value) => value ?? "1*").join(`${style.separator} `)
  return designator + style.equals + list + style.trailer + (comment === undefined ? "" : ` ${comment}`)
}

export const insertAt = (at: number, text: string): Edit => ({ start: at, end: at, text })

/** A blank, if what is written up to `at` would run into a name. */
export const spaceBefore = (text: string, at: number): string => /\w/.test(text.charAt(at)) ? " " : ""

/** Puts assignments after another: on lines of their own if that one ends its line. */
export const insertAfter = (source: NamelistText, last: Assignment, added: ReadonlyArray<NewAssignment>): Edit => {
  const { text } = source
  const style = copyStyle(source, last)
  const end = findEnd(text, last)
  const rest = matchAt(REST_OF_LINE, text, end)
  const lead = rest === undefined ? " " : findLineEnd(text) + style.indent
  const written = added.map((assignment) => lead + formatAssignment(assignment, style)).join("")
  return rest === undefined ? insertAt(end, written + spaceBefore(text, end)) : insertAt(end + rest.length, written)
}
