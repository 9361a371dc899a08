import * as Effect from "effect/Effect"
import { refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import { type Scalar, scalarAt, sizeOf } from "../array/dtype.ts"
import { type Index, positionsOf } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Attributes } from "../dataset/Dataset.ts"
import { textIn } from "./attributes.ts"
import { Coordinate, CoordinateBounds } from "./Coordinate.ts"
import { type FieldEffect, load, NEW_AXIS, take } from "./data.ts"
import { type DumpOptions, dumpPart, summaryOf } from "./describe.ts"
import type { EqualsOptions } from "./equality.ts"
import { fieldDifferences } from "./fieldEquality.ts"
import {
  type CoordOptions,
  findCoordinate,
  gridOfRelated,
  type GridParts,
  keyOf,
  linkedTo,
  withoutUnitDims
} from "./Grid.ts"
import { type CellMethod, cellMethodsIn, mappingsIn, termsIn, wordsIn } from "./links.ts"
import { loadFields } from "./loadFields.ts"
import { type Criteria, meets } from "./matching.ts"
import { arrangePart, type Choices, identityOf, type Part } from "./Part.ts"
import { type Conditions, requireCoordinate, sliceField, type SliceOptions } from "./slicing.ts"
import { squeezeGrid, takeField } from "./subspace.ts"
import { boundsOf } from "./units.ts"
import { type Axis, Variable } from "./Variable.ts"

/** A grid mapping, or the formula of a vertical coordinate. */
export interface Transform {
  /** The `grid_mapping_name`, or the coordinate's `standard_name`. */
  readonly name: string | undefined
  /** The attributes of a grid mapping. */
  readonly parameters: Attributes
  /** The variables of a formula, by term. */
  readonly terms: Readonly<Record<string, Space | Coordinate>>
}

/** Where a field's values lie. */
export interface Grid {
  /** Lengths by name, with the dimensions of length 1 that the data leaves out. */
  readonly dimensions: Readonly<Record<string, number>>
  /** By key: `dim0`, `dim1`, `aux0` and so on. */
  readonly coordinates: Readonly<Record<string, Coordinate>>
  /** By measure: `area` or `volume`. */
  readonly cellMeasures: Readonly<Record<string, Space>>
  /** By the netCDF name of the grid mapping, or of the coordinate that has the formula. */
  readonly transforms: Readonly<Record<string, Transform>>
}

const HORIZONTAL = /^(projection_[xy]_coordinate|(grid_)?(latitude|longitude))$/

/** A field: data with its grid. The data stays in its file until an Effect asks for it. */
export class Space extends Variable {
  readonly _tag = "Space"
  /** @internal */
  readonly gridParts: GridParts

  /** @internal */
  constructor(part: Part, gridParts: GridParts) {
    super(part)
    this.gridParts = linkedTo(part, gridParts)
  }

  protected around(part: Part, gridParts = this.gridParts): this {
    // Other variables may still name the field that this one was made from.
    const related = part.ncvar === this.ncvar ? gridParts.related : [...gridParts.related, this.part]
    return new Space(part, { ...gridParts, related }) as this
  }

  protected override take(choices: Choices): this {
    return this.around(...takeField(this.part, this.gridParts, choices))
  }

  protected override dimOf(name: string): string {
    const dims = this.gridParts.dimensions.has(name) ? [] : findCoordinate(this.gridParts, name)?.dims
    return dims?.length === 1 ? dims[0] : name
  }

  /** A dimension that the data leaves out takes an index too, so that a file with one time needs no other code. */
  protected override byDim(select: Readonly<Record<string, Index>>): Record<string, Index> {
    const entries = Object.entries(select).map(([name, index]) => [this.dimOf(name), index] as const)
    return Object.fromEntries(
      entries.filter(([dim, index]) =>
        this.dims.includes(dim) || !this.gridParts.dimensions.has(dim) ||
        positionsOf(index, 1, `dimension ${dim}`).count !== 1 &&
          refuse(`The index of ${dim} must select its one position.`)
      )
    )
  }

  /** Reads the selected values, as an array of your own. */
  get array(): FieldEffect<NdArray> {
    const { data } = this.part
    return data instanceof NdArray ? Effect.sync(() => new Coordinate(this.part).array) : load(data)
  }

  /** As `array`, without a copy of values that are in memory. Do not change them. */
  get varray(): FieldEffect<NdArray> {
    return load(this.part.data)
  }

  /** `true` where a value is missing. */
  get mask(): FieldEffect<NdArray<"bool">> {
    return Effect.map(this.varray, (array) => array.isMissing())
  }

