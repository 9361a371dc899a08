import { distance, dot, indexOfHighest, minus, sumOfSquares } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import { lowestWithin, type Quadratic } from "./quadratic.ts"

/** The search for a plane stops after this many turns, and sooner with many parameters, which make a turn dear. */
const MOST_TURNS = 400
const MOST_TURNS_TIMES_AXES = 4000
/** A margin of this share of the widest possible one will do. */
const GOOD_MARGIN = 0.9
/** The fence stands this far across the gap from the good points, so that most steps up to it work. */
const SHARE_OF_GAP = 0.1
/** Only the latest points of each kind are kept, since a descent moves on. */
const MOST_POINTS = 100
const MOST_POINTS_PER_AXIS = 10
/** An edge is taken to be straight for this many radii. */
const RADII_IN_SIGHT = 10
/** A push of this many times the gradient is taken to hold any step back. */
const STRONGEST_PUSH = 4
const BISECTIONS = 16

/** The steps whose part along `normal` is at most `room`. */
interface Plane {
  readonly normal: Point
  readonly room: number
}

/** A point in the convex hull of a set, as a weight for each member. */
interface Hull {
  readonly points: ReadonlyArray<Point>
  readonly weights: Array<number>
  /** 1 if the other set lies along the normal, -1 if against it. */
  readonly sign: 1 | -1
}

const startHull = (points: ReadonlyArray<Point>, sign: 1 | -1): Hull => (
  { points, sign, weights: points.map((_, at) => at === 0 ? 1 : 0) }
)

/**
 * Shifts weight from the member farthest from the other set to the nearest one. That shortens `normal`, which joins the
 * points of the two hulls. Gives how far the nearest member reached towards the other set.
 */
const approach = ({ points, sign, weights }: Hull, normal: Array<number>): number => {
  const heights = points.map((point) => sign * dot(point, normal))
  const to = indexOfHighest(heights)
  const from = indexOfHighest(heights.map((height, at) => weights[at] > 0 ? -height : -Infinity))
  const move = minus(points[to], points[from])
  const share = Math.min(weights[from], (heights[to] - heights[from]) / sumOfSquares(move) || 0)
  weights[from] -= share
  weights[to] += share
  move.forEach((part, i) => normal[i] -= sign * share * part)
  return heights[to]
}

/** The plane with the widest margin between two sets, from the nearest points of their hulls; nothing if they mix. */
const planeBetween = (good: ReadonlyArray<Point>, bad: ReadonlyArray<Point>): Plane | undefined => {
  const goodHull = startHull(good, 1)
  const badHull = startHull(bad, -1)
  const normal = minus(bad[0], good[0])
  for (let turn = 0; turn < Math.min(MOST_TURNS, MOST_TURNS_TIMES_AXES / normal.length); turn++) {
    const goodEdge = approach(goodHull, normal)
    const badEdge = -approach(badHull, normal)
    if (badEdge - goodEdge > GOOD_MARGIN * sumOfSquares(normal)) break
  }
  const length = Math.hypot(...normal)
  const inner = Math.max(...good.map((point) => dot(point, normal) / length))
  const outer = Math.min(...bad.map((point) => dot(point, normal) / length))
  if (!(outer > inner)) return undefined
  return { normal: normal.map((part) => part / length), room: inner + SHARE_OF_GAP * (outer - inner) }
}

/** The edge of a region where runs fail or are penalised. It lets a descent slide along that edge. */
export class Fence {
  private readonly good: Array<Point> = []
  private readonly bad: Array<Point> = []

  get hasFailures(): boolean {
    return this.bad.length > 1
  }

  note(point: Point, isGood: boolean): void {
    const points = isGood ? this.good : this.bad
    points.push(point)
    if (points.length > Math.min(MOST_POINTS, MOST_POINTS_PER_AXIS * point.length)) points.shift()
  }

  /** A low point on the good side, if there is an edge nearby that stands in the way. */
  lowestWithin(quadratic: Quadratic, centre: Point, radius: number): Point | undefined {
    const near = (points: ReadonlyArray<Point>): Array<Point> =>
      points.filter((point) => distance(point, centre) < RADII_IN_SIGHT * radius).map((point) => minus(point, centre))
    const bad = near(this.bad)
    const plane = bad.length < 2 ? undefined : planeBetween(near([centre, ...this.good]), bad)
    if (plane === undefined) return undefined
    const { gradient, hessian } = quadratic
    const pushedBack = (force: number): Point =>
      lowestWithin({ gradient: gradient.map((slope, i) => slope + force * plane.normal[i]), hessian }, centre, radius)
    const crosses = (point: Point): boolean => dot(minus(point, centre), plane.normal) > plane.room
    if (!crosses(pushedBack(0))) return undefined
    // Bisection for the constraint's Lagrange multiplier.
    let weak = 0
    let strong = STRONGEST_PUSH * Math.hypot(...gradient)
    for (let turn = 0; turn < BISECTIONS; turn++) {
      const force = (weak + strong) / 2
      if (crosses(pushedBack(force))) weak = force
      else strong = force
    }
    return pushedBack(strong)
  }
}
