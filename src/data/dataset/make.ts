import { refuse } from "../../core/errors/errors.ts"
import type { Nested } from "../array/convert.ts"
import { type DType, isText, typedArrays } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { type Attributes, type Dataset, type Variable, variableOf } from "./Dataset.ts"
import { assembleChecked } from "./lengths.ts"
import { about, checkKeys, isRecord } from "./operation.ts"

/** An array, a typed array, nested lists or one value. `null` in a list is a missing element. */
export type Values = NdArray | Nested

/** A variable for `make`. A `Variable` of another dataset will do. */
export interface VariableInput {
  /** `undefined` for metadata only, which needs `dtype` and `shape`. */
  readonly data: Values
  /** By default `<name>_1`, `<name>_2` and so on. */
  readonly dims?: ReadonlyArray<string> | undefined
  /** By default that of the values: `float64` for numbers. */
  readonly dtype?: DType | undefined
  /** Folds a flat list. */
  readonly shape?: ReadonlyArray<number> | undefined
  readonly attributes?: Attributes | undefined
}

/** The parts of a dataset. */
export interface DatasetInput {
  readonly variables?: Readonly<Record<string, VariableInput | Values>> | undefined
  readonly attributes?: Attributes | undefined
}

export const generatedDims = (name: string, rank: number): Array<string> =>
  Array.from({ length: rank }, (_, axis) => `${name}_${axis + 1}`)

export const checkName = (name: string, what: string): string =>
  typeof name === "string" && name !== "" ? name : refuse(`The name of ${what} must be text that is not empty.`)

export const checkDims = (dims: ReadonlyArray<string>, shape: ReadonlyArray<number>): Array<string> =>
  Array.isArray(dims) && dims.length === shape.length
    ? dims.map((dim) => checkName(dim, "a dimension"))
    : refuse(`The shape [${shape}] needs a list of ${shape.length} dimension names, not ${JSON.stringify(dims)}.`)

const isPlain = (value: unknown): boolean => ["string", "number", "bigint", "boolean"].includes(typeof value)

/** A copy, so that the caller's later changes do not reach the dataset. */
export const checkAttributes = (attributes: Attributes): Attributes => {
  if (!isRecord(attributes)) refuse("Attributes are an object of names and values.")
  return Object.fromEntries(
    Object.entries(attributes).map(([name, value]) => {
      checkName(name, "an attribute")
      if (isPlain(value) || value instanceof NdArray) return [name, value]
      if (Array.isArray(value) && value.every(isPlain)) return [name, [...value]]
      return refuse(`Attribute "${name}" must be text, a number, a boolean, a list of them or an NdArray.`)
    })
  )
}

export const makeVariable = (name: string, input: VariableInput | Values): Variable =>
  about(checkName(name, "a variable"), () => {
    const parts = (isRecord(input) ? input : { data: input }) as VariableInput
    checkKeys(parts, ["data", "dims", "dtype", "shape", "attributes"], "A variable")
    const { attributes = {}, data, dims, dtype, shape } = parts
    const dimsFor = (lengths: ReadonlyArray<number>): Array<string> =>
      checkDims(dims ?? generatedDims(name, lengths.length), lengths)
    if (data !== undefined) {
      const array = NdArray.from(data, { dtype: dtype && checkDtype(dtype), shape })
      return variableOf(dimsFor(array.shape), array, checkAttributes(attributes))
    }
    if (dtype === undefined || shape === undefined) return refuse("It needs data, or else a dtype and a shape.")
    return { dims: dimsFor(shape), shape, dtype: checkDtype(dtype), data, attributes: checkAttributes(attributes) }
  })

export const checkDtype = (dtype: DType): DType =>
  Object.hasOwn(typedArrays, dtype) || isText(dtype)
    ? dtype
    : refuse(`"${dtype}" is none of the types ${Object.keys(typedArrays).join(", ")}, string, bytes.`)

/** A dataset from values. Throws `InvalidInput`, or `LengthMismatch` where variables disagree on a dimension. */
export const make = (input: DatasetInput = {}): Dataset => {
  checkKeys(input, ["variables", "attributes"], "A dataset")
  const { attributes = {}, variables = {} } = input
  return assembleChecked(
    Object.fromEntries(Object.entries(variables).map(([name, variable]) => [name, makeVariable(name, variable)])),
    checkAttributes(attributes)
  )
}
