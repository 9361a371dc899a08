// Turns the plan for a variable into edits of its assignments.
import { refuse } from "../../core/errors/errors.ts"
import type { Edit } from "../splice.ts"
import type { Plan } from "./changes.ts"
import { isIndex } from "./designator.ts"
import { separatorOf } from "./literals.ts"
import { placer, subscriptsOf } from "./placement.ts"
import { insertAfter, insertAt, type NewAssignment, spaceBefore } from "./style.ts"
import { type Assignment, COMMENT, countValues, type Item, MAX_VALUES } from "./syntax.ts"
import { finalSlot, groupBy, type NamelistText, type Variable } from "./variables.ts"

/** New texts by offset in an assignment. */
type Rewrites = Map<number, string | null>

/** The texts of elements that no assignment sets yet, by their joined indices. */
type NewElements = Map<string, string>

/** Equal values in a row. */
interface Run {
  readonly text: string | null
  count: number
}

const COMMENT_OR_SEPARATOR = new RegExp(`(${COMMENT.source})|[,;]`, "gm")

const formatRun = ({ count, text }: Run): string => count === 1 && text !== null ? text : `${count}*${text ?? ""}`

/** What an item becomes, whose first value is at `first`. A repeat is split where needed. */
const rewriteItem = (item: Item, first: number, rewrites: Rewrites): { runs: Array<Run>; changed: boolean } => {
  const runs: Array<Run> = []
  let changed = false
  for (let offset = first; offset < first + item.count; offset++) {
    changed ||= rewrites.has(offset)
    const text = rewrites.has(offset) ? rewrites.get(offset)! : item.literal?.text ?? null
    if (runs.at(-1)?.text === text) runs.at(-1)!.count++
    else runs.push({ text, count: 1 })
  }
  return { runs, changed }
}

/** Removes an item and the separator before it, but keeps the comments there. */
const removeItem = ({ items, valuesStart }: Assignment, at: number, text: string): Edit => {
  const start = at === 0 ? valuesStart : items[at - 1].end
  const gap = text.slice(start, items[at].start)
  return { start, end: items[at].end, text: COMMENT.test(gap) ? gap.replace(COMMENT_OR_SEPARATOR, "$1") : "" }
}

/** Removes the name of an assignment, and the separator after its values. */
const removeName = ({ items, start, valuesStart }: Assignment, text: string, separator: string): Array<Edit> => {
  let after = items.at(-1)!.end
  while (/\s/.test(text.charAt(after))) after++
  const name = { start, end: valuesStart, text: "" }
  return text[after] === separator ? [name, { start: after, end: after + 1, text: "" }] : [name]
}

const rewriteAssignment = (
  assignment: Assignment,
  rewrites: Rewrites,
  text: string,
  separator: string
): Array<Edit> => {
  const { items } = assignment
  let offset = 0
  const rewritten = items.map((item) => {
    const result = rewriteItem(item, offset, rewrites)
    offset += item.count
    return result
  })
  // Values that are unset at the end of a list are dropped.
  let kept = items.length
  if ([...rewrites.values()].includes(null)) {
    while (kept > 0 && rewritten[kept - 1].runs.every((run) => run.text === null)) kept--
    if (kept > 0 && rewritten[kept - 1].runs.at(-1)!.text === null) rewritten[kept - 1].runs.pop()
  }
  const edits = kept === 0 ? removeName(assignment, text, separator) : []
  items.forEach(({ end, start }, at) => {
    const { changed, runs } = rewritten[at]
    if (at >= kept) edits.push(removeItem(assignment, at, text))
    else if (changed) {
      edits.push({ start, end, text: runs.map(formatRun).join(`${separator} `) + spaceBefore(text, end) })
    }
  })
  return edits
}

const canContinue = (assignment: Assignment, rewrites: Rewrites): boolean => {
  const endsSet = assignment.items.at(-1)!.literal !== undefined || rewrites.has(countValues(assignment) - 1)
  return endsSet && ![...rewrites.values()].includes(null)
}

