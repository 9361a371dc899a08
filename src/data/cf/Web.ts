import type { Attributes } from "../dataset/Dataset.ts"
import { wordsIn } from "./links.ts"
import { namesIn } from "./references.ts"

/** As much of a variable as tells which others it needs. */
export interface Linked {
  readonly dims: ReadonlyArray<string>
  readonly attributes: Attributes
  readonly bounds?: Linked | undefined
}

/** Whether this is the coordinate variable of a dimension. */
export const isAxis = (name: string | undefined, { dims }: Linked): boolean => dims.length === 1 && dims[0] === name

/** Whether a dimension has its coordinate variable among these. */
export const hasAxis = (variables: ReadonlyMap<string, Linked>, dim: string): boolean =>
  variables.has(dim) && isAxis(dim, variables.get(dim)!)

/**
 * The dimension that a variable explains, and those of the places that its elements belong to: for the list of a
 * gathered dimension, and for the counts or the index of a ragged one.
 */
const compressionOf = ({ attributes, dims }: Linked): { dim: string; outer: Array<string> } | undefined => {
  if (dims.length !== 1) return undefined
  const [sample] = wordsIn(attributes, "sample_dimension")
  if (sample !== undefined) return { dim: sample, outer: [dims[0]] }
  const outer = [...wordsIn(attributes, "compress"), ...wordsIn(attributes, "instance_dimension")]
  return outer.length === 0 ? undefined : { dim: dims[0], outer }
}

/** Adds an item to the list of a key. */
export const addTo = <A>(lists: Map<string, Array<A>>, key: string, item: A): void => {
  if (lists.has(key)) lists.get(key)!.push(item)
  else lists.set(key, [item])
}

/** Which variables need which: by the names in attributes, and by their dimensions. It looks at no values. */
export class Web {
  private readonly variables: ReadonlyMap<string, Linked>
  /** By dimension. Nothing names these variables: they name the dimension, or lie along it. */
  private readonly compressors = new Map<string, Array<string>>()
  /** The geometries, by the variables of their nodes. */
  private readonly geometries = new Map<string, Array<string>>()

  constructor(variables: ReadonlyMap<string, Linked>) {
    this.variables = variables
    for (const [name, variable] of variables) {
      const compression = compressionOf(variable)
      if (compression !== undefined) addTo(this.compressors, compression.dim, name)
      if (!Object.hasOwn(variable.attributes, "geometry_type")) continue
      for (const nodes of wordsIn(variable.attributes, "node_coordinates")) addTo(this.geometries, nodes, name)
    }
  }

  /** The lists, counts and indexes that explain a dimension. */
  compressorsOf(dim: string): ReadonlyArray<string> {
    return this.compressors.get(dim) ?? []
  }

  /** These dimensions, and those that they were gathered from or whose samples they hold. */
  reach(dims: ReadonlyArray<string>): Set<string> {
    const reached = new Set(dims)
    for (const dim of reached) {
      for (const name of this.compressorsOf(dim)) {
        for (const outer of compressionOf(this.variables.get(name)!)!.outer) reached.add(outer)
      }
    }
    return reached
  }

  /** All that is needed by `field` and by the `members` that it is known to have, with these but without `name`. */
  follow(name: string | undefined, field: Linked, members: ReadonlyArray<string>): Set<string> {
    const found = new Set<string>()
    const add = (other: string): unknown => other !== name && this.variables.has(other) && found.add(other)
    members.forEach(add)
    this.needsOf(field).forEach(add)
    for (const member of found) this.needsOf(this.variables.get(member)!).forEach(add)
    return found
  }

  private needsOf({ attributes, bounds, dims }: Linked): Array<string> {
    const allDims = [...dims, ...namesIn(attributes, "dimension")]
    return [
      ...namesIn(attributes, "variable"),
      ...wordsIn(attributes, "nodes").flatMap((nodes) => this.geometries.get(nodes) ?? []),
      ...allDims.filter((dim) => hasAxis(this.variables, dim)),
      ...allDims.flatMap((dim) => this.compressorsOf(dim)),
      ...bounds === undefined ? [] : this.needsOf(bounds)
    ]
  }
}
