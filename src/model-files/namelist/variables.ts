import { type Part, pathOf, type Subscript } from "./designator.ts"
import { DISPUTED, disputedAt } from "./disputed.ts"
import { type Assignment, faultAt, type Item, MAX_VALUES } from "./syntax.ts"
import type { NamelistOptions } from "./types.ts"

/** One of the values of an assignment. */
export interface Slot {
  readonly assignment: Assignment
  readonly item: Item
  /** Counted from 0, through repeats and null values. */
  readonly offset: number
}

/** An element of a variable, with the places that set it in the order of the file. */
export interface Element {
  readonly indices: ReadonlyArray<number>
  readonly slots: Array<Slot>
}

export interface Variable {
  readonly names: ReadonlyArray<string>
  /** For each name, the first index of each of its dimensions. */
  readonly bounds: ReadonlyArray<ReadonlyArray<number>>
  readonly assignments: ReadonlyArray<Assignment>
  /** By their indices, joined with commas. */
  readonly elements: ReadonlyMap<string, Element>
}

/** A text, and how many more values may be spelled out from it. */
export interface NamelistText {
  readonly text: string
  readonly options: NamelistOptions
  room: number
}

export const spend = (source: NamelistText, count: number, at: number): void => {
  source.room -= count
  if (source.room < 0) throw faultAt(source.text, at, `the file is over the limit of ${MAX_VALUES} values and gaps`)
}

export const lengthOf = ({ items }: Assignment): number => items.reduce((sum, item) => sum + item.count, 0)

/** The slot that a program is left with: a null value overrides nothing. */
export const finalSlot = ({ slots }: Element): Slot =>
  slots.reduce((last, slot) => slot.item.literal === undefined && last.item.literal !== undefined ? last : slot)

/** One subscript for each dimension of the variable, with `:` where there is none. */
export const subscriptsOf = (parts: ReadonlyArray<Part>, bounds: Variable["bounds"]): Array<Subscript> =>
  parts.flatMap((part, at) => bounds[at].map((_, dimension) => part.subscripts[dimension] ?? { step: 1 }))

/** The indices of each of `length` values, first index fastest; or why they cannot be known. */
export const placer = (
  subscripts: ReadonlyArray<Subscript>,
  starts: ReadonlyArray<number>,
  length: number
): ((offset: number) => Array<number>) | string => {
  const runsOn = subscripts.every((subscript) => typeof subscript === "number")
  const axes = subscripts.map((subscript, at) => {
    if (typeof subscript === "number") return { from: subscript, step: 1, size: runsOn && at === 0 ? Infinity : 1 }
    const { from = starts[at], step, to } = subscript
    return { from, step, size: to === undefined ? Infinity : Math.max(0, Math.floor((to - from) / step) + 1) }
  })
  const open = axes.findIndex(({ size }) => size === Infinity)
  const known = axes.slice(0, open < 0 ? undefined : open).reduce((product, { size }) => product * size, 1)
  if (axes.some(({ size }) => size === 0) || (open < 0 && length > known)) return "more values than the section holds"
  if (length > known && axes.slice(open + 1).some(({ size }) => size > 1)) {
    return "where these values go depends on the declared shape. Write the section in full, as in m(1:2, 1:3)"
  }
  return (offset) => {
    let rest = offset
    return axes.map(({ from, size, step }) => {
      const index = from + step * (rest % size)
      rest = Math.floor(rest / size)
      return index
    })
  }
}

const prefixesOf = (parts: ReadonlyArray<Part>): Array<string> => parts.map((_, at) => pathOf(parts.slice(0, at + 1)))

const lowestOf = (subscript: Subscript): number =>
  typeof subscript === "number" ? subscript : Math.min(subscript.from ?? 1, subscript.to ?? 1)

