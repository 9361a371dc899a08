import * as Inspectable from "effect/Inspectable"
import { refuse } from "../../core/errors/errors.ts"
import type { Nested } from "../array/convert.ts"
import { axisOf, type DType, sizeOf } from "../array/dtype.ts"
import { type Index, positionAt, positionsOf } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import { isRecord } from "../dataset/operation.ts"
import { indicesOf, type Select } from "../netcdf/slabs.ts"
import { elementwise, NEW_AXIS } from "./data.ts"
import { type DumpOptions, dumpPart, titleOf } from "./describe.ts"
import { Described } from "./Described.ts"
import { type Criteria, meets } from "./matching.ts"
import { directionOf } from "./numbers.ts"
import {
  arrangePart,
  type Choice,
  type Choices,
  dropDims,
  identityOf,
  mapPart,
  type Part,
  takePart,
  withValues
} from "./Part.ts"
import { convertPart, relabel } from "./units.ts"

/** The attributes that tell where values lie, whatever they are values of. */
const PLACING = ["grid_mapping", "geometry", "mesh", "location", "location_index_set", "coordinate_interpolation"]

/** An axis by its position, from the end if negative, or by the name of its dimension or coordinate. */
export type Axis = number | string

/** What fields, coordinates and bounds have in common. Methods return new values, and throw tagged errors. */
export abstract class Variable extends Described {
  /** The name of the class. */
  abstract readonly _tag: string

  /** The names of the data's dimensions. */
  get dims(): ReadonlyArray<string> {
    return this.part.dims
  }

  /** The lengths of the data's dimensions. */
  get shape(): ReadonlyArray<number> {
    return this.part.data.shape
  }

  /** The number of the data's dimensions. */
  get ndim(): number {
    return this.shape.length
  }

  /** The number of elements. */
  get size(): number {
    return sizeOf(this.shape)
  }

  /** Whether the data has no dimensions. */
  get isScalar(): boolean {
    return this.ndim === 0
  }

  /** The type of the elements. */
  get dtype(): DType {
    return this.part.data.dtype
  }

  /** Where the data is. */
  get type(): "memory" | "file" {
    return this.part.data instanceof NdArray ? "memory" : "file"
  }

  /** Whether a file has this variable's values. Not after changed values got other units by `overrideUnits`. */
  get canRepoint(): boolean {
    return this.part.pointer !== undefined
  }

  /** With the file's values again, which undoes `load`, `map` and `withArray` but no selection or change of units. */
  repoint(): this {
    const repointed = (part: Part): Part => ({
      ...part,
      data: part.pointer ?? part.data,
      isChanged: false,
      bounds: part.bounds && repointed(part.bounds)
    })
    return this.around(repointed(this.part))
  }

  /** With other values of the same shape. */
  withArray(values: NdArray | Nested): this {
    const array = values instanceof NdArray ? values : NdArray.from(values)
    if (String(array.shape) !== String(this.shape) && (array.shape.length > 1 || array.size !== this.size)) {
      refuse(`${titleOf(this.part)} cannot take values of shape [${array.shape}].`)
    }
    return this.around(withValues(this.part, array.reshape(this.shape)))
  }

  /** With a function applied to each value and bound, as float64. Missing values stay missing. */
  map(change: (value: number) => number): this {
    return this.around(mapPart(this.part, change))
  }

  /** With a number in the place of missing values, as float64. */
  unmask(fill: number): this {
    const filled = (array: NdArray): NdArray =>
      NdArray.from(Float64Array.from(array.toNumbers(), (value) => Number.isNaN(value) ? fill : value), {
        shape: array.shape
      })
    return this.around(withValues(this.part, elementwise(this.part.data, "float64", filled)))
  }

  /** A variable that is 0 where this one is missing, and 1 elsewhere. */
  binaryMask(): this {
    const placement = Object.entries(this.part.attributes).filter(([name]) => PLACING.includes(name))
    const present = (array: NdArray): NdArray =>
      new NdArray({
        dtype: "int8",
        shape: array.shape,
        data: Int8Array.from(array.isMissing().data, (flag) => 1 - flag)
      })
    return this.around({
      ncvar: "binary_mask",
      dims: this.dims,
      data: elementwise(this.part.data, "int8", present),
      attributes: { long_name: "binary_mask", units: "1", ...Object.fromEntries(placement) }
    })
  }

  /** With the values and bounds converted, as float64. Unknown or incompatible units throw `InvalidInput`. */
  toUnits(units: string): this {
    return this.around(convertPart(this.part, units, this._tag !== "Space"))
  }

  /** With other units and the same numbers. */
  overrideUnits(units: string): this {
    // New units for new values say nothing about the file's values.
    const detached = (part: Part): Part =>
      part.isChanged ? { ...part, pointer: undefined, bounds: part.bounds && detached(part.bounds) } : part
    return this.around(relabel(detached(this.part), { units }))
  }

