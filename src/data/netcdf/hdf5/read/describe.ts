import type { Group, Storage, Variable } from "../../schema.ts"
import { NONE } from "./Cursor.ts"
import { type Dataset, FilterId } from "./dataset.ts"
import type { DatasetNode, GroupNode } from "./objects.ts"

interface Axis {
  readonly name: string
  readonly id: number
  /** The path of its group, with a slash at each end. */
  readonly folder: string
  readonly unlimited: boolean
  size: number
}

const storageOf = ({ fill, filters, isNull, layout, type }: Dataset): Storage => {
  const filter = (id: number): number | undefined => filters.find((filter) => filter.id === id)?.parameter
  const deflate = filter(FilterId.deflate)
  return {
    ...layout.kind === "chunked" && { chunks: layout.chunks },
    ...deflate !== undefined && deflate > 0 && { deflate },
    ...filter(FilterId.shuffle) !== undefined && { shuffle: true },
    ...filter(FilterId.fletcher32) !== undefined && { fletcher32: true },
    ...type.bigEndian && { bigEndian: true },
    ...fill === undefined && /^u?int8$/.test(type.dtype) && { noFill: true },
    ...isNull && { noValue: true }
  }
}

/** HDF5's groups and datasets as the netCDF library sees them. */
export const describe = (root: GroupNode): Group => {
  const declared = new Map<GroupNode, Map<string, Axis>>()
  const ofScale = new Map<DatasetNode, Axis>()
  const byAddress = new Map<number | undefined, Axis>()
  const byId = new Map<number | undefined, Axis>()
  const axesOf = new Map<DatasetNode, ReadonlyArray<Axis>>()
  let nextId = 0

  const declare = (group: GroupNode, folder: string): void => {
    const own = new Map<string, Axis>()
    declared.set(group, own)
    for (const node of group.datasets.filter(({ isScale }) => isScale)) {
      const unlimited = node.space.limits[0] === NONE
      const id = node.dimensionId ?? nextId
      const axis = { name: node.name, id, folder, unlimited, size: unlimited ? 0 : node.space.shape[0] }
      nextId = Math.max(nextId, id + 1)
      own.set(node.name, axis)
      ofScale.set(node, axis)
      if (!byAddress.has(node.address)) byAddress.set(node.address, axis)
      if (!byId.has(id)) byId.set(id, axis)
    }
    for (const [name, child] of group.groups) declare(child, `${folder}${name}/`)
  }

  // Inner groups come first, as that is how netCDF numbers the dimensions that it makes up.
  const attach = (group: GroupNode, folder: string): void => {
    for (const [name, child] of group.groups) attach(child, `${folder}${name}/`)
    const own = declared.get(group)!
    for (const node of group.datasets.filter(({ isVariable }) => isVariable)) {
      const axes: Array<Axis> = []
      for (const [at, size] of node.space.shape.entries()) {
        const unlimited = node.space.limits[at] === NONE
        const named = [
          at === 0 ? ofScale.get(node) : undefined,
          byAddress.get(node.scales[at]),
          byId.get(node.dimensionIds[at])
        ]
        let axis = named.find((axis) => axis !== undefined && (axis.unlimited || axis.size === size)) ??
          [...own.values()].find((axis) => axis.size === size && axis.unlimited === unlimited && !axes.includes(axis))
        if (axis === undefined) {
          while (own.has(`phony_dim_${nextId}`)) nextId++
          axis = { name: `phony_dim_${nextId}`, id: nextId++, folder, unlimited, size }
          own.set(axis.name, axis)
        }
        axis.size = Math.max(axis.size, size)
        axes.push(axis)
      }
      axesOf.set(node, axes)
    }
  }

  const schemaOf = (group: GroupNode, above: ReadonlyArray<ReadonlyMap<string, Axis>>): Group => {
    const scopes = [declared.get(group)!, ...above]
    const nameOf = (axis: Axis): string =>
      scopes.find((scope) => scope.has(axis.name))?.get(axis.name) === axis ? axis.name : axis.folder + axis.name
    const variables = group.datasets.flatMap((node): Array<readonly [string, Variable]> => {
      if (node.content === undefined) return []
      const { attributes, dataset } = node.content
      const axes = axesOf.get(node)!
      const [dimensions, shape] = [axes.map(nameOf), axes.map(({ size }) => size)]
      const { dtype, members } = dataset.type
      const storage = storageOf(dataset)
      return [[node.name, { dtype, dimensions, shape, attributes, storage, ...members && { members } }]]
    })
    const dimensions = [...scopes[0].values()].sort((a, b) => a.id - b.id)
    return {
      dimensions: Object.fromEntries(dimensions.map(({ name, size, unlimited }) => [name, { size, unlimited }])),
      variables: Object.fromEntries(variables),
      attributes: group.attributes,
      groups: Object.fromEntries(Array.from(group.groups, ([name, child]) => [name, schemaOf(child, scopes)])),
      unsupported: Object.fromEntries(group.unsupported)
    }
  }

  declare(root, "/")
  attach(root, "/")
  return schemaOf(root, [])
}
