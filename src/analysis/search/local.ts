// A local method only goes downhill. Integers and constraints would stop it short, so it is run on parts of the space.
import { MIDDLE, type Point, type Space } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "./method.ts"

/** A local method. */
export interface LocalMethod<Outcome> {
  /** It is told the space of the parameters that it varies. */
  readonly steps: (problem: Problem, space: Space) => Steps<Outcome, Ending>
  /** The number that it minimises, which is `Infinity` for a failed run. */
  readonly valueOf: (outcome: Outcome) => number
}

/** A part of a space, in which some coordinates are set from the others. */
export interface Part {
  /** The coordinates that the method does not vary. */
  readonly setAxes: ReadonlyArray<number>
  /** Where the method starts, and the set coordinates unless `settle` changes them. */
  readonly from: Point
  readonly settle?: (point: Point) => Point
  /** Asked after each step, with its points and the best so far. `true` ends the descent. */
  readonly isBlocked?: (points: ReadonlyArray<Point>, best: Point) => boolean
}

/** The best point of one descent. */
export interface Descent {
  readonly point: Point
  readonly value: number
  readonly ending: Ending
}

/** Points to try for each coordinate, before a part in which nothing works is given up. */
const MOST_FRUITLESS_POINTS = 4

const NOTHING_WORKED: Ending = { reason: "stalled", message: "No point that was tried gave a value." }
const BLOCKED: Ending = { reason: "stalled", message: "The constraints block the way downhill." }

export function* nothingToVary<Outcome>(message: string): Steps<Outcome, Ending> {
  yield [[]]
  return { reason: "converged", message }
}

/** The space of the coordinates that are left, and the way back from it. */
const restrict = (space: Space, { from, setAxes, settle }: Part): { rest: Space; embed: (point: Point) => Point } => {
  const isLeft = (_: unknown, axis: number): boolean => !setAxes.includes(axis)
  const axes = [...from.keys()].filter(isLeft)
  const embed = (point: Point): Point => {
    const whole = from.slice()
    axes.forEach((axis, at) => whole[axis] = point[at])
    return settle?.(whole) ?? whole
  }
  const rest: Space = {
    ...space,
    free: space.free.filter(isLeft),
    scales: space.scales.filter(isLeft),
    start: from.filter(isLeft),
    vectorAt: (point) => space.vectorAt(embed(point)),
    slopesAt: (point) => space.slopesAt(embed(point)).filter(isLeft)
  }
  return { rest, embed }
}

/** Runs the method within a part of the space. */
export function* descendWithin<Outcome>(
  problem: Problem,
  space: Space,
  method: LocalMethod<Outcome>,
  part: Part
): Steps<Outcome, Descent> {
  const { embed, rest } = restrict(space, part)
  const dimensions = rest.free.length
  const steps = dimensions === 0
    ? nothingToVary<Outcome>("")
    : method.steps({ ...problem, dimensions, start: rest.start }, rest)
  let best = { point: part.from, value: Infinity }
  let tried = 0
  let step = steps.next([])
  while (!step.done) {
    const points = step.value.map(embed)
    const outcomes = yield points
    outcomes.map(method.valueOf).forEach((value, at) => {
      if (value < best.value) best = { point: points[at], value }
    })
    tried += points.length
    if (best.value === Infinity && tried > MOST_FRUITLESS_POINTS * dimensions) {
      return { ...best, ending: NOTHING_WORKED }
    }
    if (best.value < Infinity && part.isBlocked?.(points, best.point)) return { ...best, ending: BLOCKED }
    step = steps.next(outcomes)
  }
  return { ...best, ending: step.value }
}

/** The first descent, from the start. While nothing works it begins again at random. */
export function* descendFromStart<Outcome>(
  problem: Problem,
  space: Space,
  method: LocalMethod<Outcome>,
  part: Omit<Part, "from">
): Steps<Outcome, Descent> {
  let from = problem.start ?? space.free.map(() => MIDDLE)
  while (true) {
    const descent = yield* descendWithin(problem, space, method, { ...part, from })
    if (descent.value < Infinity) return descent
    from = space.free.map(() => problem.random.uniform())
  }
}