  /** Chooses by indices, in turn or by dimension. Each works independently, and no dimension is removed. */
  subset(select: Select): this {
    const indices = indicesOf(
      isRecord(select) ? this.byDim(select as Record<string, Index>) : select ?? null,
      this.dims,
      identityOf(this.part)
    )
    if (indices.length > this.ndim) refuse(`There are ${indices.length} indices for ${titleOf(this.part)}.`)
    return this.choose(indices)
  }

  /** Reverses these axes, by default all. */
  reverseDims(axes?: Axis | ReadonlyArray<Axis>): this {
    const reversed = this.axesOf(axes)
    return this.choose(this.dims.map((_, axis) => reversed.includes(axis) ? { step: -1 } : null))
  }

  /** Puts the axes in this order, by default reversed. */
  transpose(axes?: ReadonlyArray<Axis>): this {
    const order = axes === undefined ? this.axesOf(axes).reverse() : this.axesOf(axes)
    if (order.length !== this.ndim || new Set(order).size !== this.ndim) {
      refuse(`[${axes}] must name each of the dimensions [${this.dims}] once.`)
    }
    return this.around(arrangePart(this.part, order))
  }

  /** Removes axes of length 1, by default all of them. */
  squeeze(axes?: Axis | ReadonlyArray<Axis>): this {
    const dropped = this.axesOf(axes).filter((axis) =>
      this.shape[axis] === 1 ||
      axes !== undefined && refuse(`${this.dims[axis]} has length ${this.shape[axis]}, so it cannot be squeezed.`)
    )
    return this.around(dropDims(this.part, (_, axis) => dropped.includes(axis)))
  }

  /** Inserts a dimension of length 1 at a position. */
  expandDims(axis: number, dim: string): this {
    if (typeof dim !== "string" || [...this.dims, ...this.part.bounds?.dims ?? []].includes(dim)) {
      refuse(`A new dimension needs a name that is not among [${this.part.bounds?.dims ?? this.dims}].`)
    }
    const order = [...this.dims.keys()].toSpliced(axisOf(axis, this.ndim + 1), 0, NEW_AXIS)
    return this.around(arrangePart(this.part, order, [dim]))
  }

  /** Consecutive pieces along an axis, of at most `size` elements where one position along it has no more. */
  chunk(size: number, axis: Axis = 0): Array<this> {
    if (!(size >= 1)) refuse(`A chunk has at least one element, not ${size}.`)
    if (this.size <= size) return [this]
    const [along] = this.axesOf(axis)
    const step = Math.max(1, Math.floor(size / (this.size / this.shape[along])))
    return Array.from(
      { length: Math.ceil(this.shape[along] / step) },
      (_, at) => this.subset({ [this.dims[along]]: { start: at * step, stop: (at + 1) * step } })
    )
  }

  /** Whether all criteria hold. Their names may be abbreviated, unless `exact`. */
  match(criteria: Criteria = {}, options: { readonly exact?: boolean | undefined } = {}): boolean {
    return meets(this.part, [], criteria, options.exact)
  }

  /** A full description, one property a line. It reads no data. */
  dump(options: DumpOptions = {}): string {
    return dumpPart(this.part, options.id ?? this._tag, options).join("\n")
  }

  /** Such as `<CF Space: air_temperature(12, 64, 128)>`. */
  override toString(): string {
    return `<CF ${this._tag}: ${titleOf(this.part)}>`
  }

  [Inspectable.NodeInspectSymbol](): string {
    return this.toString()
  }

  /** The dimension that a name stands for. */
  protected dimOf(name: string): string {
    return name
  }

  /** Indices by the names of the data's dimensions. */
  protected byDim(select: Readonly<Record<string, Index>>): Record<string, Index> {
    return { ...select }
  }

  protected take(choices: Choices): this {
    return this.around(takePart(this.part, choices))
  }

  private axesOf(axes: Axis | ReadonlyArray<Axis> | undefined): Array<number> {
    return (axes === undefined ? [...this.dims.keys()] : [axes].flat()).map((axis) => {
      if (typeof axis === "number") return axisOf(axis, this.ndim)
      const at = this.dims.indexOf(this.dimOf(axis))
      return at >= 0 ? at : refuse(`"${axis}" is none of the dimensions [${this.dims}] of ${identityOf(this.part)}.`)
    })
  }

  private choose(indices: ReadonlyArray<Index>): this {
    const choices = new Map<string, Choice>()
    indices.forEach((index, axis) => {
      if (index === null || index === undefined) return
      const dim = this.dims[axis]
      if (
        this.dims.some((other, at) =>
          other === dim && at !== axis && JSON.stringify(indices[at]) !== JSON.stringify(index)
        )
      ) {
        refuse(`${identityOf(this.part)} has the dimension ${dim} twice, so both need the same index.`)
      }
      const chosen = positionsOf(index, this.shape[axis], `dimension ${dim}`)
      if (chosen.count === 0 && this.shape[axis] > 0) {
        refuse(`The index of ${dim}, of length ${this.shape[axis]}, selects nothing.`)
      }
      const positions = Array.from({ length: chosen.count }, (_, at) => positionAt(chosen, at))
      choices.set(dim, { positions, reverses: chosen.step < 0 || directionOf(positions) < 0 })
    })
    return this.take(choices)
  }
}
