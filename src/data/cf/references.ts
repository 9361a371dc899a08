import { isText } from "../array/dtype.ts"
import type { Attributes, Variable } from "../dataset/Dataset.ts"
import { textIn } from "./attributes.ts"

// Every attribute by which CF (appendices A and K) names a variable or a dimension. All that reads, follows or renames
// such names goes by this one table.

/**
 * What a word names. An `axis` is a dimension or scalar coordinate, and a `label` a variable of text: `cell_methods`
 * has standard names in the same places. `bounds` are held with their variable.
 */
export type Role = "variable" | "bounds" | "dimension" | "axis" | "label"

/** A name in an attribute. */
export interface Reference {
  readonly attribute: string
  readonly name: string
  readonly role: Role
}

/** The role of a word, by whether it ends in a colon and by the word before it. */
type Syntax = (isKey: boolean, before: string) => Role | undefined

const variables: Syntax = () => "variable"
const terms: Syntax = (isKey) => isKey ? undefined : "variable"
const dimensions: Syntax = () => "dimension"

/** The parts of a mesh, from the simplest. */
export const LOCATIONS = ["node", "edge", "boundary", "face", "volume"]

/** The attributes of a mesh that tell, for each of its parts of one kind, which of another it has. */
export const CONNECTIVITIES = LOCATIONS.flatMap((from) =>
  LOCATIONS.map((to) => ({ attribute: `${from}_${to}_connectivity`, from, to }))
)

const SYNTAXES = new Map<string, Syntax>([
  ...Object.entries<Syntax>({
    aggregated_data: terms,
    aggregated_dimensions: dimensions,
    ancillary_variables: variables,
    bounds: () => "bounds",
    bounds_tie_points: variables,
    cell_measures: terms,
    cell_methods: (isKey, before) => isKey ? "axis" : before === "where" || before === "over" ? "label" : undefined,
    climatology: () => "bounds",
    compress: dimensions,
    coordinate_interpolation: variables,
    coordinates: variables,
    dimensions,
    formula_terms: terms,
    geometry: variables,
    grid_mapping: variables,
    instance_dimension: dimensions,
    interior_ring: variables,
    interpolation_parameters: terms,
    location_index_set: variables,
    mesh: variables,
    node_count: variables,
    nodes: variables,
    part_node_count: variables,
    quantization: variables,
    sample_dimension: dimensions,
    select: dimensions,
    tie_point_mapping: (isKey, before) => !isKey && before.endsWith(":") ? "variable" : "dimension",
    volume_shape_type: variables
  }),
  ...LOCATIONS.map((location) => [`${location}_coordinates`, variables] as const),
  ...LOCATIONS.map((location) => [`${location}_dimension`, dimensions] as const),
  ...CONNECTIVITIES.map(({ attribute }) => [attribute, variables] as const)
])

/** The attributes that can name something. */
export const REFERRING: ReadonlyArray<string> = [...SYNTAXES.keys()]

/** A remark in brackets, or a word with its colon. */
const WORD = /\([^()]*\)|([^\s:,(]+)(:?)/g

/** Stands in the place of a name that is to go. No netCDF name has it. */
const DROPPED = "\0"

/** Gives a reference its new name, or `undefined` to drop it. */
type Rename = (reference: Reference) => string | undefined

const renameIn = (attribute: string, text: string, syntax: Syntax, rename: Rename): string => {
  let before = ""
  const renamed = text.replace(WORD, (word, name: string | undefined, colon: string) => {
    const role = name === undefined ? undefined : syntax(colon === ":", before)
    before = word
    return role === undefined ? word : (rename({ attribute, name: name!, role }) ?? DROPPED) + colon
  })
  if (!renamed.includes(DROPPED)) return renamed
  const withoutKeys = syntax === terms ? renamed.replace(/[^\s:]+:\s*\0/g, "") : renamed
  return withoutKeys.replace(/\0:?/g, "").replace(/\s+/g, " ").trim()
}

/** The attributes after variables and dimensions got other names. One that names nothing any more is left out. */
export const renameReferences = (attributes: Attributes, rename: Rename): Attributes =>
  Object.fromEntries(
    Object.entries(attributes).flatMap(([attribute, value]) => {
      const syntax = SYNTAXES.get(attribute)
      const text = syntax && textIn(attributes, attribute)
      if (syntax === undefined || text === undefined) return [[attribute, value]]
      const renamed = renameIn(attribute, text, syntax, rename)
      return renamed === "" ? [] : [[attribute, renamed === text ? value : renamed]]
    })
  )

const known = new WeakMap<Attributes, ReadonlyArray<Reference>>()

/** All names in these attributes. */
export const referencesIn = (attributes: Attributes): ReadonlyArray<Reference> => {
  if (!known.has(attributes)) {
    const found: Array<Reference> = []
    renameReferences(attributes, (reference) => {
      found.push(reference)
      return reference.name
    })
    known.set(attributes, found)
  }
  return known.get(attributes)!
}

/** The names that have this role. */
export const namesIn = (attributes: Attributes, role: Role): Array<string> =>
  referencesIn(attributes).flatMap((reference) => reference.role === role ? reference.name : [])

/** What there is to name. */
export interface Namespace {
  readonly variables: ReadonlyMap<string, Variable>
  readonly lengths: ReadonlyMap<string, number>
}

/** Whether there is something of this name that can have this role. */
export const hasTarget = ({ lengths, variables }: Namespace, name: string, role: Role): boolean => {
  const variable = variables.get(name)
  if (role === "dimension") return lengths.has(name)
  if (role === "axis") return lengths.has(name) || variable?.dims.length === 0
  return variable !== undefined && (role !== "label" || isText(variable.dtype))
}

/** A name in an attribute of the variable `from` is a path from the root, or is looked for from its group upwards. */
export const resolve = (namespace: Namespace, from: string, { name, role }: Reference): string => {
  const groups = name.startsWith("/") ? [] : from.split("/").slice(0, -1)
  const steps = name.split("/").filter((step) => step !== "" && step !== "." && step !== "..")
  for (let depth = groups.length - (name.match(/\.\.\//g)?.length ?? 0); depth >= 0; depth--) {
    const path = [...groups.slice(0, depth), ...steps].join("/")
    if (hasTarget(namespace, path, role)) return path
  }
  return name
}
