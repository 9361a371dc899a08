import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import type { NdArray } from "../array/NdArray.ts"
import { assemble, type Attributes, type Dataset, type Variable, variableOf } from "../dataset/Dataset.ts"
import type { Loaded } from "../dataset/io/Format.ts"
import { netcdf3 } from "../dataset/io/netcdf.ts"
import { stringsToChars } from "../netcdf/chars.ts"
import { STORAGE, textIn } from "./attributes.ts"
import { type FieldEffect, NEW_AXIS } from "./data.ts"
import { attributeDifferences, TOLERANCES, valueDifferences } from "./equality.ts"
import { formatFor } from "./format.ts"
import { roleOf } from "./Grid.ts"
import { renameLinks } from "./links.ts"
import { arrangePart, type Part } from "./Part.ts"
import { Space } from "./Space.ts"

type Variables = Map<string, Variable>

/** A global attribute of such a name would change the values of the variable that it moved to. */
const MEANINGFUL = [...STORAGE, "units", "calendar"]

/** The grid's dimensions of length 1 go back into the data, each after the one that it followed. */
const spanningGrid = ({ gridParts, part }: Space): Part => {
  const dims = [...part.dims]
  const order = [...dims.keys()]
  ;[...gridParts.dimensions.keys()].forEach((dim, at, all) => {
    if (dims.includes(dim)) return
    const place = dims.indexOf(all[at - 1]) + 1
    dims.splice(place, 0, dim)
    order.splice(place, 0, NEW_AXIS)
  })
  return arrangePart(part, order, dims.filter((_, at) => order[at] === NEW_AXIS))
}

/** The variables of a loaded field, with its own last. */
const variablesOf = (field: Space, shared: Attributes): Variables => {
  const { coordinates, globalAttributes, related } = field.gridParts
  const variables: Variables = new Map()
  const add = ({ attributes, bounds, climatology, data, dims, ncvar }: Part, more: Attributes = {}): void => {
    const link = bounds === undefined ? {} : { [climatology ? "climatology" : "bounds"]: bounds.ncvar! }
    if (bounds !== undefined) add(bounds)
    let name = ncvar!
    while (variables.has(name)) name += "_"
    variables.set(name, variableOf(dims, data as NdArray, { ...without(attributes, TOLERANCES), ...link, ...more }))
  }
  const naming = ({ dims }: Part): Attributes => {
    const names = coordinates.filter((part) => roleOf(part) === "aux" && part.dims.every((dim) => dims.includes(dim)))
    return names.length === 0 ? {} : { coordinates: names.map(({ ncvar }) => ncvar).join(" ") }
  }
  for (const part of coordinates) add(part)
  for (const part of related) add(part, part.dims.length === 0 ? {} : naming(part))
  const own = spanningGrid(field)
  add(own, {
    ...without(globalAttributes, [...Object.keys({ ...shared, ...own.attributes }), ...MEANINGFUL]),
    ...naming(own)
  })
  return variables
}

const lengthsIn = (variables: Variables): Map<string, number> =>
  new Map([...variables.values()].flatMap(({ dims, shape }) => dims.map((dim, axis) => [dim, shape[axis]] as const)))

const isSame = (one: Variable, other: Variable): boolean =>
  one.dtype === other.dtype && String(one.dims) === String(other.dims) &&
  attributeDifferences(one.attributes, other.attributes, {}).length === 0 &&
  valueDifferences(one.data!, other.data!, {}).length === 0

/** Adds a field's variables. It shares those that are there already, and numbers the names of those that differ. */
const addField = (all: Variables, lengths: Map<string, number>, fieldNames: Set<string>, own: Variables): void => {
  const [ownLengths, fieldName] = [lengthsIn(own), [...own.keys()].at(-1)!]
  const numbers = new Map<string, number>()
  const rename = (name: string): string => numbers.has(name) ? `${name}_${numbers.get(name)}` : name
  const renamed = (variable: Variable): Variable => ({
    ...variable,
    dims: variable.dims.map(rename),
    attributes: renameLinks(variable.attributes, rename)
  })
  const clashes = (name: string): boolean => {
    const [to, mine] = [rename(name), own.get(name)]
    const there = all.get(to)
    if (to !== name && (own.has(to) || ownLengths.has(to))) return true
    if (ownLengths.has(name) && (lengths.get(to) ?? ownLengths.get(name)) !== ownLengths.get(name)) return true
    // A variable and a dimension of one name would become a coordinate that one of the fields does not have.
    if (there === undefined) return mine !== undefined && lengths.has(to)
    return mine === undefined || name === fieldName && fieldNames.has(to) || !isSame(there, renamed(mine))
  }
  // Dimensions come first, since the other variables depend on their names.
  const names = [...new Set([...ownLengths.keys(), ...own.keys()])]
  for (let name = names.find(clashes); name !== undefined; name = names.find(clashes)) {
    numbers.set(name, (numbers.get(name) ?? 0) + 1)
  }
  for (const [name, variable] of own) all.set(rename(name), renamed(variable))
  for (const [dim, length] of ownLengths) lengths.set(rename(dim), length)
  fieldNames.add(rename(fieldName))
}

