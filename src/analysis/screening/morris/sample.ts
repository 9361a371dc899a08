import { warnOfUnknownOptionsNow } from "../../../batch/optionNames.ts"
import { refuse } from "../../../core/errors/errors.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import { Random } from "../../../numerics/Random.ts"
import type { Definition } from "../../../parameters/Definition.ts"
import type { WithParameters } from "../../../parameters/options.ts"
import { makeSpace } from "../../../parameters/space.ts"
import { findGroups, groupsOf } from "./groups.ts"
import { chooseTrajectories, levelsOf, MOST_TRAJECTORIES, type Plan, pointsAlong } from "./trajectories.ts"
import type { MorrisDesign, MorrisDesignOptions } from "./types.ts"
import { fractionReached, isAllowed, isInProportion, vectorsAlong } from "./vectors.ts"

/** `sampleMorris` without its check of the options' names. */
export const designMorris = <Name extends string>(
  options: MorrisDesignOptions | WithParameters<MorrisDesignOptions, Name>
): MorrisDesign<Name> => {
  const space = makeSpace<Name>(options, "draw")
  const { definitions, free, names } = space
  if (free.length === 0) refuse("No parameter varies: all are held or tied, or have equal bounds.")
  const groups = options.groups?.slice() ?? findGroups(definitions)
  const base = definitions.map(({ lower, start }) => start ?? lower)
  const plan: Plan = {
    parameters: names.length,
    factors: groupsOf(names, groups, free).members.filter((members) => members.length > 0),
    nSteps: levelsOf(options.nSteps),
    trajectories: wholeNumber("trajectories", options.trajectories ?? 10, 1, MOST_TRAJECTORIES),
    candidates: options.candidates
  }
  const chosen = chooseTrajectories(plan, new Random(options.seed), (path) => isAllowed(space, path, plan, base))
  const design = {
    points: chosen.flatMap((path) => vectorsAlong(space, path, plan, base)),
    lower: definitions.map(({ lower }) => lower),
    upper: definitions.map(({ upper }) => upper),
    names,
    ...groups && { groups }
  }
  // The analysis finds the moves from the points, where a tied parameter would seem to move by itself.
  const isPlain = (definition: Definition): boolean => definition.role !== "tied" && isInProportion(definition)
  if (definitions.every(isPlain)) return design
  const origin = names.map(() => 0)
  const fractionAt = (index: number, unit: number): number => fractionReached(space, index, unit)
  return { ...design, unitPoints: chosen.flatMap((path) => pointsAlong(path, plan, origin, fractionAt)) }
}

/**
 * Morris trajectories chosen for spread. Run `points` anywhere, and give the results to `analyzeMorris`. Throws
 * `InvalidInput` or `LengthMismatch`.
 */
export const sampleMorris = <Name extends string = string>(
  options: MorrisDesignOptions | WithParameters<MorrisDesignOptions, Name>
): MorrisDesign<Name> => {
  warnOfUnknownOptionsNow("sampleMorris", options)
  return designMorris(options)
}
