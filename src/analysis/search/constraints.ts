// A method stops where a constraint blocks its way. From there a local one is run along the limits of the active
// constraints, and then with each of them let go, until none of that gains: an active-set method by elimination.
import { walkInside } from "../../parameters/allowedPoint.ts"
import type { Point, Space } from "../../parameters/space.ts"
import { findActiveConstraints, keepAtLimits, NEARBY } from "./limits.ts"
import { descendFromStart, descendWithin, type Descent, type LocalMethod } from "./local.ts"
import type { Ending, Method, Problem, Steps } from "./method.ts"

/** Of the value. A smaller gain does not call for another round. */
const LEAST_GAIN = 1e-8
/** A constraint further off may stall a method too, by ruling out the runs for a slope. */
const REACHES = [NEARBY, 10 * NEARBY, 100 * NEARBY]
const MOST_REFUSED_IN_A_ROW = 1000

const NO_ROOM = "The constraints left the global method too little room, so a local one went on."
const AT_LIMIT: Ending = { reason: "converged", message: "No step that the constraints allow gains any more." }

/** All of them, each but one, and last none, which also measures the slopes of every parameter at the end. */
const listChoices = (active: ReadonlyArray<number>): Array<ReadonlyArray<number>> => {
  const allButOne = active.length === 1 ? [] : active.map((freed) => active.filter((other) => other !== freed))
  return [active, ...allButOne, []]
}

/** A better descent along the limits that are near, or else the verdict on `best`. */
function* improve<Outcome>(
  problem: Problem,
  space: Space,
  method: LocalMethod<Outcome>,
  best: Descent
): Steps<Outcome, Descent | Ending> {
  let verdict = best.ending
  let known = 0
  for (const reach of REACHES) {
    const active = findActiveConstraints(space, best.point, reach)
    for (const choice of active.length > known ? listChoices(active) : []) {
      const descent = yield* descendWithin(problem, space, method, keepAtLimits(space, best.point, choice))
      if (descent.value < best.value - LEAST_GAIN * Math.abs(best.value)) return descent
      const isAtBest = choice === active && reach === NEARBY
      if (isAtBest) verdict = descent.ending.reason === "converged" ? AT_LIMIT : descent.ending
    }
    if (verdict.reason === "converged") break
    known = active.length
  }
  return verdict
}

function* followLimits<Outcome>(problem: Problem, space: Space, method: LocalMethod<Outcome>): Steps<Outcome, Ending> {
  // A step of an integer may have carried the start outside.
  const given = problem.start!
  const isAllowed = space.allows(space.vectorAt(given))
  const start = isAllowed ? given : walkInside(space, given, [...given.keys()], problem.random)
  let found: Descent | Ending = yield* descendFromStart(
    { ...problem, start },
    space,
    method,
    keepAtLimits(space, start, [])
  )
  while ("point" in found) found = yield* improve(problem, space, method, found)
  return found
}

/** A local method, made fit for a space with constraints. */
export const followConstraints = <Outcome>(method: LocalMethod<Outcome>): LocalMethod<Outcome> => ({
  ...method,
  steps: (problem, space) =>
    space.constraints === undefined ? method.steps(problem, space) : followLimits(problem, space, method)
})

/**
 * A global method. It finds only some point of a limit, and may find no room at all within narrow constraints. In both
 * cases `local` goes on from its best point.
 */
export function* polishAtLimits(problem: Problem, space: Space, global: Method, local: Method): Steps<number, Ending> {
  if (space.constraints === undefined) return yield* global(problem)
  function* steps(within: Problem): Steps<number, Ending> {
    yield [within.start!]
    return yield* global(within)
  }
  let refusedInARow = 0
  const isBlocked = (points: ReadonlyArray<Point>): boolean => {
    const isAnyAllowed = points.some((point) => space.allows(space.vectorAt(point)))
    refusedInARow = isAnyAllowed ? 0 : refusedInARow + points.length
    return refusedInARow > MOST_REFUSED_IN_A_ROW
  }
  const method = { steps, valueOf: (value: number) => value }
  const { ending, point } = yield* descendFromStart(problem, space, method, { setAxes: [], isBlocked })
  const hadNoRoom = refusedInARow > MOST_REFUSED_IN_A_ROW
  if (!hadNoRoom && findActiveConstraints(space, point, REACHES[1]).length === 0) return ending
  const polished = yield* local({ ...problem, start: point })
  return hadNoRoom ? { ...polished, message: `${NO_ROOM} ${polished.message}` } : polished
}
