import { refuse } from "../../../core/errors/errors.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import { Random } from "../../../numerics/Random.ts"
import { spaceOf } from "../../../parameters/space.ts"
import { groupsOf } from "./groups.ts"
import { chooseTrajectories, levelsOf, MOST_TRAJECTORIES, type Plan, pointsAlong } from "./trajectories.ts"
import type { MorrisDesign, MorrisDesignOptions } from "./types.ts"

/**
 * Morris trajectories chosen for spread. Run `points` anywhere, and give the results to `analyzeMorris`. Throws
 * `InvalidInput` or `LengthMismatch`.
 */
export const sampleMorris = (options: MorrisDesignOptions): MorrisDesign => {
  const { free, lower, names, upper, valueAt, x0 } = spaceOf(options)
  if (free.length === 0) refuse("No parameter varies: mask or equal bounds hold them all.")
  const plan: Plan = {
    parameters: names.length,
    factors: groupsOf(names, options.groups, free).members.filter((members) => members.length > 0),
    nSteps: levelsOf(options.nSteps),
    trajectories: wholeNumber("trajectories", options.trajectories ?? 10, 1, MOST_TRAJECTORIES),
    candidates: options.candidates
  }
  const chosen = chooseTrajectories(plan, new Random(options.seed))
  const points = chosen.flatMap((trajectory) => pointsAlong(trajectory, plan, x0 ?? lower, valueAt))
  const design = { points, lower, upper, names, ...options.groups && { groups: options.groups.slice() } }
  if (!options.dist?.some(Boolean)) return design
  const origin = names.map(() => 0)
  return { ...design, unitPoints: chosen.flatMap((path) => pointsAlong(path, plan, origin, (_, unit) => unit)) }
}
