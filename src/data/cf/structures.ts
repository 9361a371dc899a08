import { numbersIn } from "./attributes.ts"
import { wordsIn } from "./links.ts"
import { CONNECTIVITIES, LOCATIONS } from "./references.ts"
import type { Linked } from "./Web.ts"

// The variables whose values are positions along a dimension, or lengths of stretches of one: those of gathered and
// ragged dimensions, of geometries and of meshes. It looks at no values.

/** For each element of `rows`, how many consecutive elements of `target` it has. */
export interface Counts {
  readonly kind: "counts"
  readonly name: string
  readonly rows: string
  readonly target: string
  /** A station may have no samples, whereas a shape must have nodes. */
  readonly isRagged: boolean
}

/** For each element of `rows`, positions in `targets`, which count as one dimension with the last one fastest. */
export interface Indexes {
  readonly kind: "indexes"
  readonly name: string
  readonly rows: string
  readonly targets: ReadonlyArray<string>
  /** The number of the first position. */
  readonly start: number
  /** A face cannot do without its nodes, whereas it can without its neighbours. */
  readonly areNeeded: boolean
}

export type Structure = Counts | Indexes

type Variables = ReadonlyMap<string, Linked>

const ofCompression = (name: string, { attributes, dims }: Linked): Array<Structure> => {
  if (dims.length !== 1) return []
  const [target] = wordsIn(attributes, "sample_dimension")
  if (target !== undefined) return [{ kind: "counts", name, rows: dims[0], target, isRagged: true }]
  const targets = ["compress", "instance_dimension", "select"].flatMap((attribute) => wordsIn(attributes, attribute))
  return targets.length === 0 ? [] : [{ kind: "indexes", name, rows: dims[0], targets, start: 0, areNeeded: true }]
}

/** The geometry or the mesh that a variable describes by its attributes. */
const ofContainer = ({ attributes }: Linked, variables: Variables): Array<Structure> => {
  const nameIn = (attribute: string): string => wordsIn(attributes, attribute)[0]
  const firstDimOf = (attribute: string): string | undefined => variables.get(nameIn(attribute))?.dims[0]
  const nodes = firstDimOf("node_coordinates")
  if (nodes === undefined) return []
  const dimOf = (location: string): string | undefined =>
    location === "node" ? nodes : nameIn(`${location}_dimension`) ?? firstDimOf(`${location}_node_connectivity`)

  const counts = ["node_count", "part_node_count"].flatMap((attribute): Array<Counts> => {
    const rows = firstDimOf(attribute)
    return rows === undefined ? [] : [{ kind: "counts", name: nameIn(attribute), rows, target: nodes, isRagged: false }]
  })
  const indexes = CONNECTIVITIES.flatMap(({ attribute, from, to }): Array<Indexes> => {
    const name = nameIn(attribute)
    const variable = variables.get(name)
    if (variable === undefined || variable.dims.length === 0) return []
    const target = dimOf(to)
    const rows = variable.dims.find((dim) => dim === dimOf(from)) ?? variable.dims[0]
    const start = numbersIn(variable.attributes, "start_index")?.[0] ?? 0
    const areNeeded = LOCATIONS.indexOf(to) < LOCATIONS.indexOf(from)
    return target === undefined ? [] : [{ kind: "indexes", name, rows, targets: [target], start, areNeeded }]
  })
  return [...counts, ...indexes]
}

/** The structures among a field's other variables. */
export const structuresIn = (variables: Variables): Array<Structure> =>
  [...variables].flatMap(([name, variable]) => [...ofCompression(name, variable), ...ofContainer(variable, variables)])
