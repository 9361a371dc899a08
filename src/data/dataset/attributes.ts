import * as Effect from "effect/Effect"
import { checked } from "../../core/errors/attempt.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import { own, without } from "../../core/records.ts"
import { assemble, type Attributes, type AttributeValue, type Dataset } from "./Dataset.ts"
import { checkAttributes } from "./make.ts"
import { checkKeys, type DatasetEffect, isRecord, missing, operation, withVariable } from "./operation.ts"
import { put } from "./variables.ts"

/** Whose attribute is meant. */
export interface VarOption {
  /** A variable. Without it, the dataset. */
  readonly var?: string | undefined
}

/** Replaces the attributes of a variable, or of the dataset. */
type Replace = (attributes: Attributes) => Dataset

const withAttributes = <A, B>(
  dataset: Dataset,
  owner: string | undefined,
  fallback: B,
  use: (attributes: Attributes, replace: Replace) => A
): DatasetEffect<A | B> =>
  owner === undefined
    ? checked(() => use(dataset.attributes, (attributes) => assemble(dataset.variables, attributes)))
    : withVariable(
      dataset,
      owner,
      fallback,
      (old) => use(old.attributes, (attributes) => put(dataset, owner, { ...old, attributes }))
    )

const ownerIn = (options: VarOption = {}): DatasetEffect<string | undefined> =>
  checked(() => {
    checkKeys(options, ["var"], "The options")
    return options.var
  })

/** Uses the attributes that hold `name`. If it is not there, that is reported as the mode says, and gives `fallback`. */
export const withAttribute = <A, B>(
  dataset: Dataset,
  name: string,
  options: VarOption | undefined,
  fallback: B,
  use: (attributes: Attributes, replace: Replace) => A
): DatasetEffect<A | B> =>
  Effect.flatMap(
    ownerIn(options),
    (owner) =>
      Effect.flatten(
        withAttributes(dataset, owner, Effect.succeed(fallback), (attributes, replace): DatasetEffect<A | B> => {
          if (own(attributes, name) !== undefined) return checked(() => use(attributes, replace))
          const where = owner === undefined ? "the dataset's attributes" : `the attributes of "${owner}"`
          return missing(unknownName(name, Object.keys(attributes), where), fallback)
        })
      )
  )

const update = (dataset: Dataset, owner: string | undefined, values: Attributes): DatasetEffect<Dataset> =>
  withAttributes(dataset, owner, dataset, (old, replace) => replace({ ...old, ...checkAttributes(values) }))

/** Gets an attribute of the dataset or of `{ var }`, or with a value sets it. */
export const attr: {
  (name: string, options?: VarOption): (dataset: Dataset) => DatasetEffect<AttributeValue | undefined>
  (name: string, value: AttributeValue, options?: VarOption): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, name: string, options?: VarOption): DatasetEffect<AttributeValue | undefined>
  (dataset: Dataset, name: string, value: AttributeValue, options?: VarOption): DatasetEffect<Dataset>
} = operation((dataset, name: string, value?: AttributeValue | VarOption, options?: VarOption) =>
  options === undefined && (value === undefined || isRecord(value))
    ? withAttribute(dataset, name, value as VarOption | undefined, undefined, (attributes) => attributes[name])
    : Effect.flatMap(ownerIn(options), (owner) => update(dataset, owner, { [name]: value as AttributeValue }))
)

/** Gets the attributes of a variable, or of the dataset. With values, sets those and keeps the others. */
export const attrs: {
  (dataset: Dataset, variable?: string): DatasetEffect<Attributes>
  (dataset: Dataset, variable: string | undefined, values: Attributes): DatasetEffect<Dataset>
  (variable?: string): (dataset: Dataset) => DatasetEffect<Attributes>
  (variable: string | undefined, values: Attributes): (dataset: Dataset) => DatasetEffect<Dataset>
} = operation((dataset, owner?: string, ...values: [] | [Attributes]) =>
  values.length === 0 ? withAttributes(dataset, owner, {}, (found) => found) : update(dataset, owner, values[0])
)

/** Removes an attribute of the dataset or of `{ var }`. */
export const rmAttr: {
  (name: string, options?: VarOption): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, name: string, options?: VarOption): DatasetEffect<Dataset>
} = operation((dataset, name: string, options?: VarOption) =>
  withAttribute(dataset, name, options, dataset, (attributes, replace) => replace(without(attributes, [name])))
)
