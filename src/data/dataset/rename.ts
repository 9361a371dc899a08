import { refuse } from "../../core/errors/errors.ts"
import { type VarOption, withAttribute } from "./attributes.ts"
import { boundsAttributes, textIn } from "./attributeValues.ts"
import { assemble, type Dataset } from "./Dataset.ts"
import { withDimension } from "./dimensions.ts"
import { lengthsOf } from "./lengths.ts"
import { checkName } from "./make.ts"
import { type DatasetEffect, mapVariables, operation, withVariable } from "./operation.ts"

const renameKey = <A>(
  record: Readonly<Record<string, A>>,
  from: string,
  to: string,
  what: string
): Record<string, A> => {
  if (checkName(to, what) !== from && Object.hasOwn(record, to)) {
    refuse(`There is already ${what} "${to}". Remove it before you give "${from}" its name.`)
  }
  return Object.fromEntries(Object.entries(record).map(([name, value]) => [name === from ? to : name, value]))
}

const withDimRenamed = (dataset: Dataset, from: string, to: string): Dataset => {
  checkName(to, "a dimension")
  const lengths = lengthsOf(dataset.variables)
  if (lengths.has(from) && lengths.has(to) && lengths.get(from) !== lengths.get(to)) {
    refuse(`"${from}" has length ${lengths.get(from)}, but there is a dimension "${to}" of length ${lengths.get(to)}.`)
  }
  return mapVariables(dataset, (variable) => ({
    ...variable,
    dims: variable.dims.map((dim) => dim === from ? to : dim)
  }))
}

/** A coordinate that lost sight of its bounds would leave them unconverted in a merge. */
const withBoundsRenamed = (dataset: Dataset, from: string, to: string): Dataset =>
  mapVariables(dataset, (variable) => {
    const key = boundsAttributes.find((key) => textIn(variable.attributes, key) === from)
    return key === undefined ? variable : { ...variable, attributes: { ...variable.attributes, [key]: to } }
  })

/** Renames a variable, and the dimension of the same name. A name that is taken is refused. */
export const rename: {
  (from: string, to: string): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, from: string, to: string): DatasetEffect<Dataset>
} = operation((dataset, from: string, to: string) =>
  withVariable(dataset, from, dataset, () => {
    const renamed = assemble(renameKey(dataset.variables, from, to, "a variable"), dataset.attributes)
    return withBoundsRenamed(withDimRenamed(renamed, from, to), from, to)
  })
)

/** Renames a dimension. It may take the name of another of the same length, and the two become one. */
export const renameDim: {
  (from: string, to: string): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, from: string, to: string): DatasetEffect<Dataset>
} = operation((dataset, from: string, to: string) =>
  withDimension(dataset, from, true, dataset, () => withDimRenamed(dataset, from, to))
)

/** Renames an attribute of the dataset or of `{ var }`. A name that is taken is refused. */
export const renameAttr: {
  (from: string, to: string, options?: VarOption): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, from: string, to: string, options?: VarOption): DatasetEffect<Dataset>
} = operation((dataset, from: string, to: string, options?: VarOption) =>
  withAttribute(dataset, from, options, dataset, (old, replace) => replace(renameKey(old, from, to, "an attribute")))
)
