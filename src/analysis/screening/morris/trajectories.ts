// Morris (1991), Factorial sampling plans for preliminary computational experiments, Technometrics 33.
import { refuse } from "../../../core/errors/errors.ts"
import { wholeNumber } from "../../../core/errors/wholeNumber.ts"
import type { Random } from "../../../numerics/Random.ts"
import { bestSpread } from "./spread.ts"
import type { Factors, Trajectory } from "./Trajectory.ts"

/** What to draw. */
export interface Plan {
  readonly parameters: number
  readonly factors: Factors
  readonly nSteps: number
  readonly trajectories: number
  readonly candidates?: number | undefined
}

export const MOST_TRAJECTORIES = 10_000
const MOST_NUMBERS = 50_000_000
/** In search of one trajectory that meets the constraints. */
const MOST_DRAWS = 20_000
/** Distances between points. The usual number takes a few seconds. */
const [USUAL_DISTANCES, MOST_DISTANCES] = [1e9, 1e11]

export const levelsOf = (nSteps: number = 6): number => wholeNumber("nSteps", nSteps, 2, 1000)

/** Throws `InvalidInput` if the points would not fit in memory. */
export const checkSize = ({ factors, parameters, trajectories }: Plan): void => {
  if (trajectories * (factors.length + 1) * parameters <= MOST_NUMBERS) return
  refuse(
    `${trajectories} trajectories for ${parameters} parameters hold more than ${MOST_NUMBERS} numbers. ` +
      "Take fewer trajectories, or vary fewer parameters or groups."
  )
}

const candidatesOf = ({ candidates, factors, trajectories }: Plan): number => {
  const distancesEach = trajectories * (factors.length + 1) ** 2
  if (candidates === undefined) {
    return Math.max(trajectories, Math.min(10 * trajectories, 1000, Math.floor(USUAL_DISTANCES / distancesEach)))
  }
  wholeNumber("candidates", candidates, trajectories, MOST_TRAJECTORIES)
  if (candidates === trajectories || candidates * distancesEach <= MOST_DISTANCES) return candidates
  return refuse(`Choosing ${trajectories} of ${candidates} trajectories would take too long. Take fewer candidates.`)
}

export const drawTrajectory = ({ factors, nSteps, parameters }: Plan, random: Random): Trajectory => {
  const [start, end] = [new Int32Array(parameters), new Int32Array(parameters)]
  for (const members of factors) {
    for (const index of members) {
      // A step down mirrors a step up, so that an odd number of levels favours neither bound.
      const margin = 2 * random.integer(nSteps >> 1)
      const up = random.integer(2) === 1
      start[index] = up ? margin : 2 * (nSteps - 1) - margin
      end[index] = start[index] + (up ? nSteps : -nSteps)
    }
  }
  return { order: random.permutation(factors.length), start, end }
}

const drawAccepted = (plan: Plan, random: Random, accepts: (trajectory: Trajectory) => boolean): Trajectory => {
  for (let draws = 0; draws < MOST_DRAWS; draws++) {
    const trajectory = drawTrajectory(plan, random)
    if (accepts(trajectory)) return trajectory
  }
  return refuse(
    `None of ${MOST_DRAWS} trajectories meets the constraints, as each moves every parameter by over half its range. ` +
      "Screen a difference or a ratio in place of a constrained parameter."
  )
}

/** The best spread among random candidates. `accepts` applies the constraints. Throws `InvalidInput`. */
export const chooseTrajectories = (
  plan: Plan,
  random: Random,
  accepts: (trajectory: Trajectory) => boolean
): Array<Trajectory> => {
  checkSize(plan)
  const count = candidatesOf(plan)
  const candidates = Array.from(
    { length: plan.trajectories === 1 ? 1 : count },
    () => drawAccepted(plan, random, accepts)
  )
  return bestSpread(candidates, plan.factors, plan.trajectories).map((index) => candidates[index])
}

/** The points of a trajectory. `base` gives the parameters that no factor moves, and `valueAt` maps 0..1. */
export const pointsAlong = (
  { end, order, start }: Trajectory,
  { factors, nSteps }: Plan,
  base: ReadonlyArray<number>,
  valueAt: (index: number, unit: number) => number
): Array<Array<number>> => {
  const x = base.slice()
  const move = (members: ReadonlyArray<number>, places: Int32Array): void => {
    for (const index of members) x[index] = valueAt(index, places[index] / (2 * (nSteps - 1)))
  }
  for (const members of factors) move(members, start)
  return [x.slice(), ...order.map((factor) => (move(factors[factor], end), x.slice()))]
}
