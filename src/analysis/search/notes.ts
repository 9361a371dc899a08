// What a search has to say about its parameters.
import type { Space } from "../../parameters/space.ts"
import { joinNames } from "../evaluator/byName.ts"
import { findActiveConstraints } from "./limits.ts"

export const describeUnusedPriors = ({ definitions }: Space): Array<string> => {
  const names = definitions.filter(({ prior, role }) => role === "free" && prior !== undefined).map(({ name }) => name)
  if (names.length === 0) return []
  return [`The search keeps to the bounds of ${joinNames(names)}, but gives no weight to the prior.`]
}

export const describeActiveConstraints = (space: Space, x: ReadonlyArray<number>): Array<string> => {
  if (space.constraints === undefined) return []
  const active = findActiveConstraints(space, space.free.map((index, axis) => space.scales[axis].unitAt(x[index])))
  if (active.length === 0) return []
  return [`At its limit: constraint ${active.join(", ")}, counted from 0. Any standard errors ignore constraints.`]
}
