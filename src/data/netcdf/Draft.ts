import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../core/errors/errors.ts"
import { refuseUnknown } from "../../core/errors/nearestName.ts"
import { isInteger, MOST_DIMENSIONS } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { defaultFillValues } from "./codec.ts"
import { requireKnown } from "./errors.ts"
import { isHdf5 } from "./formats.ts"
import { pathOf, placesOf } from "./lookup.ts"
import { typedLikeVariable } from "./packing.ts"
import type { Attribute, Dimension, Group, NetcdfFormat, NetcdfType, Storage, Variable } from "./schema.ts"

/** An attribute to write. Whole numbers become `int32`, other numbers `float64`; an `NdArray` keeps its type. */
export type AttributeValue = Attribute | number | bigint | ArrayLike<number> | ArrayLike<bigint> | ReadonlyArray<string>

/** Attributes to set. `null` removes one. */
export type AttributeValues = Readonly<Record<string, AttributeValue | null | undefined>>

/** What `defineVariable` takes. A `Variable` of another file will do. */
export interface VariableOptions {
  readonly dtype: NetcdfType
  /** None by default, for a single value. */
  readonly dimensions?: ReadonlyArray<string> | undefined
  readonly attributes?: AttributeValues | undefined
  /** Has no effect in the classic formats. */
  readonly storage?: Storage | undefined
}

interface DraftVariable extends Omit<Variable, "shape"> {
  /** The paths of its dimensions. */
  readonly axes: ReadonlyArray<string>
}

const MOST_NAME_BYTES = 256
const DEEPEST_GROUP = 64
const classicTypes = ["int8", "int16", "int32", "float32", "float64", "char"]

const checkName = (name: string): void => {
  const isLegal = /^[\w\P{ASCII}]/u.test(name) && !/[\p{Cc}/]| $/u.test(name)
  if (!isLegal || new TextEncoder().encode(name).length > MOST_NAME_BYTES) {
    refuse(
      `${JSON.stringify(name)} is no netCDF name. One starts with a letter, digit or "_", does not end in a space, ` +
        `has no "/" or control character, and has at most ${MOST_NAME_BYTES} bytes.`
    )
  }
}

export const hasType = (format: NetcdfFormat, dtype: string): boolean =>
  format === "netcdf4" || classicTypes.includes(dtype) || format === "cdf5" && dtype !== "string"

const checkType = (format: NetcdfFormat, dtype: string, of: string): void => {
  requireKnown([dtype], Object.keys(defaultFillValues), `the types of netCDF, for ${of}`)
  if (!hasType(format, dtype)) refuse(`${of} is ${dtype}, which the format ${format} lacks. Use the format netcdf4.`)
}

const attributeOf = (name: string, value: AttributeValue, owner: NetcdfType | undefined): Attribute => {
  const isFill = name === "_FillValue" && owner !== undefined
  if (typeof value === "string" && !isFill) return value
  if (typeof value === "string" && owner === "char") return (NdArray.from(value, { dtype: "char" }), value)
  const isTyped = value instanceof NdArray || ArrayBuffer.isView(value)
  const array = NdArray.from(value).reshape([-1])
  if (isFill) return array.size === 1 ? checkedCast(array, owner) : refuse("It must be a single value.")
  if (array.dtype === "bool") return array.astype("int8")
  if (isTyped || array.dtype !== "float64") return array
  if (owner !== undefined && typedLikeVariable.includes(name)) return checkedCast(array, owner)
  const areWhole = (array.data as Float64Array).every((number) => Object.is(number | 0, number))
  return areWhole && name !== "scale_factor" && name !== "add_offset" ? array.astype("int32") : array
}

const checkedCast = (array: NdArray, dtype: NetcdfType): NdArray => {
  const cast = array.astype(dtype)
  return isInteger(dtype) && cast.missing?.includes(1) ? refuse(`NaN does not fit ${dtype}.`) : cast
}

