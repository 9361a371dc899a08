import type { Point } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { byValue, type Candidate, distance, FLAT, withAxis, workingStart } from "./candidate.ts"
import { fold, tryBounds, unfold } from "./fold.ts"

const TOLERANCE = 1e-7
const FIRST_EDGE = 0.1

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
function* moved(simplex: ReadonlyArray<Vertex>): Steps<number, Array<Vertex>> {
  const kept = simplex.slice(0, -1)
  const [best, worst] = [simplex[0], simplex[kept.length]]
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

const widthOf = (simplex: ReadonlyArray<Vertex>): number =>
  simplex.reduce((most, { position }) => Math.max(most, distance(position, simplex[0].position)), 0)

/** Nelder and Mead's simplex search. A simplex can go flat and stop short, so a fresh one checks each result. */
export function* nelderMead(problem: Problem): Steps<number, Ending> {
  const { dimensions, tolerance = TOLERANCE } = problem
  let best = yield* workingStart(problem)
  let isFlat = true
  for (let round = 0;; round++) {
    let simplex = yield* simplexAt(
      best,
      Math.max(round === 0 ? FIRST_EDGE : FIRST_EDGE / 4, Math.min(0.4, 2 * tolerance))
    )
    for (let levelMoves = 0; levelMoves < 3;) {
      const isLevel = simplex[0].value === simplex[dimensions].value
      isFlat &&= isLevel
      levelMoves = isLevel ? levelMoves + 1 : 0
      // A check that has found nothing better need not go all the way.
      const isFruitless = round > 0 && simplex[0].value === best.value
      if (widthOf(simplex) < (isFruitless ? Math.sqrt(tolerance) / 10 : tolerance)) break
      simplex = (yield* moved(simplex)).sort(byValue)
    }
    const isConfirmed = round > 0 && distance(best.point, simplex[0].point) <= 10 * tolerance
    best = simplex[0]
    if (!isConfirmed) continue
    yield* tryBounds(best, 10 * tolerance)
    return isFlat ? FLAT : { reason: "converged", message: "A fresh simplex came back to the same point." }
  }
}
