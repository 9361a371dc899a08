import * as Effect from "effect/Effect"
import { checked } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import type { Dataset, Variable } from "./Dataset.ts"
import { lengthsOf } from "./lengths.ts"
import { checkDims, generatedDims } from "./make.ts"
import { about, checkKeys, type DatasetEffect, isRecord, missing, operation, withVariable } from "./operation.ts"
import { type FullOption, put } from "./variables.ts"

/** Options with which `dims` gives the names of the dimensions. */
export type DimNamesOptions = FullOption & { readonly size?: false | undefined }

/** Options with which `dims` gives the length of each dimension. */
export type DimSizesOptions = FullOption & { readonly size: true }

/** The length of each dimension, by its name. */
export type DimSizes = Readonly<Record<string, number>>

/** Uses a dimension's length. One that is not there is reported as the mode says, and gives `fallback`. */
export const withDimension = <A, B>(
  dataset: Dataset,
  name: string,
  full: boolean,
  fallback: B,
  use: (length: number) => A
): DatasetEffect<A | B> => {
  const lengths = lengthsOf(dataset.variables, full)
  if (lengths.has(name)) return checked(() => use(lengths.get(name)!))
  const hint = lengthsOf(dataset.variables).has(name)
    ? "Only variables without data have it: use { full: true }."
    : undefined
  return missing(unknownName(name, lengths.keys(), "the dataset's dimensions", hint), fallback)
}

/** The length of a dimension, or 0 for one that is missing. */
export const dim: {
  (name: string, options?: FullOption): (dataset: Dataset) => DatasetEffect<number>
  (dataset: Dataset, name: string, options?: FullOption): DatasetEffect<number>
} = operation((dataset, name: string, options?: FullOption) =>
  withDimension(dataset, name, options?.full ?? false, 0, (length) => length)
)

const withDims = (old: Variable, name: string, names: ReadonlyArray<string> | null): Variable => ({
  ...old,
  dims: about(name, () => checkDims(names ?? generatedDims(name, old.shape.length), old.shape))
})

const dimsOf = (
  dataset: Dataset,
  name: string | undefined,
  options: DimNamesOptions | DimSizesOptions
): DatasetEffect<ReadonlyArray<string> | DimSizes> =>
  Effect.flatten(checked(() => {
    checkKeys(options, ["full", "size"], "The options of dims")
    if (name === undefined) {
      const lengths = lengthsOf(dataset.variables, options.full ?? false)
      return Effect.succeed(options.size ? Object.fromEntries(lengths) : [...lengths.keys()].sort())
    }
    return withVariable(
      dataset,
      name,
      options.size ? {} : [],
      (found) => options.size ? Object.fromEntries(lengthsOf({ [name]: found })) : found.dims
    )
  }))

/**
 * Gets the dimensions of the dataset, sorted, or of a variable; with `{ size: true }`, their lengths by name. With a
 * list, sets those of a variable; `null` gives it generated names.
 */
export const dims: {
  (dataset: Dataset, options: DimSizesOptions): DatasetEffect<DimSizes>
  (dataset: Dataset, options?: DimNamesOptions): DatasetEffect<ReadonlyArray<string>>
  (dataset: Dataset, variable: string, names: ReadonlyArray<string> | null): DatasetEffect<Dataset>
  (dataset: Dataset, variable: string, options: DimSizesOptions): DatasetEffect<DimSizes>
  (dataset: Dataset, variable: string, options?: DimNamesOptions): DatasetEffect<ReadonlyArray<string>>
  (options: DimSizesOptions): (dataset: Dataset) => DatasetEffect<DimSizes>
  (options?: DimNamesOptions): (dataset: Dataset) => DatasetEffect<ReadonlyArray<string>>
  (variable: string, names: ReadonlyArray<string> | null): (dataset: Dataset) => DatasetEffect<Dataset>
  (variable: string, options: DimSizesOptions): (dataset: Dataset) => DatasetEffect<DimSizes>
  (variable: string, options?: DimNamesOptions): (dataset: Dataset) => DatasetEffect<ReadonlyArray<string>>
} = operation(
  (
    dataset,
    first?: string | DimNamesOptions | DimSizesOptions,
    second?: ReadonlyArray<string> | null | DimNamesOptions | DimSizesOptions
  ) => {
    if (typeof first === "object") return dimsOf(dataset, undefined, first)
    if (second === undefined || isRecord(second)) {
      return dimsOf(dataset, first, (second ?? {}) as DimNamesOptions | DimSizesOptions)
    }
    if (first === undefined) return checked(() => refuse("Name the variable whose dimensions are to be set."))
    return withVariable(
      dataset,
      first,
      dataset,
      (old) => put(dataset, first, withDims(old, first, second as ReadonlyArray<string> | null))
    )
  }
)