const datasetOf = (fields: ReadonlyArray<Space>): Dataset => {
  const globals = fields.map((field) => field.globalAttributes)
  const isShared = ([name, value]: [string, Attributes[string]]): boolean =>
    globals.every((other) =>
      Object.hasOwn(other, name) && attributeDifferences({ value }, { value: other[name] }, {}).length === 0
    )
  const shared = Object.fromEntries(Object.entries(globals[0]).filter(isShared))
  const conventions = textIn(shared, "Conventions") ?? ""
  const attributes = {
    ...shared,
    Conventions: conventions.includes("CF-") ? conventions : `CF-1.8 ${conventions}`.trim()
  }
  const [all, lengths, fieldNames] = [new Map<string, Variable>(), new Map<string, number>(), new Set<string>()]
  for (const field of fields) addField(all, lengths, fieldNames, variablesOf(field, attributes))
  // In an attribute, a path without a leading slash would be relative to the variable's group.
  const fromRoot = (name: string): string => name.includes("/") && all.has(name) ? `/${name}` : name
  const variables = [...all].map((
    [name, variable]
  ) => [name, { ...variable, attributes: renameLinks(variable.attributes, fromRoot) }])
  return assemble(Object.fromEntries(variables), attributes)
}

/** Reads the data of fields, and lays them out by the CF conventions. Equal coordinates are shared. */
export const toDataset = (fields: Space | ReadonlyArray<Space>): FieldEffect<Dataset> =>
  checkedContent(() => {
    const list = [fields].flat()
    return list.length > 0 && list.every((field) => field instanceof Space)
      ? list
      : refuse("Give a field, or a list of fields.")
  }).pipe(
    Effect.flatMap(Effect.forEach((field) => field.load)),
    Effect.flatMap((loaded) => checkedContent(() => datasetOf(loaded)))
  )

/** The classic formats have no strings. */
const withChars = ({ attributes, variables }: Dataset): Dataset =>
  assemble(
    Object.fromEntries(
      Object.entries(variables).map(([name, variable]) => {
        if (variable.dtype !== "string") return [name, variable]
        const chars = stringsToChars(
          variable.data!,
          (variable.data!.data as Array<string>).some(Boolean) ? undefined : 1
        )
        const dims = [...variable.dims, `string${chars.shape.at(-1)}`]
        return [name, variableOf(dims, chars, without(variable.attributes, ["_FillValue"]))]
      })
    ),
    attributes
  )

const writeTo = (file: string, fields: Space | ReadonlyArray<Space>): FieldEffect<void> =>
  Effect.flatMap(toDataset(fields), (dataset) => {
    const format = formatFor(file)
    const { attributes, variables } = format === netcdf3 ? withChars(dataset) : dataset
    return format.write(file, { attributes, variables: Object.entries(variables as Record<string, Loaded>) })
  })

/** Writes fields as CF netCDF. It reads all their data first, so the file may be the one that they came from. */
export function write(file: string, fields: Space | ReadonlyArray<Space>): FieldEffect<void>
export function write(file: string): (fields: Space | ReadonlyArray<Space>) => FieldEffect<void>
export function write(
  file: string,
  ...rest: [] | [Space | ReadonlyArray<Space>]
): FieldEffect<void> | ((fields: Space | ReadonlyArray<Space>) => FieldEffect<void>) {
  return rest.length === 0 ? (fields: Space | ReadonlyArray<Space>) => writeTo(file, fields) : writeTo(file, rest[0])
}
