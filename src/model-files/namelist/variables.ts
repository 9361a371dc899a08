import type { UnreadableContent } from "../../core/errors/errors.ts"
import { checkStartKnown, inferBounds, type StartIndices } from "./bounds.ts"
import { isIndex, listPrefixes, pathOf } from "./designator.ts"
import { DISPUTED, disputedAt } from "./disputed.ts"
import { type Bounds, closeSections, liesPastEnd, NEEDS_SHAPE, placer, subscriptsOf } from "./placement.ts"
import { chooseLayout, findOverrides, type Layout, type Overrides } from "./records.ts"
import { type Assignment, countValues, faultAt, type Item, MAX_VALUES } from "./syntax.ts"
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

/** A variable of a group, or one component of it. */
export interface Variable {
  readonly names: ReadonlyArray<string>
  readonly layout: Layout
  readonly bounds: Bounds
  /** The last index of each dimension, where the option `shape` gives it. */
  readonly ends: ReadonlyArray<number | undefined>
  readonly assignments: ReadonlyArray<Assignment>
  /** By their indices, joined with commas. */
  readonly elements: ReadonlyMap<string, Element>
  /** Says why one of the lists cannot be placed. `elements` then holds only what is set after it, which is certain. */
  readonly unclear: (() => UnreadableContent) | undefined
}

/** A text with its options, and how many more values may be spelled out from it. */
export interface NamelistText {
  readonly text: string
  readonly options: NamelistOptions
  readonly startIndices: StartIndices
  /** The option `shape`, by path. */
  readonly shapes: ReadonlyMap<string, ReadonlyArray<number>>
  /** The option `records`, by path. */
  readonly holdsRecords: ReadonlyMap<string, boolean>
  room: number
}

const NEEDS_RECORD_SIZE = "where these values go depends on the size of a record. Set each record by its index"

export const spend = (source: NamelistText, count: number, at: number): void => {
  source.room -= count
  if (source.room < 0) throw faultAt(source.text, at, `the file is over the limit of ${MAX_VALUES} values and gaps`)
}

/** The slot that a program is left with: a null value overrides nothing. */
export const finalSlot = ({ slots }: Element): Slot =>
  slots.reduce((last, slot) => slot.item.literal === undefined && last.item.literal !== undefined ? last : slot)

export const groupBy = <A>(values: Iterable<A>, keyOf: (value: A) => string): Map<string, Array<A>> => {
  const groups = new Map<string, Array<A>>()
  for (const value of values) {
    const key = keyOf(value)
    const group = groups.get(key)
    if (group !== undefined) group.push(value)
    else groups.set(key, [value])
  }
  return groups
}

const maySetSubstring = (assignment: Assignment): boolean => {
  const { items, parts } = assignment
  if (parts.some((part) => part.substring)) return true
  const [only, second] = parts.at(-1)!.subscripts
  const isRange = typeof only === "object" && second === undefined && (only.to ?? -Infinity) > (only.from ?? 1)
  return isRange && items[0].literal?.kind === "text" && countValues(assignment) === 1
}

/** Refuses an assignment whose meaning hangs on a declaration or on the compiler. */
const checkClear = (assignment: Assignment, bounds: Bounds, { options, startIndices, text }: NamelistText): void => {
  if (maySetSubstring(assignment)) {
    const reason = "this may set a part of a string. Assign the whole string, or one element of the list"
    throw faultAt(text, assignment.start, reason)
  }
  checkStartKnown(assignment, bounds, startIndices, text)
  const disputed = options.standardLists ? undefined : disputedAt(assignment, text)
  if (disputed !== undefined) throw faultAt(text, disputed, DISPUTED)
}

const addSlots = (
  elements: Map<string, Element>,
  assignment: Assignment,
  place: (offset: number) => Array<number>
): void => {
  let offset = 0
  for (const item of assignment.items) {
    for (const end = offset + item.count; offset < end; offset++) {
      const indices = place(offset)
      const key = indices.join()
      const slot = { assignment, item, offset }
      const known = elements.get(key)
      if (known !== undefined) known.slots.push(slot)
      else elements.set(key, { indices, slots: [slot] })
    }
  }
}

