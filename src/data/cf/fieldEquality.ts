import * as Effect from "effect/Effect"
import { textIn } from "./attributes.ts"
import { type FieldEffect, load } from "./data.ts"
import { type EqualsOptions, partDifferences, tolerancesOf, under } from "./equality.ts"
import type { Field } from "./Grid.ts"
import { dropDims, identityOf, type Part } from "./Part.ts"
import { renameReferences } from "./references.ts"

const loadPart = (part: Part): FieldEffect<Part> => Effect.map(load(part.data), (data) => ({ ...part, data }))

/** The field's parts in a form that depends neither on netCDF names nor on how dimensions of length 1 are kept. */
const comparable = ({ gridParts: { coordinates, related }, part: field }: Field): Array<Part> => {
  // A variable that only numbers the vertices of bounds says nothing about the field.
  const vertexDims = [field, ...coordinates, ...related].map(({ bounds }) => bounds?.dims.at(-1))
  const others = [...coordinates, ...related.filter(({ ncvar }) => !vertexDims.includes(ncvar))]
  const labelOf = (part: Part): string =>
    textIn(part.attributes, "standard_name") ?? textIn(part.attributes, "grid_mapping_name") ??
      identityOf(part).replace(/_\d+$/, "")
  const labels = new Map(others.map((part) => [part.ncvar, labelOf(part)]))
  return [field, ...others].map((part) => {
    const squeezed = part === field ? part : dropDims(part, (_, axis) => part.data.shape[axis] === 1)
    const relinked = (one: Part): Part => ({
      ...one,
      attributes: renameReferences(one.attributes, ({ name }) => labels.get(name) ?? name.replace(/_\d+$/, "")),
      bounds: one.bounds && relinked(one.bounds)
    })
    return {
      ...relinked(squeezed),
      ncvar: labelOf(part),
      dims: squeezed.dims.map((dim) => String(field.dims.indexOf(dim)))
    }
  })
}

export const fieldDifferences: (one: Field, other: Field, options: EqualsOptions) => FieldEffect<Array<string>> = Effect
  .fnUntraced(function*(one, other, given) {
    const options = tolerancesOf(one.part, other.part, given)
    const [[field, ...mine], [otherField, ...theirs]] = [
      yield* Effect.forEach(comparable(one), loadPart),
      yield* Effect.forEach(comparable(other), loadPart)
    ]
    const differences = partDifferences(field, otherField, options)
    for (const part of mine) {
      const accounts = theirs.map((candidate) =>
        candidate.ncvar !== part.ncvar ? undefined : [
          ...String(part.dims) === String(candidate.dims) ? [] : ["it lies along other axes of the data"],
          ...partDifferences(part, candidate, options)
        ]
      )
      const equal = accounts.findIndex((account) => account?.length === 0)
      const at = equal >= 0 ? equal : accounts.findIndex((account) => account !== undefined)
      differences.push(...under(part.ncvar!, accounts[at] ?? ["only in this field"]))
      if (at >= 0) theirs.splice(at, 1)
    }
    return [...differences, ...theirs.map(({ ncvar }) => `${ncvar}: only in the other field`)]
  })
