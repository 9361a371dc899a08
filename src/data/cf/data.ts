import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import type { DType } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import type { FieldError } from "./errors.ts"

/** For each axis the positions to keep, or `undefined` for all. @unexported */
export type Picks = ReadonlyArray<ReadonlyArray<number> | undefined>

/** A value that may have to be read from a field's file. */
export type FieldEffect<A> = Effect.Effect<A, FieldError, FileSystem>

/** Values that are still in a file. Each operation wraps `read`, and hands the picks down. @unexported */
export interface FilePointer {
  readonly shape: ReadonlyArray<number>
  readonly dtype: DType
  readonly read: (picks: Picks) => FieldEffect<NdArray>
}

/** @unexported */
export type Data = NdArray | FilePointer

/** In an order of axes, a new one of length 1. */
export const NEW_AXIS = -1

export const load = (data: Data): FieldEffect<NdArray> =>
  data instanceof NdArray ? Effect.succeed(data) : Effect.suspend(() => data.read([]))

export const take = (data: Data, picks: Picks): Data => {
  if (picks.every((list) => list === undefined)) return data
  if (data instanceof NdArray) return data.slice(...picks)
  const within = (inner: Picks): Picks =>
    data.shape.map((_, axis) => {
      const list = picks[axis]
      return list === undefined ? inner[axis] : inner[axis]?.map((at) => list[at]) ?? list
    })
  return {
    dtype: data.dtype,
    shape: data.shape.map((length, axis) => picks[axis]?.length ?? length),
    read: (inner) => Effect.suspend(() => data.read(within(inner)))
  }
}

/** Puts the axes in this order. Those that are left out must have length 1. */
export const arrange = (data: Data, order: ReadonlyArray<number>): Data => {
  if (order.length === data.shape.length && order.every((axis, at) => axis === at)) return data
  const lengths = ({ shape }: Data): Array<number> => order.map((axis) => axis === NEW_AXIS ? 1 : shape[axis])
  const dropped = [...data.shape.keys()].filter((axis) => !order.includes(axis))
  const arranged = (array: NdArray): NdArray =>
    array.transpose([...dropped, ...order.filter((axis) => axis !== NEW_AXIS)]).reshape(lengths(array))
  if (data instanceof NdArray) return arranged(data)
  return {
    dtype: data.dtype,
    shape: lengths(data),
    read: (picks) =>
      Effect.map(
        Effect.suspend(() => data.read(data.shape.map((_, axis) => picks[order.indexOf(axis)]))),
        (array) => take(arranged(array), order.map((axis, at) => axis === NEW_AXIS ? picks[at] : undefined)) as NdArray
      )
  }
}

/** `change` must treat each element by itself, since it may see only a part. */
export const elementwise = (data: Data, dtype: DType, change: (array: NdArray) => NdArray): Data =>
  data instanceof NdArray ? change(data) : {
    dtype,
    shape: data.shape,
    read: (picks) =>
      Effect.flatMap(Effect.suspend(() => data.read(picks)), (array) => checkedContent(() => change(array)))
  }
