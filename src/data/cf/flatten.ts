import { refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import type { NdArray } from "../array/NdArray.ts"
import { type Attributes, type Variable, variableOf } from "../dataset/Dataset.ts"
import { STORAGE } from "./attributes.ts"
import { NEW_AXIS } from "./data.ts"
import { isSame, TOLERANCES } from "./equality.ts"
import type { FieldContent } from "./FileContent.ts"
import { type Field, roleOf } from "./Grid.ts"
import { arrangePart, type Part } from "./Part.ts"
import { namesIn, REFERRING, renameReferences } from "./references.ts"

// From a loaded field to netCDF variables.

/** A global attribute of such a name would change the meaning of the variable that it moved to. */
const MEANINGFUL = [...STORAGE, ...REFERRING, "units", "calendar", "external_variables"]

/** The grid's dimensions of length 1 go back into the data, each after the one that it followed. */
const spanGrid = ({ gridParts, part }: Field): Part => {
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

/** The attributes that a variable gets as a field: its coordinates, and the global ones that the file will not have. */
const fieldAttributesOf = ({ gridParts, part }: Field, shared: Attributes): Attributes => {
  const { coordinates, globalAttributes, outerCoordinates = [] } = gridParts
  const auxiliary = coordinates.filter((coordinate) => roleOf(coordinate) === "aux").map(({ ncvar }) => ncvar)
  const names = [...auxiliary, ...outerCoordinates]
  return {
    ...without(globalAttributes, [...Object.keys({ ...shared, ...part.attributes }), ...MEANINGFUL]),
    ...names.length > 0 && { coordinates: names.join(" ") }
  }
}

/** The variables of a loaded field, with its own last. `shared` are the global attributes of the file. */
export const contentOf = (field: Field, shared: Attributes): FieldContent => {
  const { coordinates, related } = field.gridParts
  const variables = new Map<string, Variable>()
  const lengths = new Map<string, number>()
  const axes = new Set([...coordinates, ...related].filter((part) => roleOf(part) === "dim").map(({ ncvar }) => ncvar))

  const addDimension = (dim: string, length: number): void => {
    if ((lengths.get(dim) ?? length) !== length) {
      refuse(`The variables of ${field.part.ncvar} have ${dim} with the lengths ${lengths.get(dim)} and ${length}.`)
    }
    lengths.set(dim, length)
  }

  const add = (part: Part, more: Attributes = {}, mayBeShared = false): string => {
    const { bounds, climatology, data, dims, namedLengths } = part
    const link = bounds && { [climatology ? "climatology" : "bounds"]: add(bounds, {}, true) }
    const own = renameReferences(
      without(part.attributes, TOLERANCES),
      ({ attribute, name }) => attribute === "coordinates" && axes.has(name) ? undefined : name
    )
    const variable = variableOf(dims, data as NdArray, { ...own, ...link, ...more })
    let name = part.ncvar!
    // Two coordinates may name the same bounds.
    while (variables.has(name) && !(mayBeShared && isSame(variables.get(name)!, variable))) name += "_"
    variables.set(name, variable)
    dims.forEach((dim, axis) => addDimension(dim, data.shape[axis]))
    for (const dim of namesIn(own, "dimension")) if (namedLengths?.has(dim)) addDimension(dim, namedLengths.get(dim)!)
    return name
  }

  for (const part of [...coordinates, ...related]) add(part, {}, true)
  const fieldAttributes = fieldAttributesOf(field, shared)
  const name = add(spanGrid(field), fieldAttributes)
  return { name, variables, lengths, fieldAttributes: ["coordinates", ...Object.keys(fieldAttributes)] }
}
