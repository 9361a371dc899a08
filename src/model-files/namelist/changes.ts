import { refuse } from "../../core/errors/errors.ts"
import type { Subscript } from "./designator.ts"
import { boundsFor, type Target } from "./document.ts"
import { formatLiteral, type Kind } from "./literals.ts"
import { MAX_VALUES } from "./syntax.ts"
import type { NamelistPatchOptions } from "./types.ts"
import { finalSlot, placer, subscriptsOf, type Variable } from "./variables.ts"

/** The new texts of a variable's elements by their joined indices; `null` unsets one. */
export type Plan = Map<string, string | null>

type Entry = readonly [indices: ReadonlyArray<number>, value: unknown]

const isList = (value: unknown): value is ArrayLike<unknown> => Array.isArray(value) || ArrayBuffer.isView(value)

/** A nested list for the dimensions that a name leaves without subscripts. */
const nested = (name: string, value: unknown, fixed: ReadonlyArray<Subscript>, starts: Array<number>): Array<Entry> => {
  let entries: Array<Entry> = [[[], value]]
  fixed.forEach((subscript, at) => {
    entries = entries.flatMap(([indices, inner]): Array<Entry> => {
      if (typeof subscript === "number") return [[[...indices, subscript], inner]]
      if (inner === null) return []
      if (!isList(inner)) return refuse(`${name} is an array. Give a list for each dimension, or name one element.`)
      if (inner.length > MAX_VALUES) return refuse(`${name} is over the limit of ${MAX_VALUES} values.`)
      return Array.from(inner, (element, offset) => [[...indices, starts[at] + offset], element])
    })
  })
  return entries
}

/** The elements that a change sets, and those that it unsets by leaving them out of a whole list. */
const entriesOf = (name: string, target: Target, value: unknown): Array<Entry> => {
  const { parts, variable } = target
  const bounds = boundsFor(name, target, isList(value))
  const [starts, subscripts] = [bounds.flat(), subscriptsOf(parts, bounds)]
  if (parts.some((part) => part.subscripts.some((subscript) => typeof subscript === "object"))) {
    if (!isList(value)) return refuse(`${name} is a section. Give a list.`)
    const place = placer(subscripts, starts, value.length)
    if (typeof place === "string") return refuse(`${name}: ${place}.`)
    return Array.from(value, (element, offset) => [place(offset), element])
  }
  if (subscripts.every((subscript) => typeof subscript === "number")) return [[subscripts, value]]
  const entries = nested(name, value, subscripts, starts)
  const given = new Set(entries.map(([indices]) => indices.join()))
  for (const element of variable.elements.values()) {
    const indices = starts.map((first, at) => element.indices[at] ?? first)
    const covered = subscripts.every((subscript, at) => typeof subscript === "object" || subscript === indices[at])
    if (covered && !given.has(indices.join())) entries.push([indices, null])
  }
  return entries
}

/** One real makes a list of numbers real. A list of mixed kinds is a derived type, whose values each keep their own. */
const kindsOf = ({ assignments }: Variable): { readonly shared: Kind | undefined; readonly like: string } => {
  const literals = assignments.flatMap(({ items }) => items.flatMap(({ literal }) => literal ?? []))
  const kinds = new Set(literals.map(({ kind }) => kind))
  if (kinds.has("real") && kinds.size === 2) kinds.delete("integer")
  return { shared: kinds.size === 1 ? [...kinds][0] : undefined, like: literals[0]?.text ?? "" }
}

/** Collects the changes to one variable. Its `add` throws `InvalidInput`. */
export const planner = (
  variable: Variable,
  isReal: boolean,
  options: NamelistPatchOptions
): { readonly plan: Plan; readonly add: (name: string, target: Target, value: unknown) => void } => {
  const plan: Plan = new Map()
  const { like, shared } = kindsOf(variable)
  const starts = variable.bounds.flat()
  const add = (name: string, target: Target, value: unknown): void => {
    for (const [indices, element] of entriesOf(name, target, value)) {
      if (indices.some((index, at) => index < (starts[at] ?? 1))) {
        refuse(`${name} lies before the first element. Fortran counts from 1, unless startIndex says otherwise.`)
      }
      // In `x = 1`, the first element has no index.
      const key = (indices.length > starts.length && indices.at(-1) === 1 ? indices.slice(0, -1) : indices).join()
      if (plan.has(key)) refuse(`${name} sets a value that another of the names sets too.`)
      const old = variable.elements.has(key) ? finalSlot(variable.elements.get(key)!).item.literal : undefined
      const found = shared ?? old?.kind
      const kind = isReal && (found ?? "integer") === "integer" ? "real" : found
      plan.set(key, element === null ? null : formatLiteral(name, element, kind, old?.text ?? like, options))
    }
  }
  return { plan, add }
}
