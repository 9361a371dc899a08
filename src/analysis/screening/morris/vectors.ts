// From a trajectory in the unit cube to the model's vectors.
import type { Definition } from "../../../parameters/Definition.ts"
import type { Space } from "../../../parameters/space.ts"
import { type Plan, pointsAlong } from "./trajectories.ts"
import type { Trajectory } from "./Trajectory.ts"

/** `base` gives the parameters that no factor moves. */
export const vectorsAlong = (
  space: Space,
  trajectory: Trajectory,
  plan: Plan,
  base: ReadonlyArray<number>
): Array<Array<number>> => pointsAlong(trajectory, plan, base, space.valueAt).map(space.complete)

/** Whether every run of a trajectory meets the constraints. */
export const isAllowed = (space: Space, trajectory: Trajectory, plan: Plan, base: ReadonlyArray<number>): boolean =>
  space.constraints === undefined || vectorsAlong(space, trajectory, plan, base).every(space.allows)

/** Whether equal steps in the cube are equal steps of the value. */
export const isInProportion = ({ dist, log, prior }: Definition): boolean => !log && !dist && !prior

/** The fraction of its range at which a parameter stands. Rounding moves an integer, and with it the length of a step. */
export const fractionReached = (space: Space, index: number, unit: number): number => {
  const definition = space.definitions[index]
  const { integer, lower, upper } = definition
  return integer && isInProportion(definition) ? (space.valueAt(index, unit) - lower) / (upper - lower) : unit
}
