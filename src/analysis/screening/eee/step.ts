import type { Random } from "../../../numerics/Random.ts"
import type { Space } from "../../../parameters/space.ts"
import type { Rows } from "../evaluate.ts"
import { effectsOf, meanOfKnown, type Move, summarize, type Summary } from "../morris/effects.ts"
import { chooseTrajectories, type Plan, pointsAlong } from "../morris/trajectories.ts"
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

/** The parameters that the plan does not move are held at `x0`, or else at a new random value for each trajectory. */
export const designStep = (space: Space, plan: Plan, random: Random): StepDesign => {
  const moves = plan.factors.map((): Array<Move> => [])
  const points = chooseTrajectories(plan, random).flatMap((trajectory, at) => {
    trajectory.order.forEach((factor, step) => {
      const [index] = plan.factors[factor]
      const by = (trajectory.end[index] - trajectory.start[index]) / (2 * (plan.nSteps - 1))
      moves[factor].push({ run: at * (moves.length + 1) + step, by })
    })
    const base = space.x0 ?? space.names.map((_, index) => space.valueAt(index, random.uniform()))
    return pointsAlong(trajectory, plan, base, space.valueAt)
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
