import { refuse } from "../../core/errors/errors.ts"
import { type Nested, numbersOf } from "../array/convert.ts"
import { type Scalar, scalarAt } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { type CalendarDate, toDate } from "../time/index.ts"
import { type Condition, describeCondition } from "./comparisons.ts"
import { matchesOf } from "./conditions.ts"
import { titleOf } from "./describe.ts"
import { type EqualsOptions, partDifferences, tolerancesOf } from "./equality.ts"
import { NoMatch } from "./errors.ts"
import type { Criteria } from "./matching.ts"
import { identityOf, type Part, SWAPPED, takePart } from "./Part.ts"
import { boundsOf, timeUnitsOf } from "./units.ts"
import { Variable } from "./Variable.ts"

const arrayOf = (values: NdArray | Nested): NdArray => values instanceof NdArray ? values : NdArray.from(values)

/** A variable whose values are always in memory. @unexported */
export abstract class LoadedVariable extends Variable {
  /** A copy of the values. */
  get array(): NdArray {
    const { data, dtype, missing, shape, unit } = this.varray
    return new NdArray({ dtype, shape, unit, data: data.slice(), missing: missing?.slice() })
  }

  /** The values without a copy. Do not change them. */
  get varray(): NdArray {
    return this.part.data as NdArray
  }

  /** `true` where a value is missing. */
  get mask(): NdArray<"bool"> {
    return this.varray.isMissing()
  }

  /** The first element, or `null` if there is none. */
  get firstDatum(): Scalar {
    return this.size === 0 ? null : scalarAt(this.varray, 0)
  }

  /** The last element, or `null` if there is none. */
  get lastDatum(): Scalar {
    return this.size === 0 ? null : scalarAt(this.varray, this.size - 1)
  }

  /** All values as dates in the variable's calendar. Throws `InvalidInput` if they are no times. */
  dates(): Array<CalendarDate> {
    const timeUnits = timeUnitsOf(this.part.attributes) ?? refuse(`${identityOf(this.part)} holds no dates.`)
    return Array.from(numbersOf(this.varray), (value) => toDate(value, timeUnits))
  }

  /** For each element whether a condition of `slice` holds. */
  test(condition: Condition): Array<boolean> {
    const mask = Array<boolean>(this.size).fill(false)
    for (const [, matches] of matchesOf(this.part, condition)) for (const at of matches.keys()) mask[at] = true
    return mask
  }

  /** What keeps two variables from being equal, one line each. */
  differences(other: unknown, options: EqualsOptions = {}): Array<string> {
    if (!(other instanceof LoadedVariable) || other._tag !== this._tag) return [`the other is no ${this._tag}`]
    return partDifferences(this.part, other.part, tolerancesOf(this.part, other.part, options))
  }

  /** Whether values, attributes and bounds agree. */
  equals(other: unknown, options?: EqualsOptions): boolean {
    return this.differences(other, options).length === 0
  }
}

/** The vertices of a coordinate's cells, along one more dimension. */
export class CoordinateBounds extends LoadedVariable {
  readonly _tag = "CoordinateBounds"

  protected around(part: Part): this {
    return new CoordinateBounds(part) as this
  }

  /** The same as `match`. */
  extract(criteria?: Criteria, options?: { readonly exact?: boolean | undefined }): boolean {
    return this.match(criteria, options)
  }
}

/** What `Coordinate.make` takes. */
export interface CoordinateOptions {
  readonly ncvar: string
  readonly values: NdArray | Nested
  /** By default a list has the dimension `ncvar`. */
  readonly dims?: ReadonlyArray<string> | undefined
  readonly attributes?: Attributes | undefined
  readonly bounds?: NdArray | Nested | undefined
  readonly climatology?: boolean | undefined
}

/** A dimension, auxiliary or scalar coordinate. Its bounds stay in step with it. */
export class Coordinate extends LoadedVariable {
  readonly _tag = "Coordinate"
  /** The key in `Space.transforms` of the formula or grid mapping that this coordinate belongs to. */
  readonly transform: string | undefined

  /** @internal */
  constructor(part: Part, transform?: string) {
    super(part)
    this.transform = transform
  }

  /** A coordinate of your own values. */
  static make({ attributes = {}, bounds, climatology, dims, ncvar, values }: CoordinateOptions): Coordinate {
    const data = arrayOf(values)
    const names = dims ?? (data.shape.length === 1 ? [ncvar] : [])
    if (names.length !== data.shape.length) refuse(`dims must name the ${data.shape.length} dimensions of ${ncvar}.`)
    return new Coordinate({ ncvar, dims: names, data, attributes }).withBounds(bounds, { climatology })
  }

  protected around(part: Part): this {
    return new Coordinate(part, this.transform) as this
  }

  /** The cell bounds, with the coordinate's units and calendar. */
  get bounds(): CoordinateBounds | undefined {
    return this.part.bounds && new CoordinateBounds(boundsOf(this.part)!)
  }

  /** Whether the bounds are intervals of climatological time. */
  get climatology(): boolean {
    return this.part.climatology === true
  }

  /** With other bounds, or none. A `CoordinateBounds` in other units is converted. */
  withBounds(
    bounds: CoordinateBounds | NdArray | Nested | undefined,
    { climatology = this.climatology }: { readonly climatology?: boolean | undefined } = {}
  ): this {
    if (bounds === undefined) return this.around({ ...this.part, bounds, climatology: false })
    const data = bounds instanceof CoordinateBounds
      ? (bounds.units === undefined || this.units === undefined ? bounds : bounds.toUnits(this.units)).varray
      : arrayOf(bounds)
    if (data.shape.length !== this.ndim + 1 || String(data.shape.slice(0, -1)) !== String(this.shape)) {
      refuse(`The bounds of ${titleOf(this.part)} need one more dimension, and cannot have the shape [${data.shape}].`)
    }
    const dims = [...this.dims, data.shape.at(-1) === 2 ? "bnds" : `nv${data.shape.at(-1)}`]
    return this.around({
      ...this.part,
      climatology,
      bounds: { ncvar: `${this.ncvar}_bnds`, dims, data, attributes: {} }
    })
  }

  /** Inserts a dimension of length 1. For a scalar, `direction` puts the bounds in rising (`true`) or falling order. */
  override expandDims(axis: number, dim: string, direction?: boolean): this {
    const expanded = super.expandDims(axis, dim)
    const { bounds } = expanded.part
    if (direction === undefined || !this.isScalar || bounds?.data.shape[1] !== 2) return expanded
    const [first, second] = numbersOf(bounds.data as NdArray)
    if (first <= second === direction) return expanded
    return this.around({ ...expanded.part, bounds: takePart(bounds, new Map([[bounds.dims[1], SWAPPED]])) })
  }

  /** This coordinate if it matches. Otherwise throws `NoMatch`. */
  extract(criteria: Criteria = {}, options?: { readonly exact?: boolean | undefined }): this {
    if (this.match(criteria, options)) return this
    throw new NoMatch({
      subject: `the attributes of ${identityOf(this.part)}`,
      condition: describeCriteria(criteria),
      range: [...this.properties()].map((name) => `${name} = ${describeCondition(this.getattr(name))}`).join(", ") ||
        "none",
      onDates: false
    })
  }
}

const describeCriteria = (criteria: Criteria): string =>
  Object.entries(criteria).map(([name, condition]) => `${name} = ${describeCondition(condition)}`).join(", ")