/** Works out which element each value sets. */
const placeValues = (
  { assignments, bounds, ends, layout }: Pick<Variable, "assignments" | "bounds" | "ends" | "layout">,
  source: NamelistText
): Pick<Variable, "elements" | "unclear"> => {
  const elements = new Map<string, Element>()
  let unclear: Variable["unclear"]
  for (const assignment of assignments) {
    const length = countValues(assignment)
    spend(source, length, assignment.start)
    const subscripts = closeSections(subscriptsOf(assignment.parts, bounds), ends)
    const spansRecords = layout === "records" && !subscripts.slice(0, -1).every(isIndex)
    const place = spansRecords ? NEEDS_RECORD_SIZE : placer(subscripts, bounds.flat(), length)
    if (typeof place !== "string") {
      if (liesPastEnd(place(0), ends) || liesPastEnd(place(length - 1), ends)) {
        throw faultAt(source.text, assignment.start, "these values run past an extent that the option shape gives")
      }
      addSlots(elements, assignment, place)
    } else if (place === NEEDS_SHAPE || place === NEEDS_RECORD_SIZE) {
      // It may override any element so far.
      elements.clear()
      unclear ??= () => faultAt(source.text, assignment.start, place)
    } else {
      throw faultAt(source.text, assignment.start, place)
    }
  }
  return { elements, unclear }
}

/** What the assignments to one name and its components show together. */
interface Family {
  /** Absent where there are no components. */
  readonly overrides: Overrides | undefined
  readonly bounds: ReadonlyMap<string, ReadonlyArray<number>>
}

const describeFamily = (assignments: ReadonlyArray<Assignment>, { startIndices, text }: NamelistText): Family => {
  const bounds = inferBounds(assignments, startIndices, text)
  if (assignments.every(({ parts }) => parts.length === 1)) return { bounds, overrides: undefined }
  const byPath = groupBy(assignments, ({ parts }) => pathOf(parts))
  return { bounds, overrides: findOverrides(byPath, (path) => bounds.get(path)?.length ?? 0) }
}

const makeVariable = (
  path: string,
  assignments: ReadonlyArray<Assignment>,
  askedRank: number,
  family: Family,
  source: NamelistText
): Variable => {
  const { holdsRecords, shapes, startIndices, text } = source
  const rival = family.overrides?.rivals.get(path)
  if (rival !== undefined) {
    throw faultAt(text, rival.start, `${rival.parts[0].name} is set both whole and by component. Name each component`)
  }
  const shown = listPrefixes(assignments[0].parts).map((prefix) => family.bounds.get(prefix) ?? [])
  for (const assignment of assignments) checkClear(assignment, shown, source)

  const owners = shown.slice(0, -1)
  let own = shown.at(-1)!
  const known = family.overrides?.wholes.has(path) || holdsRecords.get(path)
  const layout = own.length === 0 ? "plain" : chooseLayout(path, assignments, known, text)

  // Without indices the file does not show the rank, so the option or the name that was asked for does.
  const shape = shapes.get(path)
  const rank = shape?.length ?? askedRank
  const hidesRank = layout === "plain" && assignments.every(({ parts }) => parts.at(-1)!.subscripts.length === 0)
  if (hidesRank && (shape !== undefined || rank > 1)) own = Array<number>(rank).fill(startIndices.get(path) ?? 1)
  if (shape !== undefined && rank !== own.length) {
    throw faultAt(text, assignments[0].start, `${path} has ${own.length} indices, but the option shape gives ${rank}`)
  }
  const ends = shape === undefined
    ? []
    : [...owners.flat().map(() => undefined), ...shape.map((extent, at) => own[at] + extent - 1)]
  const bounds = [...owners, layout === "records" ? [...own, 1] : own]

  const { elements, unclear } = placeValues({ assignments, bounds, ends, layout }, source)
  return { names: path.split("%"), layout, bounds, ends, assignments, elements, unclear }
}

/** The variables of a group. Each is worked out when first asked for, so that an unclear one hinders no other. */
export interface Resolver {
  readonly paths: ReadonlyArray<string>
  /** `rank` is the number of dimensions to assume if the file gives no indices. Throws `UnreadableContent`. */
  readonly resolve: (path: string, rank?: number) => Variable
}

export const makeResolver = (all: ReadonlyArray<Assignment>, source: NamelistText): Resolver => {
  const byPath = groupBy(all, ({ parts }) => pathOf(parts))
  const byName = groupBy(all, ({ parts }) => parts[0].name)
  // Only the families that several components share are kept.
  const families = new Map<string, Family>()
  const variables = new Map<string, Variable>()
  const resolve = (path: string, rank = 0): Variable => {
    if (variables.has(path)) return variables.get(path)!
    const assignments = byPath.get(path)!
    const { name } = assignments[0].parts[0]
    const relatives = byName.get(name)!
    const family = families.get(name) ?? describeFamily(relatives, source)
    if (relatives.length > assignments.length) families.set(name, family)
    const variable = makeVariable(path, assignments, rank, family, source)
    variables.set(path, variable)
    return variable
  }
  return { paths: [...byPath.keys()], resolve }
}
