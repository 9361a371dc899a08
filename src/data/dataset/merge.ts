import * as Effect from "effect/Effect"
import { dual } from "effect/Function"
import { checked } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import { without } from "../../core/records.ts"
import { isMissingAt } from "../array/dtype.ts"
import { storageAttributes, textIn } from "./attributeValues.ts"
import { inCommonUnits, type Parts, partsOf } from "./commonUnits.ts"
import { type Dataset, isDataset, type Variable } from "./Dataset.ts"
import { join, mergedAttributes } from "./join.ts"
import { assembleChecked, lengthsOf } from "./lengths.ts"
import { checkName } from "./make.ts"
import { about, checkKeys, type DatasetEffect } from "./operation.ts"

/** What becomes of the variables that lack the dimension of a merge. */
export interface MergeOptions {
  /** A new dimension to stack them along. Without it, each is taken from the first dataset that has it. */
  readonly new?: string | undefined
  /** Only these are stacked along a new dimension. */
  readonly variables?: ReadonlyArray<string> | undefined
}

/** These say what the values mean, so they stay with the values. */
const tiedAttributes = ["units", "calendar", "actual_range", ...storageAttributes]

const firstOf = (parts: Parts): Variable => {
  const present = parts.filter((part) => part !== undefined)
  const first = present.find((part) => part.data !== undefined) ?? present[0]
  const later = without(mergedAttributes(present), tiedAttributes)
  return { ...first, attributes: { ...first.attributes, ...later } }
}

const isSameAxis = (one: Variable, other: Variable): boolean => {
  const [a, b] = [one.data, other.data]
  if (a === undefined || b === undefined) return true
  if (a.data.length !== b.data.length || textIn(one.attributes, "units") !== textIn(other.attributes, "units")) {
    return false
  }
  const [left, right] = a.dtype === b.dtype
    ? [a.data, b.data]
    : [a, b].map(({ data }) => Array.from<unknown, string>(data, String))
  for (let at = 0; at < left.length; at++) {
    if (left[at] !== right[at] && !(isMissingAt(a, at) && isMissingAt(b, at))) return false
  }
  return true
}

const flagAttributes = ["flag_values", "flag_masks", "flag_meanings", "enum_members"]

const haveSameFlags = (parts: Parts): boolean =>
  flagAttributes.every((key) => new Set(parts.flatMap((part) => (part && textIn(part.attributes, key)) ?? [])).size < 2)

const mergeAll = (
  datasets: ReadonlyArray<Dataset>,
  dim: string,
  options: MergeOptions,
  warn: (message: string) => void
): Dataset => {
  if (!(datasets instanceof Array && datasets.every(isDataset))) {
    refuse("merge takes a list of datasets, from read or make.")
  }
  checkName(dim, "a dimension")
  checkKeys(options, ["new", "variables"], "The options of merge")
  const names = new Set(datasets.flatMap(({ variables }) => Object.keys(variables)))
  const stray = options.variables?.find((name) => !names.has(name))
  if (stray !== undefined) throw unknownName(stray, names, "the variables of the datasets")
  const stacked = options.variables === undefined ? names : new Set(options.variables)

  const allLengths = datasets.map(({ variables }) => lengthsOf(variables))
  const exists = (name: string): boolean => allLengths.some((lengths) => lengths.has(name))
  const newDim = exists(dim) ? options.new : dim
  if (newDim !== undefined && exists(checkName(newDim, "a dimension"))) {
    refuse(`The datasets already have a dimension "${newDim}". Give the option "new" another name.`)
  }
  const along = new Set(
    datasets.flatMap(({ variables }) => Object.keys(variables).filter((name) => variables[name].dims.includes(dim)))
  )
  // A dataset from which one index was selected has the variables without the dimension, and counts as one step.
  const shares = allLengths.map((lengths, index) =>
    lengths.get(dim) ?? +Object.keys(datasets[index].variables).some((name) => along.has(name))
  )
  const ones = datasets.map(() => 1)
  const partsInCommonUnits = inCommonUnits(datasets)

  const mergeVariable = (name: string): Variable => {
    const parts = partsOf(datasets, name)
    if (along.has(name) || newDim !== undefined && stacked.has(name)) {
      if (!haveSameFlags(parts)) warn(`The flags of "${name}" differ in meaning. The merged dataset has the last.`)
      const alike = partsInCommonUnits(name)
      return along.has(name) ? join(alike, dim, shares) : join(alike, newDim!, ones)
    }
    const first = firstOf(parts)
    const isCoordinate = first.dims.length === 1 && first.dims[0] === name
    const odd = isCoordinate ? parts.findIndex((part) => part !== undefined && !isSameAxis(first, part)) : -1
    if (odd >= 0) warn(`The coordinate "${name}" differs in dataset ${odd}. The merged dataset has that of the first.`)
    return first
  }
  return assembleChecked(
    Object.fromEntries(Array.from(names, (name) => [name, about(name, () => mergeVariable(name))])),
    mergedAttributes(datasets)
  )
}

/**
 * Joins datasets, in order, along a dimension that they have, or else along a new one. What a dataset lacks becomes
 * missing values. Times are converted to the units of the first dataset; other units that differ are refused.
 */
export const merge: {
  (dim: string, options?: MergeOptions): (datasets: ReadonlyArray<Dataset>) => DatasetEffect<Dataset>
  (datasets: ReadonlyArray<Dataset>, dim: string, options?: MergeOptions): DatasetEffect<Dataset>
} = dual(
  (args) => typeof args[0] !== "string",
  (datasets: ReadonlyArray<Dataset>, dim: string, options: MergeOptions = {}) =>
    checked(() => {
      const warnings: Array<string> = []
      const merged = mergeAll(datasets, dim, options, (warning) => warnings.push(warning))
      return Effect.as(Effect.forEach(warnings, (warning) => Effect.logWarning(warning)), merged)
    }).pipe(Effect.flatten)
)
