import { without } from "../../core/records.ts"
import { numbersOf } from "../array/convert.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { STORAGE, textIn } from "./attributes.ts"
import { arrange, type Data, elementwise, NEW_AXIS, take } from "./data.ts"

/** One netCDF variable with its bounds: what the public classes wrap. @unexported */
export interface Part {
  readonly ncvar: string | undefined
  readonly dims: ReadonlyArray<string>
  readonly data: Data
  /** What the file has for this part. Absent if it came from no file. */
  readonly pointer?: Data | undefined
  /** The values are no longer those of `pointer`. */
  readonly isChanged?: boolean | undefined
  readonly attributes: Attributes
  /** Has one more dimension, for the vertices. */
  readonly bounds?: Part | undefined
  readonly climatology?: boolean | undefined
  /** The lengths of the dimensions that its attributes name. It may be that no variable has them. */
  readonly namedLengths?: ReadonlyMap<string, number> | undefined
}

/** What to keep of one dimension. @unexported */
export interface Choice {
  readonly positions: ReadonlyArray<number>
  /** The dimension changes its direction, so the two ends of each cell swap. */
  readonly reverses?: boolean | undefined
}

/** @unexported */
export type Choices = ReadonlyMap<string, Choice>

export const SWAPPED: Choice = { positions: [1, 0] }

export const identityOf = ({ attributes, ncvar }: Part): string =>
  textIn(attributes, "standard_name") ?? ncvar ?? textIn(attributes, "long_name") ?? ""

/** Changes the data, and what `repoint` goes back to, alike. */
export const changeData = (part: Part, change: (data: Data) => Data): Part => {
  const data = change(part.data)
  return { ...part, data, pointer: part.pointer === part.data ? data : part.pointer && change(part.pointer) }
}

/** The dimension of the two ends of the cells, if these choices swap them. */
export const swappedEnds = ({ bounds, climatology, dims }: Part, choices: Choices): string | undefined =>
  dims.length === 1 && choices.get(dims[0])?.reverses && bounds?.data.shape[1] === 2 && !climatology
    ? bounds.dims[1]
    : undefined

/** The lengths of dimensions after these choices. */
export const takeLengths = (lengths: ReadonlyMap<string, number>, choices: Choices): Map<string, number> =>
  new Map([...lengths].map(([dim, length]) => [dim, choices.get(dim)?.positions.length ?? length]))

export const takePart = (part: Part, choices: Choices): Part => {
  const ends = swappedEnds(part, choices)
  return {
    ...changeData(part, (data) => take(data, part.dims.map((dim) => choices.get(dim)?.positions))),
    namedLengths: part.namedLengths && takeLengths(part.namedLengths, choices),
    bounds: part.bounds && takePart(part.bounds, ends === undefined ? choices : new Map(choices).set(ends, SWAPPED))
  }
}

/** `added` names the new axes of `order`, in turn. */
export const arrangePart = (part: Part, order: ReadonlyArray<number>, added: ReadonlyArray<string> = []): Part => {
  let next = 0
  return {
    ...changeData(part, (data) => arrange(data, order)),
    dims: order.map((axis) => axis === NEW_AXIS ? added[next++] : part.dims[axis]),
    bounds: part.bounds && arrangePart(part.bounds, [...order, part.dims.length], added)
  }
}

/** Without these dimensions, which have length 1. */
export const dropDims = (part: Part, isDropped: (dim: string, axis: number) => boolean): Part =>
  arrangePart(part, [...part.dims.keys()].filter((axis) => !isDropped(part.dims[axis], axis)))

export const float64 = (shape: ReadonlyArray<number>, data: Float64Array): NdArray =>
  new NdArray({ dtype: "float64", shape, data })

/** With other values, to which the packing and the valid range of the old ones do not apply. */
export const withValues = (part: Part, data: Data): Part => ({
  ...part,
  data,
  isChanged: true,
  attributes: without(part.attributes, STORAGE)
})

export const mapPart = (part: Part, change: (value: number) => number): Part => {
  const changed = (array: NdArray): NdArray =>
    float64(array.shape, numbersOf(array).map((value) => Number.isNaN(value) ? value : change(value)))
  return {
    ...withValues(part, elementwise(part.data, "float64", changed)),
    bounds: part.bounds && mapPart(part.bounds, change)
  }
}