/** Takes the new elements that carry on an assignment's list out of `added`, and gives their texts. */
const takeContinuation = (assignment: Assignment, { bounds }: Variable, added: NewElements): Array<string> => {
  const length = countValues(assignment)
  const own = subscriptsOf(assignment.parts, bounds)
  const isOneElement = own.every(isIndex)
  const isIndexed = assignment.parts.at(-1)!.subscripts.length > 0
  // Running on from one element is an extension of the standard, so it is not brought into a file.
  if (isOneElement && isIndexed && (length === 1 || own.length > 1)) return []
  const becomesList = isOneElement && bounds.at(-1)!.length === 0
  const subscripts = becomesList ? [...own, { from: 1, step: 1 }] : own
  const texts: Array<string> = []
  const starts = bounds.flat()
  for (let offset = length;; offset++) {
    const place = placer(subscripts, starts, offset + 1)
    const key = typeof place === "string" ? undefined : place(offset).join()
    if (key === undefined || !added.has(key)) return texts
    texts.push(added.get(key)!)
    added.delete(key)
  }
}

const formatDesignator = ({ bounds, names }: Variable, key: string): string => {
  const indices = key === "" ? [] : key.split(",")
  return names.map((name, at) => {
    const own = indices.splice(0, at === names.length - 1 ? indices.length : bounds[at].length)
    return own.length === 0 ? name : `${name}(${own.join()})`
  }).join("%")
}

/** Fortran has no index for a field, so new fields are set by a list that passes over the others. */
const assignFields = (variable: Variable, added: NewElements): Array<NewAssignment> => {
  const firstField = variable.bounds.flat().at(-1)!
  const fields = [...added].map(([key, text]) => {
    const indices = key.split(",")
    const position = Number(indices.pop()) - firstField
    return { record: indices.join(), position, text }
  })
  let room = MAX_VALUES
  return [...groupBy(fields, ({ record }) => record)].map(([record, own]) => {
    const designator = formatDesignator(variable, record)
    const length = own.reduce((most, { position }) => Math.max(most, position + 1), 0)
    room -= length
    if (room < 0) refuse(`${designator} is over the limit of ${MAX_VALUES} values.`)
    const values = Array<string | null>(length).fill(null)
    for (const { position, text } of own) values[position] = text
    return { designator, values }
  })
}

const assignElements = (variable: Variable, added: NewElements): Array<NewAssignment> =>
  variable.layout === "plain"
    ? [...added].map(([key, text]) => ({ designator: formatDesignator(variable, key), values: [text] }))
    : assignFields(variable, added)

/** Sorts a plan into values that stand in the file, and new ones. */
const splitPlan = (variable: Variable, plan: Plan): { rewrites: Map<Assignment, Rewrites>; added: NewElements } => {
  const rewrites = new Map<Assignment, Rewrites>(variable.assignments.map((assignment) => [assignment, new Map()]))
  const added: NewElements = new Map()
  for (const [key, text] of plan) {
    const element = variable.elements.get(key)
    if (element === undefined) {
      if (text !== null) added.set(key, text)
      continue
    }
    // To unset an element, the values that were overridden must go too.
    const slots = text === null ? element.slots.filter(({ item }) => item.literal !== undefined) : [finalSlot(element)]
    for (const { assignment, offset } of slots) rewrites.get(assignment)!.set(offset, text)
  }
  return { rewrites, added }
}

/** The edits that carry out a plan. Those at one place are in order. */
export const editVariable = (variable: Variable, plan: Plan, source: NamelistText): Array<Edit> => {
  const { options, text } = source
  const separator = separatorOf(options.decimal)
  const { added, rewrites } = splitPlan(variable, plan)
  const edits = [...rewrites].flatMap(([assignment, own]) => {
    const inPlace = own.size === 0 ? [] : rewriteAssignment(assignment, own, text, separator)
    if (added.size === 0 || variable.unclear !== undefined || !canContinue(assignment, own)) return inPlace
    const tail = takeContinuation(assignment, variable, added).map((value) => `${separator} ${value}`).join("")
    const { end } = assignment.items.at(-1)!
    return tail === "" ? inPlace : [...inPlace, insertAt(end, tail + spaceBefore(text, end))]
  })
  if (added.size > 0) edits.push(insertAfter(source, variable.assignments.at(-1)!, assignElements(variable, added)))
  return edits
}