  /** Reads only the first element. */
  get firstDatum(): FieldEffect<Scalar> {
    return this.datum(() => 0)
  }

  /** Reads only the last element. */
  get lastDatum(): FieldEffect<Scalar> {
    return this.datum((length) => length - 1)
  }

  /** The field with all its variables in memory, so that it no longer needs its file. */
  get load(): FieldEffect<Space> {
    return Effect.map(loadFields([this]), ([{ gridParts, part }]) => new Space(part, gridParts))
  }

  /** With the data of the field and of its related variables in their file again. */
  override repoint(): this {
    const related = this.gridParts.related.map((part) => ({ ...part, data: part.pointer ?? part.data }))
    return this.around(super.repoint().part, { ...this.gridParts, related })
  }

  /** The attributes of the field's file. */
  get globalAttributes(): Attributes {
    return { ...this.gridParts.globalAttributes }
  }

  /** The bounds of the field's own values, as of a coordinate that is read as a field. */
  get bounds(): CoordinateBounds | undefined {
    return this.part.bounds && new CoordinateBounds(boundsOf(this.part)!)
  }

  /** The steps of `cell_methods`. */
  get cellMethods(): Array<CellMethod> {
    return cellMethodsIn(this.part.attributes)
  }

  /** The fields that `ancillary_variables` names, on the same part of the grid. */
  get ancillaryVariables(): Array<Space> {
    return wordsIn(this.part.attributes, "ancillary_variables").flatMap((name) => this.relatedField(name) ?? [])
  }

  /** The dimensions, coordinates, cell measures and transforms. */
  get grid(): Grid {
    const { coordinates, dimensions } = this.gridParts
    const measures = termsIn(this.part.attributes, "cell_measures").map((
      [term, name]
    ) => [term, this.relatedField(name)])
    return {
      dimensions: Object.fromEntries(dimensions),
      coordinates: Object.fromEntries(
        coordinates.map((part) => [keyOf(this.gridParts, part), this.coordinateOf(part)])
      ),
      cellMeasures: Object.fromEntries(measures.filter(([, field]) => field !== undefined)),
      transforms: Object.fromEntries(this.transforms())
    }
  }

  /** The key in `grid.transforms` of the field's grid mapping. */
  get transform(): string | undefined {
    return [...mappingsIn(this.part.attributes).keys()].find((name) => this.relatedField(name))
  }

  /** The coordinate of a name or abbreviation, or with `key` its key in the grid. An ambiguous name throws. */
  coord(name: string, options?: CoordOptions & { readonly key?: false | undefined }): Coordinate | undefined
  coord(name: string, options: CoordOptions & { readonly key: true }): string | undefined
  coord(
    name: string,
    options: CoordOptions & { readonly key?: boolean | undefined } = {}
  ): Coordinate | string | undefined {
    const part = findCoordinate(this.gridParts, name, options)
    return part && (options.key ? keyOf(this.gridParts, part) : this.coordinateOf(part))
  }

  /** With one coordinate changed, such as in its units or attributes. It must keep its dimensions and their lengths. */
  updateCoord(name: string, change: (coordinate: Coordinate) => Coordinate): this {
    const old = requireCoordinate(this.part, this.gridParts, name, {})
    const { part } = change(this.coordinateOf(old))
    if (String([part.dims, part.data.shape]) !== String([old.dims, old.data.shape])) {
      refuse(`${identityOf(old)} must keep the dimensions [${old.dims}] and the shape [${old.data.shape}].`)
    }
    const coordinates = this.gridParts.coordinates.map((other) => other === old ? { ...part, ncvar: old.ncvar } : other)
    return this.around(this.part, { ...this.gridParts, coordinates })
  }

  /** The part where all conditions on coordinates hold. Dimensions of length 1 leave the data and stay in the grid. */
  slice(conditions: Conditions = {}, options: SliceOptions = {}): this {
    return this.around(...sliceField(this.part, this.gridParts, conditions, options))
  }

  /** Removes dimensions of length 1 from data and grid, by default all. Their coordinates become scalars. */
  override squeeze(axes?: Axis | ReadonlyArray<Axis>): this {
    const hidden = [...this.gridParts.dimensions.keys()].filter((dim) => !this.dims.includes(dim))
    const named = axes === undefined
      ? hidden
      : [axes].flat().map((axis) => typeof axis === "string" ? this.dimOf(axis) : axis)
    const isHidden = (axis: Axis): axis is string => hidden.includes(axis as string)
    const { part } = super.squeeze(axes === undefined ? axes : named.filter((axis) => !isHidden(axis)))
    const gone = [...named.filter(isHidden), ...this.dims.filter((dim) => !part.dims.includes(dim))]
    return this.around(part, squeezeGrid(part, this.gridParts, gone))
  }

