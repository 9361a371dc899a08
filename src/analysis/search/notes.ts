// What a search has to say about its parameters.
import type { Space } from "../../parameters/space.ts"
import { listNames } from "../evaluator/byName.ts"

/** A constraint is active if a step of this fraction of a range breaks it. */
const NEARBY = 1e-3

export const describeUnusedPriors = ({ definitions }: Space): Array<string> => {
  const names = definitions.filter(({ prior, role }) => role === "free" && prior !== undefined).map(({ name }) => name)
  if (names.length === 0) return []
  return [`The search keeps to the bounds of ${listNames(names)}, but gives no weight to the prior.`]
}

export const describeActiveConstraints = (space: Space, x: ReadonlyArray<number>): Array<string> => {
  const { constraints, free, scales } = space
  if (constraints === undefined) return []
  const point = free.map((index, axis) => scales[axis].unitAt(x[index]))
  const active = new Set<number>()
  for (const axis of point.keys()) {
    for (const step of [-NEARBY, NEARBY]) {
      const nearby = point.map((unit, at) => at === axis ? unit + step : unit)
      constraints(space.vectorAt(nearby)).forEach((excess, constraint) => excess > 0 && active.add(constraint))
    }
  }
  if (active.size === 0) return []
  const list = [...active].sort((a, b) => a - b).join(", ")
  return [`The best point lies at the limit of constraint ${list}, counted from 0, which keeps it from a better fit.`]
}
