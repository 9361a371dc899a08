import { checked } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { own } from "../../core/records.ts"
import type { DType } from "../array/dtype.ts"
import type { Attributes, AttributeValue, Dataset, Variable } from "./Dataset.ts"
import { assembleChecked } from "./lengths.ts"
import { checkAttributes, makeVariable } from "./make.ts"
import { about, type DatasetEffect, isRecord, operation, variableIn, withVariable } from "./operation.ts"
import { put, withType } from "./variables.ts"

/** A variable's attributes, with its dimensions, shape and type. An attribute's leading `.` or `\` is escaped by `\`. */
export interface VariableMeta {
  readonly ".dims"?: ReadonlyArray<string> | undefined
  readonly ".size"?: ReadonlyArray<number> | undefined
  readonly ".type"?: DType | undefined
  readonly [attribute: string]: AttributeValue | undefined
}

/** The metadata of each variable, and under `"."` the dataset's attributes. */
export type Meta = Readonly<Record<string, VariableMeta>>

const escaped = (name: string): string => /^[.\\]/.test(name) ? `\\${name}` : name
const unescaped = (name: string): string => name.replace(/^\\/, "")

const mapKeys = <A>(record: Readonly<Record<string, A>>, change: (name: string) => string): Record<string, A> =>
  Object.fromEntries(Object.entries(record).map(([name, value]) => [change(name), value]))

const metaOf = ({ attributes, dims, dtype, shape }: Variable): VariableMeta => ({
  ...mapKeys(attributes, escaped),
  ".dims": dims,
  ".size": shape,
  ".type": dtype
})

const attributesOf = (given: VariableMeta): Attributes => {
  const stray = Object.keys(given).find((key) => key.startsWith("."))
  if (stray !== undefined) refuse(`"${stray}" has no meaning here. An attribute of that name is written "\\${stray}".`)
  return checkAttributes(mapKeys(given as Attributes, unescaped))
}

const withMeta = (old: Variable | undefined, name: string, given: VariableMeta): Variable => {
  if (!isRecord(given)) refuse(`The metadata of "${name}" must be an object.`)
  const { ".dims": dims = old?.dims, ".size": shape = old?.shape, ".type": dtype = old?.dtype, ...rest } = given
  const data = about(name, () => {
    if (old?.data === undefined) return undefined
    if (String(shape) !== String(old.shape)) refuse(`Its data has the size [${old.shape}], not [${shape}].`)
    return withType(old, dtype!).data
  })
  return makeVariable(name, { data, dims, dtype, shape, attributes: attributesOf(rest) })
}

const withAllMeta = (dataset: Dataset, given: Meta): Dataset => {
  const { ".": attributes, ...rest } = given
  const changed = Object.entries(mapKeys(rest, unescaped))
    .map(([name, one]) => [name, withMeta(ownerOf(dataset, name, one), name, one)])
  return assembleChecked(
    { ...dataset.variables, ...Object.fromEntries(changed) },
    attributes === undefined ? dataset.attributes : attributesOf(attributes)
  )
}

/** Metadata with a size and a type can stand for a variable that is not there. Any other needs its variable. */
const ownerOf = (dataset: Dataset, name: string, given: VariableMeta): Variable | undefined =>
  given?.[".size"] && given[".type"] ? own(dataset.variables, name) : variableIn(dataset, name)

/**
 * Gets the metadata of the dataset or a variable, in ds-format's layout. With a value, replaces the attributes of what
 * it names, and the dimensions and type where it has them.
 */
export const meta: {
  (dataset: Dataset): DatasetEffect<Meta>
  (dataset: Dataset, variable: string): DatasetEffect<VariableMeta>
  (dataset: Dataset, variable: string, value: VariableMeta): DatasetEffect<Dataset>
  (dataset: Dataset, variable: undefined, value: Meta): DatasetEffect<Dataset>
  (): (dataset: Dataset) => DatasetEffect<Meta>
  (variable: string): (dataset: Dataset) => DatasetEffect<VariableMeta>
  (variable: string, value: VariableMeta): (dataset: Dataset) => DatasetEffect<Dataset>
  (variable: undefined, value: Meta): (dataset: Dataset) => DatasetEffect<Dataset>
} = operation((dataset, name?: string, value?: VariableMeta | Meta) => {
  if (name !== undefined) {
    if (value === undefined) return withVariable(dataset, name, {}, metaOf)
    const given = value as VariableMeta
    return checked(() => put(dataset, name, withMeta(ownerOf(dataset, name, given), name, given)))
  }
  return checked(() =>
    value !== undefined ? withAllMeta(dataset, value as Meta) : {
      ".": mapKeys(dataset.attributes, escaped),
      ...Object.fromEntries(Object.entries(dataset.variables).map(([name, one]) => [escaped(name), metaOf(one)]))
    }
  )
})
