import { type Pipeable, pipeArguments } from "effect/Pipeable"
import type { DType } from "../array/dtype.ts"
import type { NdArray } from "../array/NdArray.ts"

/** An attribute: text, a number, a list of them, or an `NdArray` where the type matters, as for a float32. */
export type AttributeValue =
  | string
  | number
  | bigint
  | boolean
  | ReadonlyArray<string | number | bigint | boolean>
  | NdArray

/** Attributes, in order. */
export type Attributes = Readonly<Record<string, AttributeValue>>

/** An array with named dimensions. */
export interface Variable {
  readonly dims: ReadonlyArray<string>
  readonly shape: ReadonlyArray<number>
  readonly dtype: DType
  /** Unpacked, with missing elements marked. Absent where only the metadata was read. */
  readonly data: NdArray | undefined
  readonly attributes: Attributes
}

/** Named variables and global attributes. Variables that share a dimension agree on its length. Immutable. */
export interface Dataset extends Pipeable {
  readonly variables: Readonly<Record<string, Variable>>
  readonly attributes: Attributes
}

const prototype: Pipeable = {
  pipe() {
    // eslint-disable-next-line prefer-rest-params
    return pipeArguments(this, arguments)
  }
}

/** A dataset of parts that are known to agree. */
export const assemble = (variables: Dataset["variables"], attributes: Attributes): Dataset =>
  Object.assign(Object.create(prototype), { variables, attributes })

/** Whether a value is a dataset. */
export const isDataset = (value: unknown): value is Dataset =>
  typeof value === "object" && value !== null && Object.getPrototypeOf(value) === prototype

export const variableOf = (dims: ReadonlyArray<string>, data: NdArray, attributes: Attributes = {}): Variable => ({
  dims,
  shape: data.shape,
  dtype: data.dtype,
  data,
  attributes
})
