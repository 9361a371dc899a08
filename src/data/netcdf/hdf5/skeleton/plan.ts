import { refuse } from "../../../../core/errors/errors.ts"
import { sizeOf, typedArrays } from "../../../array/dtype.ts"
import type { Attributes, Group, NetcdfType, Variable } from "../../schema.ts"

/** A variable with the name of a dimension whose coordinate it is not has this before its name. */
const NON_COORDINATE = "_nc4_non_coord_"

const MOST_DIMENSIONS = 32
const USUAL_CHUNK = 2 ** 20
const RECORD_CHUNK = 4096
const LARGEST_CHUNK = 2 ** 28
/** A length and a place in the global heap. */
const STRING_CELL = 16

export interface Axis {
  readonly id: number
  /** The dataset that stands for the dimension. */
  readonly path: string
  readonly size: number
  readonly unlimited: boolean
}

export interface DatasetPlan {
  readonly path: string
  readonly dtype: NetcdfType
  readonly cellSize: number
  readonly axes: ReadonlyArray<Axis>
  readonly shape: ReadonlyArray<number>
  readonly chunks: ReadonlyArray<number> | undefined
  readonly deflate: number
  readonly shuffle: boolean
  readonly fletcher32: boolean
  readonly bigEndian: boolean
  readonly attributes: Attributes
  /** Present if the dataset stands for its first axis. */
  readonly scaleName: string | undefined
  readonly isVariable: boolean
}

/** The HDF5 objects of a netCDF file, in the order of their creation. The root's path is empty. */
export interface Plan {
  readonly groups: Array<{ readonly path: string; readonly attributes: Attributes }>
  readonly datasets: Array<DatasetPlan>
}

/** Whole rows, so that writing in order compresses each chunk once. Only small records share a chunk. */
const defaultChunks = (axes: ReadonlyArray<Axis>, cellSize: number): Array<number> => {
  let bytes = cellSize
  return axes.toReversed().map(({ size, unlimited }) => {
    const room = Math.max(1, Math.floor((unlimited ? RECORD_CHUNK : USUAL_CHUNK) / bytes))
    const length = unlimited ? room : Math.ceil(size / Math.ceil(size / room))
    bytes *= length
    return length
  }).reverse()
}

const planDataset = (
  path: string,
  { attributes, dtype, storage }: Pick<Variable, "attributes" | "dtype" | "storage">,
  axes: ReadonlyArray<Axis>
): Omit<DatasetPlan, "scaleName" | "isVariable"> => {
  if (axes.length > MOST_DIMENSIONS) refuse(`${path} has more than the ${MOST_DIMENSIONS} dimensions of netCDF-4.`)
  const cellSize = dtype === "string" ? STRING_CELL : typedArrays[dtype].BYTES_PER_ELEMENT
  const { chunks: asked, deflate: level = 0 } = storage
  if (!Number.isInteger(level) || level < 0 || level > 9) refuse(`deflate of ${path} must be 0 to 9, not ${level}.`)
  if (asked && (asked.length !== axes.length || !asked.every((length) => Number.isInteger(length) && length > 0))) {
    refuse(`chunks of ${path} must be ${axes.length} whole numbers above 0, not [${asked}].`)
  }
  // As in netCDF, scalars and strings have no filters.
  const takesFilters = axes.length > 0 && dtype !== "string"
  const deflate = takesFilters ? level : 0
  const [shuffle, fletcher32] = [takesFilters && storage.shuffle === true, takesFilters && storage.fletcher32 === true]
  const isChunked = axes.length > 0 &&
    (asked !== undefined || deflate > 0 || shuffle || fletcher32 || axes.some((axis) => axis.unlimited))
  const fitted = asked?.map((length, at) => axes[at].unlimited ? length : Math.min(length, axes[at].size))
  const usable = fitted && sizeOf(fitted) * cellSize <= LARGEST_CHUNK ? fitted : undefined
  return {
    path,
    dtype,
    cellSize,
    axes,
    shape: axes.map((axis) => axis.size),
    chunks: isChunked ? usable ?? defaultChunks(axes, cellSize) : undefined,
    deflate,
    shuffle,
    fletcher32,
    bigEndian: storage.bigEndian === true && dtype !== "string" && dtype !== "char",
    attributes
  }
}

const planBareDimension = (axis: Axis): DatasetPlan => ({
  ...planDataset(axis.path, { dtype: "float32", attributes: {}, storage: { bigEndian: true } }, [axis]),
  scaleName: `This is a netCDF dimension but not a netCDF variable.${String(axis.size).padStart(10)}`,
  isVariable: false
})

export const planFile = (root: Group): Plan => {
  const plan: Plan = { groups: [], datasets: [] }
  const axesByPath = new Map<string, Axis>()

  const findAxis = (group: string, name: string): Axis | undefined =>
    name.includes("/")
      ? axesByPath.get(name.startsWith("/") ? name : `/${name}`)
      : axesByPath.get(`${group}/${name}`) ??
        (group === "" ? undefined : findAxis(group.slice(0, group.lastIndexOf("/")), name))

  const visit = ({ attributes, dimensions, groups, variables }: Group, path: string): void => {
    plan.groups.push({ path, attributes })
    const own = Object.entries(dimensions).map(([name, { size, unlimited }]) => {
      // To netCDF, a length of 0 means unlimited.
      const axis = { id: axesByPath.size, path: `${path}/${name}`, size, unlimited: unlimited || size === 0 }
      axesByPath.set(axis.path, axis)
      return axis
    })
    const planned = Object.entries(variables).map(([name, variable]): DatasetPlan => {
      const axes = variable.dimensions.map((dimension) =>
        findAxis(path, dimension) ?? refuse(`${path}/${name} has the dimension "${dimension}", which is not defined.`)
      )
      const isCoordinate = axes[0]?.path === `${path}/${name}`
      const prefix = !isCoordinate && Object.hasOwn(dimensions, name) ? NON_COORDINATE : ""
      const scaleName = isCoordinate ? name : undefined
      return { ...planDataset(`${path}/${prefix}${name}`, variable, axes), scaleName, isVariable: true }
    })
    const taken = new Set(planned.map((dataset) => dataset.path))
    for (const axis of own) if (!taken.has(axis.path)) plan.datasets.push(planBareDimension(axis))
    for (const dataset of planned) plan.datasets.push(dataset)
    for (const [name, group] of Object.entries(groups)) {
      if (Object.hasOwn(dimensions, name) || Object.hasOwn(variables, name)) {
        refuse(`The group ${path}/${name} has the name of a variable or dimension beside it. Rename one.`)
      }
      visit(group, `${path}/${name}`)
    }
  }

  visit(root, "")
  const tooLarge = plan.datasets.find(({ cellSize, shape }) => !Number.isSafeInteger(sizeOf(shape) * cellSize))
  if (tooLarge !== undefined) refuse(`${tooLarge.path} would have more than the 8 PiB that a variable may have.`)
  return plan
}
