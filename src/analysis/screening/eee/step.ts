import type { Random } from "../../../numerics/Random.ts"
import { findAllowedPoint } from "../../../parameters/allowedPoint.ts"
import type { Space } from "../../../parameters/space.ts"
import { effectsOf, meanOfKnown, type Move, summarize, type Summary } from "../morris/effects.ts"
import { chooseTrajectories, type Plan } from "../morris/trajectories.ts"
import type { Trajectory } from "../morris/Trajectory.ts"
import { fractionReached, isAllowed, vectorsAlong } from "../morris/vectors.ts"
import type { Rows } from "../rows.ts"
import { NEGLIGIBLE } from "./threshold.ts"

/** The runs of one step, and the moves of each parameter that it screens. */
export interface StepDesign {
  readonly points: ReadonlyArray<ReadonlyArray<number>>
  readonly moves: ReadonlyArray<ReadonlyArray<Move>>
}

export const planOf = (space: Space, open: ReadonlyArray<number>, trajectories: number, nSteps: number): Plan => ({
  parameters: space.names.length,
  factors: open.map((index) => [index]),
  nSteps,
  trajectories
})

/** Where the parameters rest that a trajectory does not move: at their start, or else at a random value. */
const drawBase = ({ definitions, free, valueAt }: Space, random: Random): Array<number> => {
  const needsDraws = free.some((index) => definitions[index].start === undefined)
  return definitions.map(({ start }, index) => {
    const drawn = valueAt(index, needsDraws ? random.uniform() : 0)
    return start ?? drawn
  })
}

/** The signed fraction of its range by which a trajectory moves a parameter. */
const measureMove = (space: Space, { end, start }: Trajectory, index: number, nSteps: number): number => {
  const halfLevels = 2 * (nSteps - 1)
  if (!space.definitions[index].integer) return (end[index] - start[index]) / halfLevels
  return fractionReached(space, index, end[index] / halfLevels) -
    fractionReached(space, index, start[index] / halfLevels)
}

/** Each trajectory has a base of its own, unless constraints call for one that they allow. Throws `InvalidInput`. */
export const designStep = (space: Space, plan: Plan, random: Random): StepDesign => {
  const sharedBase = space.constraints && space.vectorAt(findAllowedPoint(space, random))
  const accepts = (path: Trajectory): boolean => sharedBase === undefined || isAllowed(space, path, plan, sharedBase)
  const moves = plan.factors.map((): Array<Move> => [])
  const points = chooseTrajectories(plan, random, accepts).flatMap((trajectory, at) => {
    trajectory.order.forEach((factor, step) => {
      const [index] = plan.factors[factor]
      moves[factor].push({
        run: at * (moves.length + 1) + step,
        by: measureMove(space, trajectory, index, plan.nSteps)
      })
    })
    return vectorsAlong(space, trajectory, plan, sharedBase ?? drawBase(space, random))
  })
  return { points, moves }
}

/** One parameter's statistics for each output. */
export const summariesOf = (moves: ReadonlyArray<Move>, table: Rows): Array<Summary> =>
  Array.from({ length: table.width }, (_, output) => summarize(effectsOf(moves, table, output)))

/** One mu* for all outputs. Weights need a sigma, which one trajectory and a linear model do not give. */
export const combine = (summaries: ReadonlyArray<Summary>, weight: boolean): number => {
  const known = summaries.filter(({ count }) => count > 0)
  const plain = meanOfKnown(known.map(({ muStar }) => muStar))
  const total = known.reduce((sum, { sigma }) => sum + sigma, 0)
  if (!weight || !Number.isFinite(total) || total <= NEGLIGIBLE * plain * known.length) return plain
  return known.length === 0 ? NaN : known.reduce((sum, { muStar, sigma }) => sum + muStar * (sigma / total), 0)
}
