import { checked } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { type Index, type Positions, positionsOf, shapeOf } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import { gather } from "../array/rearrange.ts"
import type { Dataset } from "./Dataset.ts"
import { lengthIn, lengthsOf } from "./lengths.ts"
import { type DatasetEffect, isRecord, mapVariables, operation } from "./operation.ts"

/** By dimension: an index, which drops the dimension; a list of indices; a mask; or a range. */
export type Selector = Readonly<Record<string, Index | NdArray>>

/** An array of indices or booleans as a plain index. */
export const indexOf = (index: Index | NdArray): Index => {
  if (!(index instanceof NdArray)) return index
  if (index.shape.length > 1) refuse(`An array that selects has one dimension, not the shape [${index.shape}].`)
  if (index.dtype === "bool") return index.toList() as Index
  return index.shape.length === 0 ? index.toNumbers()[0] : index.toNumbers()
}

/** `select`, but it throws. */
export const selectFrom = (dataset: Dataset, selector: Selector): Dataset => {
  if (!isRecord(selector)) refuse("A selector is an object by dimension, such as { time: 0 }.")
  const lengths = lengthsOf(dataset.variables)
  const chosen = new Map<string, Positions>()
  for (const [dim, index] of Object.entries(selector)) {
    const isObject = typeof index === "object" && index !== null
    if (isObject && !(index instanceof NdArray || "length" in index || isRecord(index))) {
      refuse(`Dimension "${dim}" is selected by an index, a list, a mask or a range.`)
    }
    chosen.set(dim, positionsOf(indexOf(index), lengthIn(lengths, dim), `dimension "${dim}"`))
  }
  return mapVariables(dataset, (variable) => {
    const { data, dims, shape } = variable
    if (!dims.some((dim) => chosen.has(dim))) return variable
    const selection = dims.map((dim, axis) => chosen.get(dim) ?? { start: 0, step: 1, count: shape[axis] })
    return {
      ...variable,
      dims: dims.filter((_, axis) => !selection[axis].dropsAxis),
      shape: shapeOf(selection),
      data: data && new NdArray(gather(data, selection))
    }
  })
}

/** Subsets every variable, along each dimension independently. An unknown dimension fails in every mode. */
export const select: {
  (selector: Selector): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, selector: Selector): DatasetEffect<Dataset>
} = operation((dataset, selector: Selector) => checked(() => selectFrom(dataset, selector)))
