import { refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { applyEdits, type Edit } from "../splice.ts"
import { editAdditions } from "./additions.ts"
import { type Change, planChanges } from "./changes.ts"
import { pathOf } from "./designator.ts"
import { type Document, parseDocument } from "./document.ts"
import { editVariable } from "./edits.ts"
import { type Address, type Lookup, makeLookup } from "./lookup.ts"
import type { Addition } from "./newVariables.ts"
import type { NamelistPatchOptions } from "./types.ts"
import { groupBy, type NamelistText, type Variable } from "./variables.ts"

export type Changes = ReadonlyArray<readonly [name: string, value: unknown]>

/** Changes sorted into those to each variable of the file, and those that add one. */
interface SortedChanges {
  readonly byVariable: Map<Variable, Array<Change>>
  readonly realVariables: Set<Variable>
  readonly additions: Array<Addition>
}

const byPlace = (a: Edit, b: Edit): number => a.start - b.start || a.end - b.end

const mayShareGroup = (a: Address, b: Address): boolean =>
  a.group === undefined || b.group === undefined || a.group.toLowerCase() === b.group.toLowerCase()

const sortChanges = (lookup: Lookup, changes: Changes, { add, reals = [] }: NamelistPatchOptions): SortedChanges => {
  const findNew = (name: string): Address | undefined => add ? lookup.findMissing(name) : undefined
  const newReals = groupBy(reals.flatMap((name) => findNew(name) ?? []), ({ parts }) => pathOf(parts))
  const byVariable = new Map<Variable, Array<Change>>()
  const additions: Array<Addition> = []
  for (const [name, value] of changes) {
    const address = findNew(name)
    if (address !== undefined) {
      const isReal = newReals.get(pathOf(address.parts))?.some((real) => mayShareGroup(real, address)) ?? false
      additions.push({ name, address, value, isReal })
      continue
    }
    const { parts, variable } = lookup.find(name)
    if (!byVariable.has(variable)) byVariable.set(variable, [])
    byVariable.get(variable)!.push({ name, value, parts, variable })
  }
  const oldReals = reals.filter((name) => findNew(name) === undefined)
  return { byVariable, additions, realVariables: new Set(oldReals.map((name) => lookup.find(name).variable)) }
}

const editVariables = (sorted: SortedChanges, source: NamelistText, options: NamelistPatchOptions): Array<Edit> =>
  [...sorted.byVariable].flatMap(([variable, changes]) => {
    const plan = planChanges(changes, sorted.realVariables.has(variable), source.text, options)
    return editVariable(variable, plan, source)
  })

/** Tries the changes on their own result, so that additions that clash are refused now and not at the next run. */
const checkRepeatable = (patched: string, changes: Changes, options: NamelistPatchOptions, where: string): void => {
  try {
    const document = parseDocument(patched, options, true)
    editVariables(sortChanges(makeLookup(document, where, "patch"), changes, options), document.source, options)
  } catch (error) {
    if (!(error instanceof UnreadableContent)) throw error
    // Its line would be that of a text that is never written.
    refuse(`The additions would make ${where} unclear at "${error.text}": ${error.reason}.`)
  }
}

/** The edits that make the changes, in order. Throws `UnknownName`, `InvalidInput` or `UnreadableContent`. */
export const planEdits = (
  document: Document,
  changes: Changes,
  options: NamelistPatchOptions,
  where: string
): Array<Edit> => {
  if (options.reals !== undefined && !Array.isArray(options.reals)) refuse("reals must be an array of names.")
  if (typeof (options.add ?? false) !== "boolean") refuse("add must be true or false.")
  const sorted = sortChanges(makeLookup(document, where, "patch"), changes, options)
  const inPlace = editVariables(sorted, document.source, options)
  if (sorted.additions.length === 0) return inPlace.sort(byPlace)

  const edits = inPlace.concat(editAdditions(document, sorted.additions, where)).sort(byPlace)
  checkRepeatable(applyEdits(document.source.text, edits), changes, options, where)
  return edits
}
