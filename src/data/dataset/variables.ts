import { checked } from "../../core/errors/attempt.ts"
import { own, without } from "../../core/records.ts"
import type { DType } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"
import { storageAttributes } from "./attributeValues.ts"
import { assemble, type Dataset, type Variable } from "./Dataset.ts"
import { assembleChecked } from "./lengths.ts"
import { checkDtype, makeVariable, type Values, type VariableInput } from "./make.ts"
import { about, type DatasetEffect, isRecord, operation, withVariable } from "./operation.ts"

/** Whether variables count of which only the metadata was read. */
export interface FullOption {
  readonly full?: boolean | undefined
}

/** Adds or replaces a variable. Throws `LengthMismatch` if it disagrees with the others. */
export const put = (dataset: Dataset, name: string, variable: Variable): Dataset =>
  assembleChecked({ ...dataset.variables, [name]: variable }, dataset.attributes)

/** The names of the variables that have data, sorted. */
export const vars: {
  (dataset: Dataset, options?: FullOption): Array<string>
  (options?: FullOption): (dataset: Dataset) => Array<string>
} = operation(({ variables }, options?: FullOption) =>
  Object.keys(variables).filter((name) => options?.full || variables[name].data !== undefined).sort()
)

const withData = (dataset: Dataset, name: string, input: Values | VariableInput): Dataset => {
  const made = makeVariable(name, input)
  const old = own(dataset.variables, name)
  if (old === undefined) return put(dataset, name, made)
  const given = (isRecord(input) ? input : {}) as Partial<VariableInput>
  const attributes = given.attributes ?? without(old.attributes, storageAttributes)
  return put(dataset, name, makeVariable(name, { ...made, dims: given.dims ?? old.dims, attributes }))
}

/**
 * Gets a variable's data, or with a value sets it. A variable that exists keeps its dimensions and attributes, unless
 * `{ data, dims, attributes }` gives others.
 */
export const variable: {
  (name: string): (dataset: Dataset) => DatasetEffect<NdArray | undefined>
  (name: string, value: Values | VariableInput): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, name: string): DatasetEffect<NdArray | undefined>
  (dataset: Dataset, name: string, value: Values | VariableInput): DatasetEffect<Dataset>
} = operation((dataset, name: string, ...value: [] | [Values | VariableInput]) =>
  value.length === 0
    ? withVariable(dataset, name, undefined, ({ data }) => data)
    : checked(() => withData(dataset, name, value[0]))
)

/** A variable's shape. */
export const size: {
  (name: string): (dataset: Dataset) => DatasetEffect<ReadonlyArray<number> | undefined>
  (dataset: Dataset, name: string): DatasetEffect<ReadonlyArray<number> | undefined>
} = operation((dataset, name: string) => withVariable(dataset, name, undefined, ({ shape }) => shape))

export const withType = (old: Variable, dtype: DType): Variable =>
  checkDtype(dtype) === old.dtype
    ? old
    : { ...old, dtype, data: old.data?.astype(dtype), attributes: without(old.attributes, storageAttributes) }

/** Gets a variable's type, or converts it. Floats round to their precision; any other change of a value fails. */
export const type: {
  (name: string): (dataset: Dataset) => DatasetEffect<DType | undefined>
  (name: string, dtype: DType): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, name: string): DatasetEffect<DType | undefined>
  (dataset: Dataset, name: string, dtype: DType): DatasetEffect<Dataset>
} = operation((dataset, name: string, ...dtype: [] | [DType]) =>
  dtype.length === 0
    ? withVariable(dataset, name, undefined, (found) => found.dtype)
    : withVariable(dataset, name, dataset, (old) => put(dataset, name, about(name, () => withType(old, dtype[0]))))
)

/** Removes a variable. */
export const rm: {
  (name: string): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, name: string): DatasetEffect<Dataset>
} = operation((dataset, name: string) =>
  withVariable(dataset, name, dataset, () => assemble(without(dataset.variables, [name]), dataset.attributes))
)
