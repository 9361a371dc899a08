import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { isMissingAt, scalarAt } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"

/** What the members of a group of `groupBy` have in common. */
export type GroupLabel = number | bigint | boolean | string

/** A label for each index of a dimension. An index whose label is missing or NaN is in no group. */
export type Labels = NdArray | ArrayLike<GroupLabel | null | undefined>

/** The indices in each group, with the groups in the order of their labels. */
export type Groups = ReadonlyArray<ReadonlyArray<number>>

const listOf = (labels: Labels): ArrayLike<unknown> => {
  if (!(labels instanceof NdArray)) return labels
  if (labels.shape.length !== 1) refuse(`Group labels have one dimension, not the shape [${labels.shape}].`)
  return Array.from({ length: labels.size }, (_, at) => isMissingAt(labels, at) ? null : scalarAt(labels, at))
}

export const groupsOf = (labels: Labels, dim: string, length: number): Groups => {
  const list = listOf(labels)
  if (typeof list?.length !== "number") refuse("Groups are a list of labels, or the name of a variable.")
  if (list.length !== length) {
    const against = `dimension "${dim}"`
    throw new LengthMismatch({ what: "The list of groups", against, expected: length, actual: list.length })
  }
  const members = new Map<GroupLabel, Array<number>>()
  for (let at = 0; at < length; at++) {
    const label = list[at] as GroupLabel | null | undefined
    if (label === null || label === undefined || label !== label) continue
    const group = members.get(label)
    if (group === undefined) members.set(label, [at])
    else group.push(at)
  }
  const found = [...members.keys()]
  if (found.some((label) => typeof label !== typeof found[0] || typeof label === "object")) {
    refuse("Group labels must be all numbers, all bigints, all booleans or all text.")
  }
  return found.sort((one, other) => one < other ? -1 : 1).map((label) => members.get(label)!)
}
