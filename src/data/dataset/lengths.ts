import { LengthMismatch } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import { assemble, type Attributes, type Dataset } from "./Dataset.ts"

/** The length of each dimension, with `full` also of variables without data. Throws where variables disagree. */
export const lengthsOf = (variables: Dataset["variables"], full = true): Map<string, number> => {
  const lengths = new Map<string, number>()
  for (const [name, { data, dims, shape }] of Object.entries(variables)) {
    if (data === undefined && !full) continue
    dims.forEach((dim, axis) => {
      const expected = lengths.get(dim) ?? shape[axis]
      if (expected !== shape[axis]) {
        const [other] = Object.entries(variables).find(([, variable]) => variable.dims.includes(dim))!
        const what = `Dimension "${dim}" of "${name}"`
        throw new LengthMismatch({ what, against: `"${other}"`, expected, actual: shape[axis] })
      }
      lengths.set(dim, expected)
    })
  }
  return lengths
}

/** A dataset of variables that may disagree on a length. Throws `LengthMismatch` if they do. */
export const assembleChecked = (variables: Dataset["variables"], attributes: Attributes): Dataset => {
  lengthsOf(variables)
  return assemble(variables, attributes)
}

/** The length of a dimension that is needed in every mode. */
export const lengthIn = (lengths: ReadonlyMap<string, number>, dim: string): number => {
  const length = lengths.get(dim)
  if (length === undefined) throw unknownName(dim, lengths.keys(), "the dataset's dimensions")
  return length
}