/** The schema of a file in the making. Everything is kept by its path from the root. Wrong definitions throw. */
export class Draft {
  readonly format: NetcdfFormat
  /** Counts the definitions. Growth of a dimension is none. */
  version = 0
  private readonly groups = new Map<string, Group["attributes"]>([["", {}]])
  private readonly dimensions = new Map<string, Dimension>()
  private readonly variables = new Map<string, DraftVariable>()
  private snapshot: Group | undefined

  constructor(format: NetcdfFormat) {
    this.format = format
  }

  private changed(): void {
    this.version++
    this.snapshot = undefined
  }

  private newPath(name: string, ...taken: Array<ReadonlyMap<string, unknown>>): string {
    const path = pathOf(name)
    checkName(path.at(-1) ?? "")
    const parent = path.slice(0, -1).join("/")
    if (!this.groups.has(parent)) refuse(`"${name}" needs the group "${parent}". Define that first.`)
    return taken.some((map) => map.has(path.join("/"))) ? refuse(`"${name}" is already defined.`) : path.join("/")
  }

  private merged(old: Group["attributes"], values: AttributeValues, path: string, owner?: NetcdfType): typeof old {
    const attributes = new Map(Object.entries(old))
    for (const [name, value] of Object.entries(values)) {
      if (value === null) attributes.delete(name)
      if (value === null || value === undefined) continue
      checkName(name)
      const made = attempt(() => attributeOf(name, value, owner), InvalidInput)
      const attribute = made._tag === "Right" ? made.right : refuse(`Attribute ${path}:${name}: ${made.left.message}`)
      // Text is text: a format without strings takes a single one as characters.
      const isText = typeof attribute !== "string" && attribute.dtype === "string" && attribute.size === 1 &&
        !hasType(this.format, "string")
      if (typeof attribute !== "string" && !isText) checkType(this.format, attribute.dtype, `Attribute ${path}:${name}`)
      attributes.set(name, isText ? String(attribute.data[0]) : attribute)
    }
    return Object.fromEntries(attributes)
  }

  defineGroup(name: string): void {
    if (this.format !== "netcdf4") refuse(`The format ${this.format} has no groups such as "${name}". Use netcdf4.`)
    if (pathOf(name).length > DEEPEST_GROUP) refuse(`Groups may be nested ${DEEPEST_GROUP} deep.`)
    this.groups.set(this.newPath(name, this.groups, this.variables), {})
    this.changed()
  }

  defineDimension(name: string, size: number | "unlimited" | Dimension): void {
    const dimension = typeof size === "object" && size !== null
      ? { size: size.size, unlimited: size.unlimited }
      : { size: size === "unlimited" ? 0 : size, unlimited: size === "unlimited" }
    if (!Number.isSafeInteger(dimension.size) || dimension.size < (dimension.unlimited ? 0 : 1)) {
      refuse(`The size of dimension "${name}" must be a whole number from 1, or "unlimited", not ${dimension.size}.`)
    }
    const path = this.newPath(name, this.dimensions)
    if (
      dimension.unlimited && this.format !== "netcdf4" && [...this.dimensions.values()].some((one) => one.unlimited)
    ) {
      refuse(`"${name}" is a second unlimited dimension, which the format ${this.format} lacks. Use netcdf4.`)
    }
    this.dimensions.set(path, dimension)
    this.changed()
  }