  /** Inserts a dimension of length 1: one of the grid, one for a scalar coordinate, or a new one. */
  override expandDims(axis: number, name: string): this {
    const { coordinates, dimensions } = this.gridParts
    const named = coordinates.find((part) => part.dims.length < 2 && [part.ncvar, identityOf(part)].includes(name))
    const dim = dimensions.has(name) ? name : named?.dims[0] ?? named?.ncvar ?? name
    return this.around(super.expandDims(axis, dim).part, {
      ...this.gridParts,
      dimensions: new Map(dimensions).set(dim, 1),
      coordinates: coordinates.map((part) =>
        part.dims.length === 0 && part.ncvar === dim ? arrangePart(part, [NEW_AXIS], [dim]) : part
      )
    })
  }

  /** Whether all criteria hold, on attributes and on coordinates of one value. */
  override match(criteria: Criteria = {}, options: { readonly exact?: boolean | undefined } = {}): boolean {
    const scalars = this.gridParts.coordinates.filter(({ data }) => sizeOf(data.shape) === 1)
    return meets(this.part, scalars, criteria, options.exact)
  }

  /** The same as `match`. */
  extract(criteria?: Criteria, options?: { readonly exact?: boolean | undefined }): boolean {
    return this.match(criteria, options)
  }

  /** What keeps two fields from being equal, one line each. */
  differences(other: unknown, options: EqualsOptions = {}): FieldEffect<Array<string>> {
    return other instanceof Space ? fieldDifferences(this, other, options) : Effect.succeed(["the other is no Space"])
  }

  /** Whether values, attributes, coordinates and related variables agree. */
  equals(other: unknown, options?: EqualsOptions): FieldEffect<boolean> {
    return Effect.map(this.differences(other, options), (differences) => differences.length === 0)
  }

  /** A few lines on the data and the ranges of its coordinates. */
  summary(): string {
    return summaryOf(this.part, this.gridParts)
  }

  /** A full description of the field and its grid, one property a line. It reads no data. */
  override dump(options: DumpOptions = {}): string {
    const { coordinates, related } = this.gridParts
    const id = options.id ?? this._tag
    const others = [...coordinates, ...related].flatMap((part) => dumpPart(part, `${id}.${identityOf(part)}`, options))
    return [super.dump(options), ...others].join("\n")
  }

  private datum(at: (length: number) => number): FieldEffect<Scalar> {
    if (this.size === 0) return Effect.succeed(null)
    return Effect.map(
      load(take(this.part.data, this.shape.map((length) => [at(length)]))),
      (array) => scalarAt(array, 0)
    )
  }

  private coordinateOf(part: Part): Coordinate {
    const isHorizontal = HORIZONTAL.test(identityOf(part)) || /^[XY]$/.test(textIn(part.attributes, "axis") ?? "")
    const mapping = [...mappingsIn(this.part.attributes)]
      .find(([, names]) => names.length === 0 ? isHorizontal : names.includes(part.ncvar!))
    return new Coordinate(part, textIn(part.attributes, "formula_terms") === undefined ? mapping?.[0] : part.ncvar)
  }

  private relatedField(name: string): Space | undefined {
    const part = this.gridParts.related.find(({ ncvar }) => ncvar === name)
    if (part === undefined) return undefined
    const field = withoutUnitDims({ ...part, attributes: without(part.attributes, ["coordinates"]) })
    return new Space(field, gridOfRelated(this, part))
  }

  private *transforms(): Generator<[string, Transform]> {
    const { coordinates } = this.gridParts
    for (const key of mappingsIn(this.part.attributes).keys()) {
      const parameters = this.relatedField(key)?.attributes
      if (parameters) yield [key, { name: textIn(parameters, "grid_mapping_name"), parameters, terms: {} }]
    }
    for (const { attributes, ncvar } of coordinates) {
      const terms = termsIn(attributes, "formula_terms").flatMap(([term, name]) => {
        const coordinate = coordinates.find((part) => part.ncvar === name)
        const variable = coordinate ? this.coordinateOf(coordinate) : this.relatedField(name)
        return variable ? [[term, variable] as const] : []
      })
      const name = textIn(attributes, "standard_name")
      if (terms.length > 0) yield [ncvar!, { name, parameters: {}, terms: Object.fromEntries(terms) }]
    }
  }
}
