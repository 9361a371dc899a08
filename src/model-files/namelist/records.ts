// A namelist may give a derived type by the positions of its fields, as in `f(1) = 'no3', -12., .true.`. That looks
// like a list that runs on into `f(2)` and `f(3)`. This file tells the two apart.
import { isIndex, listPrefixes, type Part, pathOf, type Subscript } from "./designator.ts"
import { areMixed, isBareWord } from "./literals.ts"
import { type Assignment, countValues, faultAt, listLiterals } from "./syntax.ts"

/**
 * - `plain`: a scalar or an array.
 * - `record`: `s = 'a', 1`. Its index is the position of a field.
 * - `records`: `f(1) = 'a', 1`. One more index, after those of the file, is the position of a field.
 */
export type Layout = "plain" | "record" | "records"

const ownSubscripts = ({ parts }: Assignment): ReadonlyArray<Subscript> => parts.at(-1)!.subscripts

const picksElements = (assignment: Assignment): boolean =>
  ownSubscripts(assignment).some((subscript) => isIndex(subscript) || (subscript.from ?? subscript.to) !== undefined)

const mixesKinds = (assignment: Assignment): boolean =>
  assignment.items.length > 1 &&
  areMixed(listLiterals(assignment).filter((literal) => !isBareWord(literal)).map(({ kind }) => kind))

/** Two or more values after a single index. */
interface IndexedList {
  readonly assignment: Assignment
  /** The parts before the last, as text. */
  readonly owner: string
  readonly index: number
}

const listCounts = ({ assignment }: IndexedList): string => assignment.items.map(({ count }) => count).join()

const spellsOut = ({ assignment }: IndexedList): boolean => listLiterals(assignment).length === countValues(assignment)

/** The rows of a table are written alike, or have consecutive indices and spell out each value. */
const lookLikeRows = (a: IndexedList, b: IndexedList): boolean =>
  listCounts(a) === listCounts(b) || (b.index === a.index + 1 && spellsOut(a) && spellsOut(b))

const runsInto = (a: IndexedList, b: IndexedList): boolean =>
  a.owner === b.owner && a.index < b.index && b.index < a.index + countValues(a.assignment)

/** Finds a list that looks like a row of a table, and that the row before it would run into in an array. */
const findOverlap = (assignments: ReadonlyArray<Assignment>): Assignment | undefined => {
  const lists: Array<IndexedList> = []
  for (const assignment of assignments) {
    const [index, second] = ownSubscripts(assignment)
    if (typeof index !== "number" || second !== undefined) return undefined
    if (countValues(assignment) === 1) continue
    lists.push({ assignment, owner: JSON.stringify(assignment.parts.slice(0, -1)), index })
  }
  lists.sort((a, b) => a.owner.localeCompare(b.owner) || a.index - b.index)
  return lists.find((list, at) => at > 0 && runsInto(lists[at - 1], list) && lookLikeRows(lists[at - 1], list))
    ?.assignment
}

const showsRecords = (path: string, assignments: ReadonlyArray<Assignment>, text: string): boolean => {
  if (assignments.some(mixesKinds)) return true
  const overlap = findOverlap(assignments)
  if (overlap === undefined) return false
  // Tables of names and units are common, and lists of text that overwrite each other are not.
  if (listLiterals(overlap)[0]?.kind === "text") return true
  const reason = `each list of ${path} may be a record, or may run on and overwrite the next. ` +
    `Set records: { "${path}": true } for records, or false for an array`
  throw faultAt(text, overlap.start, reason)
}

/** `holdsRecords` is given where it is known. Throws `UnreadableContent` if both readings fit. */
export const chooseLayout = (
  path: string,
  assignments: ReadonlyArray<Assignment>,
  holdsRecords: boolean | undefined,
  text: string
): Layout => {
  if (!(holdsRecords ?? showsRecords(path, assignments, text))) return "plain"
  return assignments.some(picksElements) ? "records" : "record"
}

/** How the assignments that set a derived type whole stand to those that name its components. */
export interface Overrides {
  /** The paths that are set whole and have components. */
  readonly wholes: ReadonlySet<string>
  /** By path, an assignment of the other sort that may override one of its values. */
  readonly rivals: ReadonlyMap<string, Assignment>
}

const ANY_RECORD = "any"

/** The indices of the one record that the parts name, or `ANY_RECORD`. */
const identifyRecord = (parts: ReadonlyArray<Part>, ranks: ReadonlyArray<number>): string => {
  const isSingle = parts.every(({ subscripts }, at) => subscripts.filter(isIndex).length === ranks[at])
  return isSingle ? parts.flatMap(({ subscripts }) => subscripts.filter(isIndex)).join() : ANY_RECORD
}

/** The file does not say which position a component has, so only the later of the two sorts can be trusted. */
export const findOverrides = (
  byPath: ReadonlyMap<string, ReadonlyArray<Assignment>>,
  rankOf: (path: string) => number
): Overrides => {
  const rivals = new Map<string, Assignment>()
  const lastSetters = new Map<string, Map<string, Assignment>>()
  const identify = (parts: ReadonlyArray<Part>): string => identifyRecord(parts, listPrefixes(parts).map(rankOf))
  const findLastSetters = (whole: string, record: string): Array<Assignment> => {
    const all = byPath.get(whole)!
    if (!lastSetters.has(whole)) lastSetters.set(whole, new Map(all.map((one) => [identify(one.parts), one])))
    if (record === ANY_RECORD) return all.slice(-1)
    return [record, ANY_RECORD].flatMap((key) => lastSetters.get(whole)!.get(key) ?? [])
  }
  for (const [path, assignments] of byPath) {
    for (const component of assignments) {
      for (let depth = 1; depth < component.parts.length; depth++) {
        const parts = component.parts.slice(0, depth)
        const whole = pathOf(parts)
        if (!byPath.has(whole)) continue
        for (const setter of findLastSetters(whole, identify(parts))) {
          rivals.set(whole, component)
          if (setter.start > component.start) rivals.set(path, setter)
        }
      }
    }
  }
  return { wholes: new Set(lastSetters.keys()), rivals }
}
