import { InvalidInput } from "../../core/errors/errors.ts"
import type { Edit } from "../splice.ts"
import { type Plan, planner } from "./changes.ts"
import { type Document, finder } from "./document.ts"
import { separatorOf } from "./literals.ts"
import type { Assignment } from "./syntax.ts"
import type { NamelistPatchOptions } from "./types.ts"
import { finalSlot, lengthOf, placer, subscriptsOf, type Variable } from "./variables.ts"

/** New texts by offset in an assignment. */
type Rewrites = Map<number, string | null>

interface Run {
  readonly text: string | null
  count: number
}

const runText = ({ count, text }: Run): string => count === 1 && text !== null ? text : `${count}*${text ?? ""}`

/** Splits repeats where needed, and drops the values that are unset at the end. */
const assignmentEdits = (assignment: Assignment, rewrites: Rewrites, text: string, separator: string): Array<Edit> => {
  const { items, start, valuesStart } = assignment
  let offset = 0
  const rewritten = items.map(({ count, literal }) => {
    const runs: Array<Run> = []
    let changed = false
    for (const end = offset + count; offset < end; offset++) {
      changed ||= rewrites.has(offset)
      const next = rewrites.has(offset) ? rewrites.get(offset)! : literal?.text ?? null
      if (runs.at(-1)?.text === next) runs.at(-1)!.count++
      else runs.push({ text: next, count: 1 })
    }
    return { runs, changed }
  })
  let kept = items.length
  if ([...rewrites.values()].includes(null)) {
    while (kept > 0 && rewritten[kept - 1].runs.every((run) => run.text === null)) kept--
    if (kept > 0 && rewritten[kept - 1].runs.at(-1)!.text === null) rewritten[kept - 1].runs.pop()
  }
  const edits: Array<Edit> = kept === 0 ? [{ start, end: valuesStart, text: "" }] : []
  items.forEach((item, at) => {
    if (at >= kept) {
      const from = at === 0 ? valuesStart : items[at - 1].end
      const gap = text.slice(from, item.start)
      edits.push({ start: from, end: item.end, text: gap.includes("!") ? gap.replace(/(![^\r\n]*)|[,;]/g, "$1") : "" })
    } else if (rewritten[at].changed) {
      const values = rewritten[at].runs.map(runText).join(`${separator} `)
      edits.push({ start: item.start, end: item.end, text: values + (/\w/.test(text.charAt(item.end)) ? " " : "") })
    }
  })
  if (kept === 0) {
    let at = items.at(-1)!.end
    while (/\s/.test(text.charAt(at))) at++
    if (text[at] === separator) edits.push({ start: at, end: at + 1, text: "" })
  }
  return edits
}

/** Takes the new elements that carry on an assignment's list out of `added`, and gives their texts. */
const continuation = (assignment: Assignment, variable: Variable, added: Map<string, string>): Array<string> => {
  const length = lengthOf(assignment)
  const subscripts = subscriptsOf(assignment.parts, variable.bounds)
  const last = assignment.parts.at(-1)!
  const plain = subscripts.every((subscript) => typeof subscript === "number")
  const startsList = plain && variable.bounds.at(-1)!.length === 0
  // Running on from one element is an extension of the standard, so it is not brought into a file.
  if (plain && last.subscripts.length > 0 && (length === 1 || subscripts.length > 1)) return []
  const texts: Array<string> = []
  const starts = variable.bounds.flat()
  for (let offset = length;; offset++) {
    const place = placer(startsList ? [...subscripts, { from: 1, step: 1 }] : subscripts, starts, offset + 1)
    const key = typeof place === "string" ? undefined : place(offset).join()
    if (key === undefined || !added.has(key)) return texts
    texts.push(added.get(key)!)
    added.delete(key)
  }
}

const designatorOf = ({ bounds, names }: Variable, key: string): string => {
  const indices = key.split(",")
  return names.map((name, at) => {
    const own = indices.splice(0, at === names.length - 1 ? indices.length : bounds[at].length)
    return own.length === 0 ? name : `${name}(${own.join()})`
  }).join("%")
}

const variableEdits = (variable: Variable, plan: Plan, text: string, separator: string): Array<Edit> => {
  const rewrites = new Map<Assignment, Rewrites>(variable.assignments.map((assignment) => [assignment, new Map()]))
  const added = new Map<string, string>()
  for (const [key, value] of plan) {
    const element = variable.elements.get(key)
    if (element === undefined) {
      if (value !== null) added.set(key, value)
      continue
    }
    // To unset an element, the values that were overridden must go too.
    const slots = value === null ? element.slots.filter(({ item }) => item.literal !== undefined) : [finalSlot(element)]
    for (const { assignment, offset } of slots) rewrites.get(assignment)!.set(offset, value)
  }
  return [...rewrites].flatMap(([assignment, own]) => {
    const edits = own.size === 0 ? [] : assignmentEdits(assignment, own, text, separator)
    const { end, literal } = assignment.items.at(-1)!
    const endsSet = literal !== undefined || own.has(lengthOf(assignment) - 1)
    const continues = endsSet && ![...own.values()].includes(null)
    let tail = (continues ? continuation(assignment, variable, added) : []).map((value) => `${separator} ${value}`)
      .join("")
    if (assignment === variable.assignments.at(-1)) {
      for (const [key, value] of added) tail += ` ${designatorOf(variable, key)} = ${value}`
    }
    return tail === "" ? edits : [...edits, { start: end, end, text: tail + (/\w/.test(text.charAt(end)) ? " " : "") }]
  })
}

/** The edits that make the changes, in order. Throws `UnknownName`, `InvalidInput` or `UnreadableContent`. */
export const editsFor = (
  document: Document,
  changes: Iterable<readonly [name: string, value: unknown]>,
  options: NamelistPatchOptions,
  where: string
): Array<Edit> => {
  const { reals = [] } = options
  if (!Array.isArray(reals)) throw new InvalidInput({ message: "reals must be an array of names." })
  const find = finder(document, where)
  const realVariables = new Set(reals.map((name) => find(name).variable))
  const planners = new Map<Variable, ReturnType<typeof planner>>()
  for (const [name, value] of changes) {
    const target = find(name)
    const { variable } = target
    if (!planners.has(variable)) planners.set(variable, planner(variable, realVariables.has(variable), options))
    planners.get(variable)!.add(name, target, value)
  }
  return [...planners]
    .flatMap(([variable, { plan }]) =>
      variableEdits(variable, plan, document.source.text, separatorOf(options.decimal))
    )
    .sort((a, b) => a.start - b.start || a.end - b.end)
}
