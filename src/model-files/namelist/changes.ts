// Turns a user's changes to a variable of the file into a new text for each element.
import { refuse } from "../../core/errors/errors.ts"
import { isIndex, type Subscript } from "./designator.ts"
import { formatLiteral, type Kind, type Literal } from "./literals.ts"
import { boundsFor, type Target } from "./lookup.ts"
import { closeSections, liesPastEnd, placer, subscriptsOf } from "./placement.ts"
import { takesAnyNumber } from "./style.ts"
import { listLiterals, MAX_VALUES } from "./syntax.ts"
import type { NamelistPatchOptions } from "./types.ts"
import { finalSlot, groupBy, type Variable } from "./variables.ts"

/** The new texts of a variable's elements by their joined indices; `null` unsets one. */
export type Plan = Map<string, string | null>

export interface Change extends Target {
  readonly name: string
  readonly value: unknown
}

type Entry = readonly [indices: ReadonlyArray<number>, value: unknown]

export const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value)

/** Takes apart a list that is nested once for each subscript that is no single index. */
export const spreadList = (
  name: string,
  value: unknown,
  subscripts: ReadonlyArray<Subscript>,
  starts: ReadonlyArray<number>
): Array<Entry> => {
  let entries: Array<Entry> = [[[], value]]
  subscripts.forEach((subscript, at) => {
    entries = entries.flatMap(([indices, inner]): Array<Entry> => {
      if (isIndex(subscript)) return [[[...indices, subscript], inner]]
      if (inner === null) return []
      if (!isList(inner)) return refuse(`${name} is an array. Give a list for each dimension, or name one element.`)
      if (inner.length > MAX_VALUES) return refuse(`${name} is over the limit of ${MAX_VALUES} values.`)
      return Array.from(inner, (element, offset) => [[...indices, starts[at] + offset], element])
    })
  })
  return entries
}

/** The elements that a change sets, and those that it unsets by leaving them out of a whole list. */
const listEntries = (change: Change): Array<Entry> => {
  const { name, parts, value, variable } = change
  const bounds = boundsFor(name, change, isList(value))
  const starts = bounds.flat()
  const subscripts = subscriptsOf(parts, bounds)
  if (subscripts.every(isIndex)) return [[subscripts, value]]
  if (parts.some((part) => !part.subscripts.every(isIndex))) {
    if (!isList(value)) return refuse(`${name} is a section. Give a list.`)
    const place = placer(closeSections(subscripts, variable.ends), starts, value.length)
    if (typeof place === "string") return refuse(`${name}: ${place}.`)
    return Array.from(value, (element, offset) => [place(offset), element])
  }
  if (variable.unclear !== undefined) throw variable.unclear()
  if (variable.layout === "records" && value !== null && !isList(value)) {
    refuse(`${name} holds records. Give a list of fields, or name one field by its position, as in f(1,2).`)
  }
  const entries = spreadList(name, value, subscripts, starts)
  const given = new Set(entries.map(([indices]) => indices.join()))
  for (const element of variable.elements.values()) {
    const indices = starts.map((first, at) => element.indices[at] ?? first)
    const covered = subscripts.every((subscript, at) => !isIndex(subscript) || subscript === indices[at])
    if (covered && !given.has(indices.join())) entries.push([indices, null])
  }
  return entries
}

/** What values that must have one type show of it. */
interface Precedent {
  readonly kind: Kind | undefined
  /** One of the values, for its spelling. */
  readonly like: string
}

const makePrecedent = (literals: ReadonlyArray<Literal>): Precedent => {
  const kinds = new Set(literals.map(({ kind }) => kind))
  // One real shows that the whole numbers beside it are reals.
  if (kinds.has("real")) kinds.delete("integer")
  return { kind: kinds.size === 1 ? [...kinds][0] : undefined, like: literals[0]?.text ?? "" }
}

/** All elements of an array have one type. Among records, each field has its own. */
const findPrecedents = ({ assignments, elements, layout }: Variable): (indices: ReadonlyArray<number>) => Precedent => {
  if (layout === "plain") {
    const shared = makePrecedent(assignments.flatMap(listLiterals))
    return () => shared
  }
  const byField = new Map<string, Precedent>()
  for (const [field, same] of groupBy(elements.values(), ({ indices }) => String(indices.at(-1)))) {
    byField.set(field, makePrecedent(same.flatMap((element) => finalSlot(element).item.literal ?? [])))
  }
  return (indices) => byField.get(String(indices.at(-1))) ?? makePrecedent([])
}

/** Plans all the changes to one variable of `text`. Throws `InvalidInput` or `UnreadableContent`. */
export const planChanges = (
  changes: ReadonlyArray<Change>,
  isReal: boolean,
  text: string,
  options: NamelistPatchOptions
): Plan => {
  const { variable } = changes[0]
  const starts = variable.bounds.flat()
  const findPrecedent = findPrecedents(variable)
  const takesFractions = variable.assignments.some((assignment) => takesAnyNumber(text, assignment))

  const format = (name: string, indices: ReadonlyArray<number>, key: string, value: unknown): string => {
    const element = variable.elements.get(key)
    const old = element && finalSlot(element).item.literal
    const { kind = old?.kind, like } = findPrecedent(indices)
    const wantsReal = isReal || (takesFractions && typeof value === "number" && !Number.isSafeInteger(value))
    const mayBeReal = kind === "integer" || (kind === undefined && variable.layout === "plain")
    return formatLiteral(name, value, wantsReal && mayBeReal ? "real" : kind, old?.text ?? like, options)
  }

  const plan: Plan = new Map()
  for (const change of changes) {
    const { name } = change
    for (const [indices, value] of listEntries(change)) {
      if (indices.some((index, at) => index < (starts[at] ?? 1))) {
        refuse(`${name} lies before the first element. Fortran counts from 1, unless startIndex says otherwise.`)
      }
      if (liesPastEnd(indices, variable.ends)) refuse(`${name} lies past an extent that the option shape gives.`)
      // In `x = 1`, the first element has no index.
      const key = (indices.length > starts.length && indices.at(-1) === 1 ? indices.slice(0, -1) : indices).join()
      if (plan.has(key)) refuse(`${name} sets a value that another of the names sets too.`)
      // A list that cannot be placed may set the element, and would go on doing so.
      if (value === null && variable.unclear !== undefined) throw variable.unclear()
      plan.set(key, value === null ? null : format(name, indices, key, value))
    }
  }
  return plan
}
