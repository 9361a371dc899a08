import { Effect, Logger } from "effect"
import { layer } from "effect-partialwrap/memory"
import { NdArray } from "../../../../src/data/array/NdArray.ts"
import type { Attributes, Dataset } from "../../../../src/data/dataset/Dataset.ts"
import { read, write } from "../../../../src/data/dataset/io/index.ts"

export const inMemory = (files: Record<string, string | Uint8Array> = {}) => Effect.provide(layer({ files }))

/** The elements, with `null` for missing ones and NaN alike. */
export const cellsOf = (array: NdArray) => {
  const gaps = array.isMissing().data
  return (array.reshape([array.size]).toList() as Array<unknown>).map((cell, at) => gaps[at] ? null : cell)
}

export const plainAttributes = (attributes: Attributes) =>
  Object.entries(attributes).map(([name, value]) => [
    name,
    value instanceof NdArray ? { dtype: value.dtype, shape: value.shape, cells: cellsOf(value) } : value
  ])

/** A dataset as plain values to compare, without the attributes in `ignored`. */
export const plain = (dataset: Dataset, ignored: ReadonlyArray<string> = []) => ({
  attributes: plainAttributes(dataset.attributes),
  variables: Object.entries(dataset.variables).map(([name, { attributes, data, dims, dtype, shape }]) => ({
    name,
    dims,
    dtype,
    shape,
    data: data && { dtype: data.dtype, shape: data.shape, cells: cellsOf(data) },
    attributes: plainAttributes(attributes).filter(([key]) => !ignored.includes(key as string))
  }))
})

export const listsOf = (dataset: Dataset) =>
  Object.fromEntries(Object.entries(dataset.variables).map(([name, { data }]) => [name, data?.toList()]))

export const roundTrip = (file: string, dataset: Dataset) => Effect.zipRight(write(file, dataset), read(file))

export const messageOf = <A, E extends Error, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.map(Effect.flip(effect), ({ message }) => message)

/** The result, and what was logged. */
export const logged = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
  Effect.suspend(() => {
    const lines: Array<string> = []
    const logger = Logger.make(({ message }) => void lines.push(String(message)))
    return effect.pipe(
      Effect.provide(Logger.replace(Logger.defaultLogger, logger)),
      Effect.map((result) => [result, lines] as const)
    )
  })
