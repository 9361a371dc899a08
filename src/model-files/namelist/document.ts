import { refuse, unreadable } from "../../core/errors/errors.ts"
import { MAX_RANK } from "./designator.ts"
import { faultAt, type Group, MAX_VALUES, NOT_CLOSED, parseGroups, skipBlanks } from "./syntax.ts"
import type { NamelistOptions } from "./types.ts"
import { groupBy, type NamelistText } from "./variables.ts"

export interface LabelledGroup extends Group {
  /** Which group of that name it is, from 1. */
  readonly number: number
  /** The name, and the number if the name is repeated. */
  readonly label: string
}

export interface Document {
  readonly source: NamelistText
  readonly groups: ReadonlyArray<LabelledGroup>
  /** Openings that hold nothing and are never closed. They count as no group. */
  readonly strays: ReadonlyArray<Group>
}

const isShape = (extents: unknown): boolean =>
  Array.isArray(extents) && extents.length > 0 && extents.length <= MAX_RANK &&
  extents.every((extent) => Number.isSafeInteger(extent) && extent > 0)

const checkOptions = ({ decimal, records, shape, startIndex }: NamelistOptions): void => {
  if (![undefined, ".", ","].includes(decimal)) refuse(`decimal must be "." or ",", not "${decimal}".`)
  if (!Object.values(startIndex ?? {}).every(Number.isSafeInteger)) {
    refuse("startIndex must give an integer for each name.")
  }
  if (typeof (shape ?? {}) !== "object" || !Object.values(shape ?? {}).every(isShape)) {
    refuse("shape must give a list of extents for each name, as in { m: [2, 3] }.")
  }
  if (typeof (records ?? {}) !== "object" || Object.values(records ?? {}).some((is) => typeof is !== "boolean")) {
    refuse("records must give true or false for each name, as in { p: true }.")
  }
}

const keyByLowerCase = <A>(record: Readonly<Record<string, A>> | undefined): Map<string, A> =>
  new Map(Object.entries(record ?? {}).map(([name, value]) => [name.toLowerCase(), value]))

const labelGroups = (groups: ReadonlyArray<Group>): Array<LabelledGroup> =>
  [...groupBy(groups, (group) => group.name)].flatMap(([name, same]) =>
    same.map((group, at) => ({ ...group, number: at + 1, label: same.length > 1 ? `${name}(${at + 1})` : name }))
  )

/** With `mayBeBlank`, a text of nothing but comments is a namelist too. Throws `UnreadableContent` or `InvalidInput`. */
export const parseDocument = (text: string, options: NamelistOptions, mayBeBlank = false): Document => {
  checkOptions(options)
  const all = parseGroups(text, options.decimal)
  const groups = labelGroups(all.filter(({ closing }) => closing !== ""))
  const strays = all.filter(({ closing }) => closing === "")
  if (groups.length === 0 && strays.length > 0) throw faultAt(text, strays[0].start, NOT_CLOSED)
  if (groups.length === 0 && !(mayBeBlank && skipBlanks(text, 0) === text.length)) {
    unreadable("there is no namelist group, which starts with &name and ends with /")
  }
  const startIndices = keyByLowerCase(options.startIndex)
  const holdsRecords = keyByLowerCase(options.records)
  const shapes = keyByLowerCase(options.shape)
  return { source: { text, options, startIndices, shapes, holdsRecords, room: MAX_VALUES }, groups, strays }
}
