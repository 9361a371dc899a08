import * as Effect from "effect/Effect"
import { refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import { NdArray } from "../array/NdArray.ts"
import { type Dataset, isDataset } from "../dataset/Dataset.ts"
import { charsToStrings } from "../netcdf/chars.ts"
import type { Data } from "./data.ts"
import { withoutUnitDims } from "./Grid.ts"
import { type Layout, layoutOf } from "./layout.ts"
import type { Part } from "./Part.ts"
import { Space } from "./Space.ts"

/** These are held as parts, and written anew. */
const STRUCTURE = ["coordinates", "bounds", "climatology"]

const joined = (chars: Data): Data =>
  chars instanceof NdArray ? charsToStrings(chars) : {
    dtype: "string",
    shape: chars.shape.slice(0, -1),
    read: (picks) => Effect.map(chars.read(picks), charsToStrings)
  }

/** `dataOf` gives a variable as the dataset has it, in memory for coordinates and bounds. */
export const fieldsOf = (
  layout: Layout,
  names: ReadonlyArray<string>,
  globalAttributes: Dataset["attributes"],
  dataOf: (name: string) => Data,
  isFromFile: boolean
): Array<Space> => {
  const partOf = (ncvar: string): Part => {
    const { attributes, dims, isJoined } = layout.entries.get(ncvar)!
    const data = isJoined ? joined(dataOf(ncvar)) : dataOf(ncvar)
    const kept = without(attributes, isJoined ? [...STRUCTURE, "_FillValue", "missing_value", "_Encoding"] : STRUCTURE)
    return { ncvar, dims, data, pointer: isFromFile ? data : undefined, attributes: kept }
  }
  const made = new Map<string, Part>()
  const withBounds = (name: string): Part => {
    if (!made.has(name)) {
      const bounds = layout.boundsOf(name)
      const part = partOf(name)
      made.set(name, { ...part, bounds: bounds && partOf(bounds.name), climatology: bounds?.climatology })
    }
    return made.get(name)!
  }
  return names.map((name) => {
    const { coordinates, related } = layout.membersOf(name)
    const field = withBounds(name)
    return new Space(withoutUnitDims(field), {
      dimensions: new Map(field.dims.map((dim, axis) => [dim, field.data.shape[axis]])),
      coordinates: coordinates.map(withBounds),
      related: related.map(withBounds),
      globalAttributes
    })
  })
}

/** The fields of a dataset, in its order. Throws `InvalidInput` if a variable that they need has no data. */
export const fromDataset = (dataset: Dataset): Array<Space> => {
  if (!isDataset(dataset)) refuse("This is no dataset. Get one from make or read of effect-partialwrap/dataset.")
  const layout = layoutOf(dataset)
  const dataOf = (name: string): Data =>
    dataset.variables[name].data ?? refuse(`Variable "${name}" has no data. Read it too, or remove it.`)
  return fieldsOf(layout, layout.fields(), dataset.attributes, dataOf, false)
}
