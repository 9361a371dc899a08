import { checked } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { without } from "../../core/records.ts"
import type { NdArray } from "../array/NdArray.ts"
import { reducers } from "../array/reduce.ts"
import { countsTime, storageAttributes } from "./attributeValues.ts"
import { type Attributes, type Dataset, type Variable, variableOf } from "./Dataset.ts"
import { type Groups, groupsOf, type Labels } from "./groups.ts"
import { lengthIn, lengthsOf } from "./lengths.ts"
import { about, type DatasetEffect, mapVariables, operation, variableIn } from "./operation.ts"
import { reduceGroups, type Reducer } from "./reduceGroups.ts"

const labelsIn = (dataset: Dataset, name: string, dim: string): NdArray => {
  const { data, dims } = variableIn(dataset, name)
  if (dims.length !== 1 || dims[0] !== dim) refuse(`To label groups, "${name}" must have the one dimension "${dim}".`)
  return data ?? refuse(`"${name}" cannot label groups: only its metadata was read.`)
}

/** Leaves out what is no longer true of the values. */
const attributesAfter = (attributes: Attributes, reducer: Reducer): Attributes => {
  if (reducer === "min" || reducer === "max") return without(attributes, ["actual_range"])
  const isNoDate = reducer === "sum" || reducer === "std" || reducer === "ptp"
  const losesUnits = reducer === "count" || reducer === "var" || isNoDate && countsTime(attributes)
  return without(attributes, [...storageAttributes, "actual_range", ...losesUnits ? ["units", "calendar"] : []])
}

const grouped = (variable: Variable, dim: string, groups: Groups, reducer: Reducer): Variable => {
  const { attributes, data, dims, dtype, shape } = variable
  const axis = dims.indexOf(dim)
  if (axis < 0) return variable
  if (dims.lastIndexOf(dim) !== axis) refuse(`It has "${dim}" twice, so it cannot be grouped along it.`)
  if (data === undefined) return { dims, shape: shape.with(axis, groups.length), dtype, data, attributes }
  return variableOf(dims, reduceGroups(data, axis, groups, reducer), attributesAfter(attributes, reducer))
}

/**
 * Reduces each group along a dimension to one value, in every variable that has it. `groups` is a label for each index,
 * or the name of a variable of labels; the results are in the order of the sorted labels. Missing values are skipped,
 * and text is taken from the group's first index. An unknown dimension fails in every mode.
 */
export const groupBy: {
  (dim: string, groups: Labels | string, reducer: Reducer): (dataset: Dataset) => DatasetEffect<Dataset>
  (dataset: Dataset, dim: string, groups: Labels | string, reducer: Reducer): DatasetEffect<Dataset>
} = operation((dataset, dim: string, labels: Labels | string, reducer: Reducer) =>
  checked(() => {
    if (typeof reducer !== "function" && !Object.hasOwn(reducers, reducer)) {
      refuse(`"${reducer}" is no function, and none of ${Object.keys(reducers).join(", ")}.`)
    }
    const length = lengthIn(lengthsOf(dataset.variables), dim)
    const groups = groupsOf(typeof labels === "string" ? labelsIn(dataset, labels, dim) : labels, dim, length)
    return mapVariables(dataset, (variable, name) => about(name, () => grouped(variable, dim, groups, reducer)))
  })
)
