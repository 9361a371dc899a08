import { refuse, UnknownName } from "../../core/errors/errors.ts"
import { nearestName } from "../../core/errors/nearestName.ts"
import { isIndex, parseDesignator, type Part, pathOf } from "./designator.ts"
import type { Document, LabelledGroup } from "./document.ts"
import type { Bounds } from "./placement.ts"
import { groupBy, makeResolver, type Resolver, type Variable } from "./variables.ts"

/** A user's name, such as `Layer(2).roots%share(3)`, taken apart. */
export interface Address {
  /** In the user's letter case. */
  readonly group: string | undefined
  readonly number: number | undefined
  /** What follows the group, in the user's letter case. */
  readonly designator: string
  readonly parts: ReadonlyArray<Part>
}

/** What a user's name leads to. */
export interface Target {
  readonly variable: Variable
  readonly parts: ReadonlyArray<Part>
}

export interface Lookup {
  /** The address of a well-formed name that the file lacks. */
  readonly findMissing: (name: string) => Address | undefined
  /** Throws `UnknownName`, `InvalidInput` or `UnreadableContent`. */
  readonly find: (name: string) => Target
}

interface Entry {
  readonly group: LabelledGroup
  readonly path: string
  readonly resolve: Resolver["resolve"]
}

const ADDRESS = /^(?:([a-z][\w-]*)(?:\((\d+)\))?\.)?([^.]+)$/i
const MAX_CHOICES = 5
const HOW_TO_NAME = "Write a name as group.name, group.name(2) or group.name%component."
const HOW_TO_ADD = "If the name is right, set add: true to add it to the file."

const parseAddress = (name: string): Address | undefined => {
  const [, group, number, designator = ""]: Array<string | undefined> = ADDRESS.exec(name.trim()) ?? []
  const parts = parseDesignator(designator)
  return parts && { group, number: number === undefined ? undefined : Number(number), designator, parts }
}

/** Whether an address may mean this group. */
export const fitsGroup = (address: Address, { name, number }: Pick<LabelledGroup, "name" | "number">): boolean =>
  (address.group?.toLowerCase() ?? name) === name && (address.number ?? number) === number

/** Some of the names that a user may have meant, for a message. */
export const listChoices = (names: ReadonlyArray<string>): string =>
  names.slice(0, MAX_CHOICES).map((name) => `"${name}"`).join(" or ")

const fullName = ({ group, path }: Entry): string => `${group.label}.${path}`

/** Looks up a user's names. `where` names the content in errors. */
export const makeLookup = ({ groups, source }: Document, where: string, purpose: "read" | "patch"): Lookup => {
  const entries = groups.flatMap((group) => {
    const { paths, resolve } = makeResolver(group.assignments, source)
    return paths.map((path): Entry => ({ group, path, resolve }))
  })
  const byPath = groupBy(entries, ({ path }) => path)
  // Only a path that several groups have is worth an index by group.
  const shared = [...byPath.values()].filter((same) => same.length > 1).flat()
  const byGroupAndPath = groupBy(shared, ({ group, path }) => `${group.name}.${path}`)
  const match = (address: Address): Array<Entry> => {
    const path = pathOf(address.parts)
    const inGroup = address.group === undefined
      ? undefined
      : byGroupAndPath.get(`${address.group.toLowerCase()}.${path}`)
    return (inGroup ?? byPath.get(path) ?? []).filter(({ group }) => fitsGroup(address, group))
  }

  const refuseName = (name: string, hint: string | undefined): never => {
    const nearest = nearestName(name, name.includes(".") ? entries.map(fullName) : byPath.keys())
    throw new UnknownName({ unknown: name, nearest, where, hint })
  }
  const find = (name: string): Target => {
    const address = parseAddress(name) ?? refuseName(name, HOW_TO_NAME)
    const found = match(address)
    if (found.length === 0) refuseName(name, purpose === "patch" ? HOW_TO_ADD : undefined)
    if (found.length > 1) {
      refuse(`"${name}" is in ${found.length} groups of ${where}. Write ${listChoices(found.map(fullName))}.`)
    }
    const { parts } = address
    // A patch can set `a(2,1)` after `a = 1, 2, 3, 4` without knowing the shape. A reader would have to know it.
    const rank = purpose === "patch" ? parts.at(-1)!.subscripts.length : undefined
    return { variable: found[0].resolve(found[0].path, rank), parts }
  }
  const findMissing = (name: string): Address | undefined => {
    const address = parseAddress(name)
    return address !== undefined && match(address).length === 0 ? address : undefined
  }
  return { find, findMissing }
}

/** The bounds to read a target's subscripts against. Throws `InvalidInput`. */
export const boundsFor = (name: string, { parts, variable }: Target, isList: boolean): Bounds => {
  const indexCount = parts.flatMap((part) => part.subscripts).filter(isIndex).length
  const givesListToScalar = isList && variable.bounds.flat().length === indexCount
  return variable.bounds.map((bounds, at) => {
    const { subscripts, substring } = parts[at]
    const { length } = subscripts
    const isLast = at === parts.length - 1
    if (substring) refuse(`"${name}" is a part of a string. Name the whole. The fields of a record are f(1,2).`)
    // `x = 1` may be the start of a list.
    if (isLast && bounds.length === 0 && (length === 1 || (length === 0 && givesListToScalar))) return [1]
    if (length === 0 || length === bounds.length) return bounds
    if (isLast && variable.layout === "records") {
      if (length === bounds.length - 1 && subscripts.every(isIndex)) return bounds
      return refuse(`"${name}" is an array of records. Name one record, as in f(1), or one field, as in f(1,2).`)
    }
    return refuse(
      `"${name}" has ${length} indices, but the file or another name shows ${bounds.length}. Count along a plain ` +
        "list with one index, or give the declared extents as shape: { m: [2, 3] }."
    )
  })
}
