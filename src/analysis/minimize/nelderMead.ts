import { largestDifference, withAxis } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { byValue, type Candidate, FLAT, workingStart } from "./candidate.ts"
import { fold, tryBounds, unfold } from "./fold.ts"

const TOLERANCE = 1e-7
const FIRST_EDGE = 0.1
/** Of the simplex that checks a result, which need not travel far. */
const CHECKING_EDGE = FIRST_EDGE / 4
/** An edge grows with a wide tolerance up to this, at which it still fits into the cube from anywhere. */
const LONGEST_EDGE = 0.4
/** A simplex whose values stay equal for this many moves is on a plateau. */
const MOST_LEVEL_MOVES = 3
/** Two results this many tolerances apart are the same. */
const TOLERANCES_APART = 10

interface Vertex extends Candidate {
  readonly position: Point
}

function* verticesAt(positions: ReadonlyArray<Point>): Steps<number, Array<Vertex>> {
  const points = positions.map(fold)
  const values = yield points
  return positions.map((position, at) => ({ position, point: points[at], value: values[at] }))
}

const between = (from: Point, to: Point, fraction: number): Point =>
  from.map((value, axis) => value + fraction * (to[axis] - value))

function* simplexAt(best: Candidate, edge: number): Steps<number, Array<Vertex>> {
  const position = unfold(best.point)
  const corners = position.map((value, axis) => withAxis(position, axis, value + (value > 0.5 ? -edge : edge)))
  return [{ ...best, position }, ...yield* verticesAt(corners)].sort(byValue)
}

/** One move of a sorted simplex. Its coefficients depend on the dimension (Gao and Han, 2012). */
function* move(simplex: ReadonlyArray<Vertex>): Steps<number, Array<Vertex>> {
  const kept = simplex.slice(0, -1)
  const best = simplex[0]
  const worst = simplex[kept.length]
  const size = Math.max(2, kept.length)
  const centre = best.position.map((_, axis) => kept.reduce((sum, v) => sum + v.position[axis], 0) / kept.length)
  const beyond = (factor: number): Steps<number, Array<Vertex>> =>
    verticesAt([between(centre, worst.position, -factor)])

  const [reflected] = yield* beyond(1)
  if (reflected.value < best.value) {
    const [expanded] = yield* beyond(1 + 2 / size)
    return [...kept, expanded.value < reflected.value ? expanded : reflected]
  }
  if (reflected.value < kept[kept.length - 1].value) return [...kept, reflected]
  const isOutside = reflected.value < worst.value
  const [contracted] = yield* beyond((isOutside ? 1 : -1) * (0.75 - 0.5 / size))
  if (isOutside ? contracted.value <= reflected.value : contracted.value < worst.value) return [...kept, contracted]
  return [best, ...yield* verticesAt(simplex.slice(1).map((v) => between(best.position, v.position, 1 - 1 / size)))]
}

const measureWidth = (simplex: ReadonlyArray<Vertex>): number =>
  simplex.reduce((most, { position }) => Math.max(most, largestDifference(position, simplex[0].position)), 0)

/** Nelder and Mead's simplex search. A simplex can go flat and stop short, so a fresh one checks each result. */
export function* nelderMead(problem: Problem): Steps<number, Ending> {
  const { dimensions, tolerance = TOLERANCE } = problem
  let best = yield* workingStart(problem)
  let isFlat = true
  for (let round = 0;; round++) {
    const usualEdge = round === 0 ? FIRST_EDGE : CHECKING_EDGE
    let simplex = yield* simplexAt(best, Math.max(usualEdge, Math.min(LONGEST_EDGE, 2 * tolerance)))
    for (let levelMoves = 0; levelMoves < MOST_LEVEL_MOVES;) {
      const isLevel = simplex[0].value === simplex[dimensions].value
      isFlat &&= isLevel
      levelMoves = isLevel ? levelMoves + 1 : 0
      // A check that has found nothing better need not go all the way.
      const isFruitless = round > 0 && simplex[0].value === best.value
      if (measureWidth(simplex) < (isFruitless ? Math.sqrt(tolerance) / 10 : tolerance)) break
      simplex = (yield* move(simplex)).sort(byValue)
    }
    const isConfirmed = round > 0 && largestDifference(best.point, simplex[0].point) <= TOLERANCES_APART * tolerance
    best = simplex[0]
    if (!isConfirmed) continue
    yield* tryBounds(best, TOLERANCES_APART * tolerance)
    return isFlat ? FLAT : { reason: "converged", message: "A fresh simplex came back to the same point." }
  }
}
