// Puts new variables into their groups, and new groups into the file.
import { refuse } from "../../core/errors/errors.ts"
import type { Edit } from "../splice.ts"
import type { Document, LabelledGroup } from "./document.ts"
import { fitsGroup, listChoices } from "./lookup.ts"
import { type Addition, spellAddition } from "./newVariables.ts"
import { copyStyle, findIndent, findLineEnd, formatAssignment, insertAt, type NewAssignment } from "./style.ts"
import { type Assignment, type Group, listLiterals, matchAt } from "./syntax.ts"
import { groupBy, type NamelistText } from "./variables.ts"

/** A group that gains assignments. */
interface Destination extends Pick<LabelledGroup, "name" | "number" | "label"> {
  /** Absent for a new group, whose label is its name as the user wrote it. */
  readonly group?: Group
  readonly added: Array<NewAssignment>
}

/** What to copy where the group itself has no example. */
interface Examples {
  readonly group: Group | undefined
  readonly assignment: Assignment | undefined
}

const REST_OF_LINE = /[^\r\n]*/y

/** The groups of a file, and those added to it so far, by name. */
type Destinations = Map<string, Array<Destination>>

const chooseOnly = (fitting: ReadonlyArray<Destination>, { address, name }: Addition, where: string): Destination => {
  if (fitting.length === 1) return fitting[0]
  const labels = fitting.length > 1 ? fitting.map(({ label }) => label) : ["group"]
  const choices = listChoices(labels.map((label) => `${label}.${address.designator}`))
  return refuse(`"${name}" is not in ${where}. Say which group to add it to, as in ${choices}.`)
}

/** Finds the group that an addition names, or appends a new one to `destinations`. */
const findOrAppend = (group: string, addition: Addition, destinations: Destinations, where: string): Destination => {
  const { address, name } = addition
  const key = group.toLowerCase()
  const same = destinations.get(key) ?? []
  const fitting = same.filter((one) => fitsGroup(address, one))
  if (fitting.length > 0) return chooseOnly(fitting, addition, where)

  const number = same.length + 1
  if (key === "end") refuse(`"${name}" cannot be added, since &end closes a group.`)
  if ((address.number ?? number) !== number) refuse(`"${name}" cannot be added. The next group is ${group}(${number}).`)
  const destination = { name: key, number, label: group, added: [] }
  destinations.set(key, [...same, destination])
  return destination
}

const formatLines = (source: NamelistText, added: ReadonlyArray<NewAssignment>, model?: Assignment): string => {
  const style = copyStyle(source, model)
  const lineEnd = findLineEnd(source.text)
  return added.map((assignment) => style.indent + formatAssignment(assignment, style) + lineEnd).join("")
}

/** New assignments go last in their group, so that nothing overrides them. */
const extendGroup = (source: NamelistText, group: Group, added: Array<NewAssignment>, examples: Examples): Edit => {
  const { text } = source
  const model = group.assignments.at(-1) ?? examples.assignment
  const closingIndent = findIndent(text, group.closingStart)
  if (closingIndent !== undefined) {
    return insertAt(group.closingStart - closingIndent.length, formatLines(source, added, model))
  }
  // The closing mark shares its line, and a comment must not hide it.
  const style = copyStyle(source, model)
  const afterComment = findLineEnd(text) + style.indent
  const written = added.map((one) => formatAssignment(one, style) + (one.comment === undefined ? " " : afterComment))
  return insertAt(group.closingStart, (/\s/.test(text[group.closingStart - 1]) ? "" : " ") + written.join(""))
}

const copyClosing = (text: string, group: Group | undefined, indent: string): string => {
  if (group === undefined) return "/"
  // MITgcm knows a lone & only in the second column.
  return group.closing === "&" ? " &" : (findIndent(text, group.closingStart) ?? indent) + group.closing
}

/** A new group ends the file. If a stray opening has its name, the program would stop there, so that is completed. */
const addGroup = (
  { source, strays }: Document,
  { added, label, name, number }: Destination,
  examples: Examples
): Edit => {
  const { text } = source
  const { assignment, group } = examples
  const lineEnd = findLineEnd(text)
  const indent = (group && findIndent(text, group.start)) ?? ""
  const opening = indent + (group === undefined ? "&" : text[group.start]) + label
  const body = lineEnd + formatLines(source, added, assignment) + copyClosing(text, group, indent)

  const stray = number === 1 ? strays.find((one) => one.name === name) : undefined
  if (stray === undefined) return insertAt(text.length, opening + body + lineEnd)
  const endOfLine = stray.start + matchAt(REST_OF_LINE, text, stray.start)!.length
  const at = Math.min(endOfLine, stray.closingStart)
  return insertAt(at, at < endOfLine ? body + lineEnd : body)
}

/** Keeps what is added at the end of a text that has no last line end on lines of its own. */
const endLastLine = (text: string, edits: Array<Edit>): Array<Edit> => {
  const atEnd = edits.filter(({ start }) => start === text.length)
  if (atEnd.length === 0 || findIndent(text, text.length) === "") return edits
  const lineEnd = findLineEnd(text)
  // A stray opening on the last line is completed first. Its text starts with the line end that the file lacks.
  const completion = atEnd.find((edit) => edit.text.startsWith(lineEnd))
  const first = insertAt(text.length, (completion?.text ?? "") + lineEnd)
  return [first, ...edits.filter((edit) => edit !== completion)]
}

/** The edits that add variables. Those at one place are in order. Throws `InvalidInput`. */
export const editAdditions = (document: Document, additions: ReadonlyArray<Addition>, where: string): Array<Edit> => {
  const { groups, source } = document
  const { text } = source
  const assignments = groups.flatMap((group) => group.assignments)
  const spellings = new Map(assignments.flatMap(listLiterals).map((literal) => [literal.kind, literal.text]))
  const examples = { group: groups.at(-1), assignment: assignments.at(-1) }

  const existing = groups.map((group): Destination => ({ ...group, group, added: [] }))
  const destinations = groupBy(existing, ({ name }) => name)
  for (const addition of additions) {
    const spelled = spellAddition(addition, source, spellings)
    if (spelled.length === 0) continue
    const { group } = addition.address
    const { added } = group === undefined
      ? chooseOnly(existing, addition, where)
      : findOrAppend(group, addition, destinations, where)
    for (const assignment of spelled) added.push(assignment)
  }
  const edits = [...destinations.values()].flat().filter(({ added }) => added.length > 0).map((destination) =>
    destination.group === undefined
      ? addGroup(document, destination, examples)
      : extendGroup(source, destination.group, destination.added, examples)
  )
  return endLastLine(text, edits)
}
