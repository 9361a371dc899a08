import * as Effect from "effect/Effect"
import { checked } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import type { Dataset, Variable } from "./Dataset.ts"
import { lengthsOf } from "./lengths.ts"
import { checkDims, generatedDims } from "./make.ts"
import { about, checkKeys, isRecord, missing, operation, type Outcome, withVariable } from "./operation.ts"
import { type FullOption, put } from "./variables.ts"

type AsNames = FullOption & { readonly size?: false | undefined }
type AsSizes = FullOption & { readonly size: true }
type Names = ReadonlyArray<string>
type Sizes = Readonly<Record<string, number>>

/** Uses a dimension's length. One that is not there is reported as the mode says, and gives `fallback`. */
export const withDimension = <A, B>(
  dataset: Dataset,
  name: string,
  full: boolean,
  fallback: B,
  use: (length: number) => A
): Outcome<A | B> => {
  const lengths = lengthsOf(dataset.variables, full)
  if (lengths.has(name)) return checked(() => use(lengths.get(name)!))
  const hint = lengthsOf(dataset.variables).has(name)
    ? "Only variables without data have it: use { full: true }."
    : undefined
  return missing(unknownName(name, lengths.keys(), "the dataset's dimensions", hint), fallback)
}

/** The length of a dimension, or 0 for one that is missing. */
export const dim: {
  (name: string, options?: FullOption): (dataset: Dataset) => Outcome<number>
  (dataset: Dataset, name: string, options?: FullOption): Outcome<number>
} = operation((dataset, name: string, options?: FullOption) =>
  withDimension(dataset, name, options?.full ?? false, 0, (length) => length)
)

const withDims = (old: Variable, name: string, names: Names | null): Variable => ({
  ...old,
  dims: about(name, () => checkDims(names ?? generatedDims(name, old.shape.length), old.shape))
})

const dimsOf = (dataset: Dataset, name: string | undefined, options: AsNames | AsSizes): Outcome<Names | Sizes> =>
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
  (dataset: Dataset, options: AsSizes): Outcome<Sizes>
  (dataset: Dataset, options?: AsNames): Outcome<Names>
  (dataset: Dataset, variable: string, names: Names | null): Outcome<Dataset>
  (dataset: Dataset, variable: string, options: AsSizes): Outcome<Sizes>
  (dataset: Dataset, variable: string, options?: AsNames): Outcome<Names>
  (options: AsSizes): (dataset: Dataset) => Outcome<Sizes>
  (options?: AsNames): (dataset: Dataset) => Outcome<Names>
  (variable: string, names: Names | null): (dataset: Dataset) => Outcome<Dataset>
  (variable: string, options: AsSizes): (dataset: Dataset) => Outcome<Sizes>
  (variable: string, options?: AsNames): (dataset: Dataset) => Outcome<Names>
} = operation((dataset, first?: string | AsNames | AsSizes, second?: Names | null | AsNames | AsSizes) => {
  if (typeof first === "object") return dimsOf(dataset, undefined, first)
  if (second === undefined || isRecord(second)) return dimsOf(dataset, first, (second ?? {}) as AsNames | AsSizes)
  if (first === undefined) return checked(() => refuse("Name the variable whose dimensions are to be set."))
  return withVariable(
    dataset,
    first,
    dataset,
    (old) => put(dataset, first, withDims(old, first, second as Names | null))
  )
})