/** What the assignments show of the dimensions of each name and component. */
const inferBounds = (
  assignments: ReadonlyArray<Assignment>,
  declared: ReadonlyMap<string, number>,
  text: string
): Map<string, Array<number>> => {
  const bounds = new Map<string, Array<number>>()
  for (const { parts, start } of assignments) {
    prefixesOf(parts).forEach((prefix, at) => {
      const lowest = parts[at].subscripts.map(lowestOf)
      if (lowest.length === 0) return
      const before = bounds.get(prefix) ?? lowest.map(() => declared.get(prefix) ?? 1)
      if (before.length !== lowest.length) throw faultAt(text, start, `${prefix} had ${before.length} indices before`)
      bounds.set(prefix, before.map((bound, dimension) => Math.min(bound, lowest[dimension])))
    })
  }
  for (const assignment of assignments) {
    const { parts } = assignment
    const [path, prefixes] = [pathOf(parts), prefixesOf(parts)]
    if (bounds.has(path) || (lengthOf(assignment) === 1 && !declared.has(path))) continue
    const spans = subscriptsOf(parts, prefixes.map((prefix) => bounds.get(prefix) ?? []))
    if (spans.every((subscript) => typeof subscript === "number")) bounds.set(path, [declared.get(path) ?? 1])
  }
  return bounds
}

/** Refuses an assignment whose meaning hangs on a declaration. */
const checkClear = (
  assignment: Assignment,
  bounds: Variable["bounds"],
  declared: ReadonlyMap<string, number>,
  text: string
): void => {
  const { items, parts, start } = assignment
  const [only, second] = parts.at(-1)!.subscripts
  const maybeSubstring = typeof only === "object" && second === undefined && only.to !== undefined &&
    only.to > (only.from ?? 1) && items[0].literal?.kind === "text" && lengthOf(assignment) === 1
  if (maybeSubstring || parts.some((part) => part.substring)) {
    throw faultAt(text, start, "this may set a part of a string. Assign the whole string, or one element of the list")
  }
  prefixesOf(parts).forEach((prefix, at) => {
    subscriptsOf([parts[at]], [bounds[at]]).forEach((subscript, dimension) => {
      if (typeof subscript === "number" || subscript.from !== undefined) return
      if (bounds[at][dimension] === (declared.get(prefix) ?? 1)) return
      throw faultAt(text, start, `the first index of ${prefix} is unknown. Give it as startIndex: { "${prefix}": … }`)
    })
  })
}

export const groupBy = <A>(values: Iterable<A>, keyOf: (value: A) => string): Map<string, Array<A>> => {
  const groups = new Map<string, Array<A>>()
  for (const value of values) {
    const key = keyOf(value)
    if (groups.has(key)) groups.get(key)!.push(value)
    else groups.set(key, [value])
  }
  return groups
}

/** Works out which element each value sets. Throws `UnreadableContent`. */
export const variablesOf = (all: ReadonlyArray<Assignment>, source: NamelistText): Map<string, Variable> => {
  const { options, text } = source
  const declared = new Map(Object.entries(options.startIndex ?? {}).map(([name, at]) => [name.toLowerCase(), at]))
  const inferred = inferBounds(all, declared, text)
  const paths = groupBy(all, ({ parts }) => pathOf(parts))
  const variables = new Map<string, Variable>()
  for (const [path, assignments] of paths) {
    const prefixes = prefixesOf(assignments[0].parts)
    const whole = prefixes.slice(0, -1).find((prefix) => paths.has(prefix))
    if (whole !== undefined) {
      throw faultAt(text, assignments[0].start, `${whole} is set both whole and by component. Name each component`)
    }
    const bounds = prefixes.map((prefix) => inferred.get(prefix) ?? [])
    const elements = new Map<string, Element>()
    for (const assignment of assignments) {
      checkClear(assignment, bounds, declared, text)
      const disputed = options.standardLists ? undefined : disputedAt(assignment, text)
      if (disputed !== undefined) throw faultAt(text, disputed, DISPUTED)
      spend(source, lengthOf(assignment), assignment.start)
      const place = placer(subscriptsOf(assignment.parts, bounds), bounds.flat(), lengthOf(assignment))
      if (typeof place === "string") throw faultAt(text, assignment.start, place)
      let offset = 0
      for (const item of assignment.items) {
        for (const end = offset + item.count; offset < end; offset++) {
          const [indices, slot] = [place(offset), { assignment, item, offset }]
          const key = indices.join()
          const known = elements.get(key)
          if (known !== undefined) known.slots.push(slot)
          else elements.set(key, { indices, slots: [slot] })
        }
      }
    }
    variables.set(path, { names: path.split("%"), bounds, assignments, elements })
  }
  return variables
}