  defineVariable(name: string, { attributes = {}, dimensions = [], dtype, storage = {} }: VariableOptions): void {
    const path = this.newPath(name, this.variables, this.groups)
    checkType(this.format, dtype, `"${name}"`)
    if (dimensions.length > MOST_DIMENSIONS) refuse(`"${name}" may have ${MOST_DIMENSIONS} dimensions.`)
    const axes = dimensions.map((dimension) =>
      placesOf(pathOf(name), dimension).find((place) => this.dimensions.has(place)) ??
        refuseUnknown(dimension, this.dimensions.keys(), `the dimensions defined for "${name}"`)
    )
    if (!isHdf5(this.format) && axes.slice(1).some((axis) => this.dimensions.get(axis)!.unlimited)) {
      refuse(`In the format ${this.format}, the unlimited dimension must be the first of "${name}".`)
    }
    const { chunks, deflate = 0, noValue, ...others } = storage
    if (chunks && (chunks.length !== axes.length || !chunks.every((size) => Number.isInteger(size) && size > 0))) {
      refuse(`"${name}" needs a chunk size from 1 for each of its ${axes.length} dimensions, not [${chunks}].`)
    }
    if (!Number.isInteger(deflate) || deflate < 0 || deflate > 9) refuse(`The zlib level of "${name}" must be 1 to 9.`)
    const fitting = chunks?.map((length, axis) => {
      const { size, unlimited } = this.dimensions.get(axes[axis])!
      return unlimited ? length : Math.min(length, size)
    })
    // The copy of an empty dataset has an element. In plain HDF5, only this attribute makes that missing.
    const marked = noValue && dtype !== "char" ? { _FillValue: defaultFillValues[dtype], ...attributes } : attributes
    this.variables.set(path, {
      dtype,
      dimensions: [...dimensions],
      axes,
      attributes: this.merged({}, marked, path, dtype),
      storage: isHdf5(this.format) ? { ...others, chunks: fitting, deflate: deflate || undefined } : {}
    })
    this.changed()
  }

  setAttributes(name: string, values: AttributeValues): void {
    const path = pathOf(name).join("/")
    const variable = this.variables.get(path)
    if (variable !== undefined) {
      this.variables.set(path, {
        ...variable,
        attributes: this.merged(variable.attributes, values, path, variable.dtype)
      })
    } else {
      const old = this.groups.get(path) ??
        refuseUnknown(name, [...this.variables.keys(), ...this.groups.keys()], "the variables and groups defined")
      this.groups.set(path, this.merged(old, values, path))
    }
    this.changed()
  }

  variable(path: string): { readonly variable: Variable; readonly dimensions: Array<Dimension> } {
    const { axes, ...variable } = this.variables.get(path) ??
      refuseUnknown(path, this.variables.keys(), "the variables defined")
    const dimensions = axes.map((axis) => this.dimensions.get(axis)!)
    // A dimension that was defined later may hide the one that the variable has.
    const names = variable.dimensions.map((name, axis) =>
      placesOf(pathOf(path), name).find((place) => this.dimensions.has(place)) === axes[axis] ? name : `/${axes[axis]}`
    )
    return { variable: { ...variable, dimensions: names, shape: dimensions.map(({ size }) => size) }, dimensions }
  }

  /** Notes that a variable was written up to these lengths. */
  grow(path: string, lengths: ReadonlyArray<number>): void {
    this.variables.get(path)!.axes.forEach((axis, at) => {
      if (lengths[at] <= this.dimensions.get(axis)!.size) return
      this.dimensions.set(axis, { size: lengths[at], unlimited: true })
      this.snapshot = undefined
    })
  }

  /** The schema, with the variables for which `includes` holds. */
  schema(includes: (path: string) => boolean): Group {
    const blank = <A>(): Record<string, A> => ({})
    const nodes = new Map([...this.groups].map(([path, attributes]) => [path, {
      dimensions: blank<Dimension>(),
      variables: blank<Variable>(),
      attributes,
      groups: blank<Group>(),
      unsupported: blank<string>()
    }]))
    const put = (kind: "dimensions" | "variables" | "groups", path: string, value: unknown): void => {
      const cut = path.lastIndexOf("/")
      const record = nodes.get(path.slice(0, Math.max(0, cut)))![kind]
      Object.defineProperty(record, path.slice(cut + 1), { value, enumerable: true })
    }
    for (const [path, node] of nodes) if (path !== "") put("groups", path, node)
    for (const [path, dimension] of this.dimensions) put("dimensions", path, dimension)
    for (const path of this.variables.keys()) if (includes(path)) put("variables", path, this.variable(path).variable)
    return nodes.get("")!
  }

  get root(): Group {
    return this.snapshot ??= this.schema(() => true)
  }
}
