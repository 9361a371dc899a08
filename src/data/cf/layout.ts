import { isText } from "../array/dtype.ts"
import type { Dataset, Variable } from "../dataset/Dataset.ts"
import { textIn } from "./attributes.ts"
import { linkedNames, renameLinks, wordsIn } from "./links.ts"

// Which variables of a dataset are fields, and which belong to each. It looks at no values.

/** A variable as CF sees it. */
export interface Entry extends Variable {
  /** Its characters form strings along a last dimension, which `dims` and `shape` leave out. */
  readonly isJoined: boolean
}

/** The names of a field's other variables. */
export interface Members {
  readonly coordinates: ReadonlyArray<string>
  readonly related: ReadonlyArray<string>
}

export interface Layout {
  readonly entries: ReadonlyMap<string, Entry>
  /** The variables that belong to no other. */
  readonly fields: () => Array<string>
  readonly membersOf: (name: string) => Members
  readonly boundsOf: (name: string) => { readonly name: string; readonly climatology: boolean } | undefined
}

/** A name in an attribute is a path from the root, or is looked for from the variable's group upwards. */
const resolve = (variables: Dataset["variables"], from: string) => (name: string): string => {
  const groups = name.startsWith("/") ? [] : from.split("/").slice(0, -1)
  const steps = name.split("/").filter((step) => step !== "" && step !== "." && step !== "..")
  for (let depth = groups.length - (name.match(/\.\.\//g)?.length ?? 0); depth >= 0; depth--) {
    const path = [...groups.slice(0, depth), ...steps].join("/")
    if (Object.hasOwn(variables, path)) return path
  }
  return name
}

const entriesOf = ({ variables }: Dataset): Map<string, Entry> => {
  const axes = new Set(Object.values(variables).flatMap(({ dims, dtype }) => dtype === "char" ? [] : dims))
  return new Map(
    Object.entries(variables).map(([name, variable]): [string, Entry] => {
      const { dims, dtype, shape } = variable
      const attributes = renameLinks(variable.attributes, resolve(variables, name))
      const isJoined = dtype === "char" && (dims.length > 1 || dims.length === 1 && !axes.has(dims[0]))
      const joined = isJoined ? { dtype: "string" as const, dims: dims.slice(0, -1), shape: shape.slice(0, -1) } : {}
      return [name, { ...variable, ...joined, attributes, isJoined }]
    })
  )
}

/** Many files have positions, times or station names that no `coordinates` attribute names. */
const looksLikeCoordinate = (name: string, { attributes, dims, dtype }: Entry, hasAxis: boolean): boolean => {
  const units = textIn(attributes, "units") ?? ""
  if (dims.length === 0 || dims.length > 2) return false
  if (Object.hasOwn(attributes, "cf_role") || /^degrees?_?(n|e|north|east)$/i.test(units)) return true
  if (dims.length > 1) return false
  return isText(dtype) ? /(^|_|\/)(name|id)s?$/i.test(name) : !hasAxis && /^\w+ since /i.test(units)
}

export const layoutOf = (dataset: Dataset): Layout => {
  const entries = entriesOf(dataset)
  const isAxis = (name: string): boolean => entries.get(name)?.dims.length === 1 && entries.get(name)!.dims[0] === name

  const boundsOf: Layout["boundsOf"] = (name) => {
    const { attributes, dims } = entries.get(name)!
    for (const attribute of ["climatology", "bounds"]) {
      const named = textIn(attributes, attribute) ?? ""
      const bounds = entries.get(named)
      if (bounds?.dims.length === dims.length + 1 && dims.every((dim, axis) => dim === bounds.dims[axis])) {
        return { name: named, climatology: attribute === "climatology" }
      }
    }
    return undefined
  }
  const allBounds = new Set([...entries.keys()].flatMap((name) => boundsOf(name)?.name ?? []))
  const namedAsCoordinates = new Set(
    [...entries.values()].flatMap(({ attributes }) => wordsIn(attributes, "coordinates"))
  )
  const unnamed = [...entries].filter(([name, entry]) =>
    !isAxis(name) && !allBounds.has(name) && !namedAsCoordinates.has(name) &&
    looksLikeCoordinate(name, entry, isAxis(entry.dims[0]))
  ).map(([name]) => name)

  const membersOf = (name: string): Members => {
    const { attributes, dims } = entries.get(name)!
    const fits = (other: string): boolean =>
      other !== name && entries.get(other)?.dims.every((dim) => dims.includes(dim)) === true
    const named = wordsIn(attributes, "coordinates")
    // A field that names its coordinates has no other positions, but may have names that it does not mention.
    const adopted = unnamed.filter((other) => named.length === 0 || isText(entries.get(other)!.dtype))
    const coordinates = new Set([...dims.filter(isAxis), ...named, ...adopted].filter(fits))
    const bounds = [...coordinates].flatMap((coordinate) => boundsOf(coordinate)?.name ?? [])
    const members = new Set([name, ...coordinates, ...bounds])
    const related: Array<string> = []
    for (const member of members) {
      for (const linked of linkedNames(entries.get(member)!.attributes)) {
        if (members.has(linked) || !entries.has(linked)) continue
        members.add(linked)
        related.push(linked)
      }
    }
    return { coordinates: [...coordinates], related }
  }

  const fields = (): Array<string> => {
    const candidates = [...entries.keys()].filter((name) => !isAxis(name) && !allBounds.has(name))
    const ownedBy = new Map(candidates.map((name) => {
      const { coordinates, related } = membersOf(name)
      return [name, new Set([...coordinates, ...related])]
    }))
    // Of two variables that name each other, both are fields, unless they are the positions of a third.
    const owned = new Set(
      [...ownedBy].flatMap(([name, members]) => [...members].filter((member) => !ownedBy.get(member)?.has(name)))
    )
    return candidates.filter((name) => !owned.has(name))
  }
  return { entries, fields, membersOf, boundsOf }
}
