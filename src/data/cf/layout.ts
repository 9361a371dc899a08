import { without } from "../../core/records.ts"
import { isText } from "../array/dtype.ts"
import type { Variable } from "../dataset/Dataset.ts"
import { textIn } from "./attributes.ts"
import { wordsIn } from "./links.ts"
import { hasTarget, namesIn, type Namespace, renameReferences, resolve } from "./references.ts"
import { addTo, hasAxis, Web } from "./Web.ts"

// Which variables of a dataset are fields, and which belong to each. It looks at no values.

/** A variable as CF sees it. Its attributes name others by their paths. */
export interface Entry extends Variable {
  /** Its characters form strings along a last dimension, which `dims` and `shape` leave out. */
  readonly isJoined: boolean
  readonly bounds?: Entry & { readonly name: string; readonly climatology: boolean } | undefined
}

/** The names of a field's other variables, as `GridParts` describes them. */
export interface Members {
  readonly coordinates: ReadonlyArray<string>
  readonly related: ReadonlyArray<string>
  readonly outerCoordinates: ReadonlyArray<string>
}

export interface Layout {
  readonly entries: ReadonlyMap<string, Entry>
  readonly lengths: ReadonlyMap<string, number>
  /** The variables that belong to no other. */
  readonly fields: () => Array<string>
  readonly membersOf: (name: string) => Members
}

/** The lengths of the dimensions that these variables have. */
const lengthsIn = (variables: Iterable<Variable>): Map<string, number> =>
  new Map([...variables].flatMap(({ dims, shape }) => dims.map((dim, axis) => [dim, shape[axis]] as const)))

const mapValues = <A, B>(map: ReadonlyMap<string, A>, change: (value: A, name: string) => B): Map<string, B> =>
  new Map(Array.from(map, ([name, value]) => [name, change(value, name)]))

const joinCharacters = (variables: ReadonlyMap<string, Variable>): Map<string, Entry> => {
  const axes = new Set([...variables.values()].flatMap(({ dims, dtype }) => dtype === "char" ? [] : dims))
  return mapValues(variables, (variable): Entry => {
    const { dims, dtype, shape } = variable
    const isJoined = dtype === "char" && (dims.length > 1 || dims.length === 1 && !axes.has(dims[0]))
    return isJoined
      ? { ...variable, isJoined, dtype: "string", dims: dims.slice(0, -1), shape: shape.slice(0, -1) }
      : { ...variable, isJoined }
  })
}

/** A coordinate that is not there is forgotten. Other names stay, as they may be those of another file. */
const resolveNames = (namespace: Namespace, entry: Entry, name: string): Entry => ({
  ...entry,
  attributes: renameReferences(entry.attributes, (reference) => {
    const path = resolve(namespace, name, reference)
    return reference.attribute !== "coordinates" || hasTarget(namespace, path, reference.role) ? path : undefined
  })
})

const findBounds = (entries: ReadonlyMap<string, Entry>, { attributes, dims }: Entry): Entry["bounds"] => {
  for (const attribute of ["climatology", "bounds"]) {
    const name = textIn(attributes, attribute) ?? ""
    const bounds = entries.get(name)
    if (bounds?.dims.length === dims.length + 1 && dims.every((dim, axis) => dim === bounds.dims[axis])) {
      return { ...bounds, name, climatology: attribute === "climatology" }
    }
  }
  return undefined
}

const entriesOf = (variables: ReadonlyMap<string, Variable>, lengths: Layout["lengths"]): Map<string, Entry> => {
  const joined = joinCharacters(variables)
  const resolved = mapValues(joined, (entry, name) => resolveNames({ variables: joined, lengths }, entry, name))
  return mapValues(resolved, (entry) => ({ ...entry, bounds: findBounds(resolved, entry) }))
}

/** Many files have positions, times or station names that no `coordinates` attribute names. */
const looksLikeCoordinate = (name: string, { attributes, dims, dtype }: Entry, isAlongAxis: boolean): boolean => {
  const units = textIn(attributes, "units") ?? ""
  if (dims.length === 0 || dims.length > 2) return false
  if (Object.hasOwn(attributes, "cf_role") || /^degrees?_?(n|e|north|east)$/i.test(units)) return true
  if (dims.length > 1) return false
  return isText(dtype) ? /(^|_|\/)(name|id)s?$/i.test(name) : !isAlongAxis && /^\w+ since /i.test(units)
}

