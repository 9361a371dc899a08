import { toRecord } from "../../parameters/labels.ts"
import type { ParameterDetails } from "../../parameters/Parameter.ts"
import type { Space } from "../../parameters/space.ts"
import type { EntryOf } from "./types.ts"

/** Turns lists with an entry for each parameter into a record for each. `rows` says which entry, if not its own. */
export const arrangeByName = <Name extends string, Lists extends Record<string, ReadonlyArray<unknown>>>(
  names: ReadonlyArray<Name>,
  lists: Lists,
  rows?: ReadonlyArray<number>
): Record<Name, EntryOf<Lists>> => {
  const keys = Object.keys(lists)
  const entries = names.map((_, index) => toRecord(keys, keys.map((key) => lists[key][rows?.[index] ?? index])))
  return toRecord(names, entries as Array<EntryOf<Lists>>)
}

/** `arrangeByName`, with the unit and the group of each parameter that has one. */
export const describeParameters = <Name extends string, Lists extends Record<string, ReadonlyArray<unknown>>>(
  { definitions, names }: Space<Name>,
  lists: Lists
): Record<Name, EntryOf<Lists> & ParameterDetails> => {
  const byName = arrangeByName(names, lists)
  const entries = definitions.map(({ group, unit }, index) => ({
    ...byName[names[index]],
    ...unit !== undefined && { unit },
    ...group !== undefined && { group }
  }))
  return toRecord(names, entries)
}

const MOST_LISTED = 20

/** Names for a sentence. */
export const joinNames = (names: ReadonlyArray<string>): string =>
  names.slice(0, MOST_LISTED).join(", ") + (names.length > MOST_LISTED ? ` and ${names.length - MOST_LISTED} more` : "")
