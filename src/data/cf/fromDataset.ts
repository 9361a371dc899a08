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
import { namesIn } from "./references.ts"
import { Space } from "./Space.ts"
import { structuresIn } from "./structures.ts"
import { isAxis } from "./Web.ts"

/** Bounds are held with their variable, and named anew when it is written. */
const STRUCTURE = ["bounds", "climatology"]

const joined = (chars: Data): Data =>
  chars instanceof NdArray ? charsToStrings(chars) : {
    dtype: "string",
    shape: chars.shape.slice(0, -1),
    read: (picks) => Effect.map(chars.read(picks), charsToStrings)
  }

/** The variables whose values a field's methods need at once: coordinates, bounds, counts and indexes. */
export const findNeededValues = ({ entries, membersOf }: Layout, field: string): Array<string> => {
  const { coordinates, outerCoordinates, related } = membersOf(field)
  const members = new Map([...coordinates, ...related].map((name) => [name, entries.get(name)!]))
  return [
    ...coordinates,
    ...outerCoordinates,
    ...related.filter((name) => isAxis(name, entries.get(name)!)),
    ...structuresIn(members).map(({ name }) => name),
    ...[field, ...members.keys()].flatMap((name) => entries.get(name)!.bounds?.name ?? [])
  ]
}

/** `dataOf` gives a variable as the dataset has it, in memory for those of `findNeededValues`. */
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
    const namedDims = namesIn(attributes, "dimension").filter((dim) => layout.lengths.has(dim))
    const namedLengths = new Map(namedDims.map((dim) => [dim, layout.lengths.get(dim)!]))
    return { ncvar, dims, data, pointer: isFromFile ? data : undefined, attributes: kept, namedLengths }
  }
  const made = new Map<string, Part>()
  const withBounds = (name: string): Part => {
    if (!made.has(name)) {
      const { bounds } = layout.entries.get(name)!
      const part = partOf(name)
      made.set(name, { ...part, bounds: bounds && partOf(bounds.name), climatology: bounds?.climatology })
    }
    return made.get(name)!
  }
  return names.map((name) => {
    const { coordinates, outerCoordinates, related } = layout.membersOf(name)
    const field = withBounds(name)
    return new Space(withoutUnitDims({ ...field, attributes: without(field.attributes, ["coordinates"]) }), {
      dimensions: new Map(field.dims.map((dim, axis) => [dim, field.data.shape[axis]])),
      coordinates: coordinates.map(withBounds),
      related: related.map(withBounds),
      outerCoordinates,
      globalAttributes
    })
  })
}

/** The fields of a dataset, in its order. Throws `InvalidInput` if a variable that they need has no data. */
export const fromDataset = (dataset: Dataset): Array<Space> => {
  if (!isDataset(dataset)) refuse("This is no dataset. Get one from make or read of effect-partialwrap/dataset.")
  const layout = layoutOf(new Map(Object.entries(dataset.variables)))
  const dataOf = (name: string): Data =>
    dataset.variables[name].data ?? refuse(`Variable "${name}" has no data. Read it too, or remove it.`)
  return fieldsOf(layout, layout.fields(), dataset.attributes, dataOf, false)
}