/** Makes the function that gives those of the `candidates` that look like coordinates and start with some dimensions. */
const unnamedFinder = (
  entries: ReadonlyMap<string, Entry>,
  candidates: ReadonlyArray<string>
): (dims: Iterable<string>) => Array<string> => {
  const named = new Set([...entries.values()].flatMap(({ attributes }) => wordsIn(attributes, "coordinates")))
  const byFirstDim = new Map<string, Array<number>>()
  candidates.forEach((name, at) => {
    const entry = entries.get(name)!
    const [dim] = entry.dims
    if (!named.has(name) && looksLikeCoordinate(name, entry, hasAxis(entries, dim))) addTo(byFirstDim, dim, at)
  })
  return (dims) =>
    [...dims].flatMap((dim) => byFirstDim.get(dim) ?? []).sort((a, b) => a - b).map((at) => candidates[at])
}

/** Those that belong to no other, and then likewise among whatever these leave over, so that no variable is lost. */
const chooseFields = (candidates: ReadonlyArray<string>, membersOf: Layout["membersOf"]): Array<string> => {
  const ownedBy = new Map(candidates.map((name) => {
    const { coordinates, related } = membersOf(name)
    return [name, new Set([...coordinates, ...related])]
  }))
  const fields = new Set<string>()
  for (let rest = candidates; rest.length > 0;) {
    // Of two variables that name each other, both are fields, unless they are the positions of a third.
    const owned = new Set(rest.flatMap((name) => [...ownedBy.get(name)!].filter((own) => !ownedBy.get(own)?.has(name))))
    const free = rest.filter((name) => !owned.has(name))
    const chosen = free.length > 0 ? free : rest
    for (const name of chosen) fields.add(name)
    const covered = new Set(chosen.flatMap((name) => [name, ...ownedBy.get(name)!]))
    rest = rest.filter((name) => !covered.has(name))
  }
  return candidates.filter((name) => fields.has(name))
}

/** `lengths` has the dimensions of a file, some of which no variable may have. */
export const layoutOf = (
  variables: ReadonlyMap<string, Variable>,
  lengths: Layout["lengths"] = lengthsIn(variables.values())
): Layout => {
  const entries = entriesOf(variables, lengths)
  const web = new Web(entries)
  const isAxis = (name: string): boolean => hasAxis(entries, name)
  const allBounds = new Set([...entries.values()].flatMap(({ bounds }) => bounds?.name ?? []))
  const candidates = [...entries.keys()].filter((name) => !isAxis(name) && !allBounds.has(name))
  const findUnnamed = unnamedFinder(entries, candidates)

  const findMembers = (name: string): Members => {
    const field = entries.get(name)!
    const liesAlong = (dims: ReadonlySet<string>) => (other: string): boolean =>
      other !== name && entries.get(other)!.dims.every((dim) => dims.has(dim))
    const reached = web.reach([...field.dims, ...namesIn(field.attributes, "dimension")])
    const isInner = liesAlong(new Set(field.dims))

    const named = wordsIn(field.attributes, "coordinates")
    // A field that names its coordinates has no other positions, but may have names that it does not mention.
    const adopted = findUnnamed(reached).filter((other) => {
      const { attributes, dtype } = entries.get(other)!
      return named.length === 0 || isText(dtype) || Object.hasOwn(attributes, "cf_role") && !isInner(other)
    })
    const all = [...new Set([...field.dims.filter(isAxis), ...named, ...adopted])].filter((other) => other !== name)
    const coordinates = all.filter(isInner)
    // A geometry or a mesh has no dimensions, and names the coordinates of its parts.
    const reachable = Object.hasOwn(field.attributes, "node_coordinates") ? all : all.filter(liesAlong(reached))

    const root = { ...field, attributes: without(field.attributes, ["coordinates"]) }
    const members = [...web.follow(name, root, reachable)]
    const outerCoordinates = all.filter((other) => !isInner(other) && members.includes(other))
    const placed = new Set([...coordinates, ...[name, ...members].map((member) => entries.get(member)!.bounds?.name)])
    return { coordinates, outerCoordinates, related: members.filter((member) => !placed.has(member)) }
  }

  const found = new Map<string, Members>()
  const membersOf = (name: string): Members => found.get(name) ?? found.set(name, findMembers(name)).get(name)!
  return { entries, lengths, membersOf, fields: () => chooseFields(candidates, membersOf) }
}
