import * as Effect from "effect/Effect"
import { checked } from "../../core/errors/attempt.ts"
import { InvalidInput } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import { own } from "../../core/records.ts"
import { attrs, type VarOption, withAttribute } from "./attributes.ts"
import type { Dataset } from "./Dataset.ts"
import { dims, withDimension } from "./dimensions.ts"
import { globMatcher } from "./glob.ts"
import { type DatasetEffect, missing, operation, withVariable } from "./operation.ts"
import { type FullOption, vars } from "./variables.ts"

/** A kind of item: variable, dimension or attribute. */
export type Item = "var" | "dim" | "attr"

const noItem = (what: string): InvalidInput => new InvalidInput({ message: `"${what}" is none of var, dim and attr.` })

const namesOf = (dataset: Dataset, what: Item, owner: string | undefined): DatasetEffect<ReadonlyArray<string>> => {
  if (what === "var") return Effect.succeed(vars(dataset, { full: true }))
  if (what === "dim") return owner === undefined ? dims(dataset, { full: true }) : dims(dataset, owner)
  return what === "attr" ? Effect.map(attrs(dataset, owner), Object.keys) : noItem(what)
}

/** The names that match a glob pattern (`*`, `?`, `[a-z]`, `[!a-z]`), or `[pattern]` if none does. */
export const findall: {
  (what: Item, pattern: string, options?: VarOption): (dataset: Dataset) => DatasetEffect<Array<string>>
  (dataset: Dataset, what: Item, pattern: string, options?: VarOption): DatasetEffect<Array<string>>
} = operation((dataset, what: Item, pattern: string, options?: VarOption) =>
  Effect.flatMap(namesOf(dataset, what, options?.var), (names) =>
    checked(() => {
      const found = names.filter(globMatcher(pattern))
      return found.length === 0 ? [pattern] : found
    }))
)

/** The one name that matches a glob pattern, or the pattern if none does. Fails if several do. */
export const find: {
  (what: Item, pattern: string, options?: VarOption): (dataset: Dataset) => DatasetEffect<string>
  (dataset: Dataset, what: Item, pattern: string, options?: VarOption): DatasetEffect<string>
} = operation((dataset, what: Item, pattern: string, options?: VarOption) =>
  Effect.flatMap(findall(dataset, what, pattern, options), (names) => {
    if (names.length === 1) return Effect.succeed(names[0])
    const listed = `${names.slice(0, 10).join(", ")}${names.length > 10 ? ", …" : ""}`
    return new InvalidInput({ message: `"${pattern}" matches ${listed}. Narrow it, or use findall.` })
  })
)

const requireVariable = (dataset: Dataset, name: string, full: boolean): DatasetEffect<boolean> => {
  const variable = own(dataset.variables, name)
  if (full || variable === undefined || variable.data !== undefined) {
    return withVariable(dataset, name, false, () => true)
  }
  return missing(unknownName(name, [], "the dataset's data", "Only its metadata was read."), false)
}

const requireDimensionOf = (dataset: Dataset, name: string, owner: string): DatasetEffect<boolean> =>
  Effect.flatten(
    withVariable(
      dataset,
      owner,
      Effect.succeed(false),
      (variable): DatasetEffect<boolean> =>
        variable.dims.includes(name)
          ? Effect.succeed(true)
          : missing(unknownName(name, variable.dims, `the dimensions of "${owner}"`), false)
    )
  )

/** Whether an item is there. If it is not, strict mode fails and moderate mode warns. */
export const requireItem: {
  (what: Item, name: string, options?: VarOption & FullOption): (dataset: Dataset) => DatasetEffect<boolean>
  (dataset: Dataset, what: Item, name: string, options?: VarOption & FullOption): DatasetEffect<boolean>
} = operation((dataset, what: Item, name: string, { full = false, var: owner }: VarOption & FullOption = {}) => {
  if (what === "var") return requireVariable(dataset, name, full)
  if (what === "attr") return withAttribute(dataset, name, { var: owner }, false, () => true)
  if (what !== "dim") return Effect.fail(noItem(what))
  return owner === undefined
    ? withDimension(dataset, name, full, false, () => true)
    : requireDimensionOf(dataset, name, owner)
})
