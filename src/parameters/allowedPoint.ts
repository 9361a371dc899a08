// Finds a point that meets the constraints, without a run of the model.
import { refuse } from "../core/errors/errors.ts"
import type { Random } from "../numerics/Random.ts"
import { MIDDLE, type Point, type Space } from "./space.ts"

/** Moves to try for each free parameter, until the constraints are met. */
const MOST_MOVES = 2000
/** Moves for each free parameter from there on, which lead away from the edge where the point came in. */
const SETTLING_MOVES = 200
/** Values that the constraints get to see in either phase, which bounds its time where there are many parameters. */
const MOST_VALUES = 20_000_000
/** A move changes one coordinate by anything from the whole range down to this part of it. */
const SHORTEST_MOVE = 1e-4

/** By how much a point breaks the constraints. */
const measureExcess = ({ constraints, vectorAt }: Space, point: Point): number =>
  constraints?.(vectorAt(point)).reduce((sum, excess) => sum + Math.max(0, excess), 0) ?? 0

const move = (point: Point, axes: ReadonlyArray<number>, random: Random): Point => {
  const axis = axes[random.integer(axes.length)]
  const length = SHORTEST_MOVE ** (random.uniform() ** 2)
  const moved = point.slice()
  moved[axis] += length * (random.uniform() - point[axis])
  return moved
}

const refuseStart = (space: Space, point: Point, isSearched: boolean): never => {
  const excesses = space.constraints!(space.vectorAt(point))
  const broken = excesses.findIndex((excess) => excess > 0)
  const fault = `constraint ${broken} is ${excesses[broken]}, and must not be above 0`
  return refuse(
    isSearched
      ? `No point was found that meets the constraints. At the nearest, ${fault}. Give a start that meets them.`
      : `The start breaks the constraints: ${fault}.`
  )
}

/** A random walk along `axes` that never breaks the constraints by more than before. It ends inside them if it can. */
export const walkInside = (space: Space, from: Point, axes: ReadonlyArray<number>, random: Random): Point => {
  let point = from
  let excess = measureExcess(space, point)
  const tryMove = (): void => {
    const moved = move(point, axes, random)
    const movedExcess = measureExcess(space, moved)
    if (movedExcess > excess) return
    point = moved
    excess = movedExcess
  }
  const limit = (movesEach: number): number => Math.min(movesEach * axes.length, MOST_VALUES / space.names.length)
  for (let moves = 0; excess > 0 && moves < limit(MOST_MOVES); moves++) tryMove()
  for (let moves = 0; moves < limit(SETTLING_MOVES); moves++) tryMove()
  return point
}

/** Parameters with a start stay at it, and the others take random values. Throws `InvalidInput` if there are none. */
export const findAllowedPoint = (space: Space, random: Random): Point => {
  const axes = [...space.free.keys()].filter((axis) => space.definitions[space.free[axis]].start === undefined)
  const point = walkInside(space, space.start ?? space.free.map(() => MIDDLE), axes, random)
  return space.allows(space.vectorAt(point)) ? point : refuseStart(space, point, axes.length > 0)
}

/** Where a search or a walk begins, if that is given, or if constraints call for a choice. Throws `InvalidInput`. */
export const findStart = (space: Space, random: Random): Point | undefined => {
  if (space.constraints === undefined) return space.start
  const middle = space.start ?? space.free.map(() => MIDDLE)
  // A constraint such as a ≤ b has its limit in the middle, where a method could hardly move.
  const isInside = space.constraints(space.vectorAt(middle)).every((excess) => excess < 0)
  return isInside ? middle : findAllowedPoint(space, random)
}
