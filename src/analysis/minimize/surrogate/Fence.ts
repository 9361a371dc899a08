import type { Point } from "../../../parameters/space.ts"
import { distance, dot, highest, minus } from "./algebra.ts"
import { lowestWithin, type Quadratic } from "./quadratic.ts"

/** The steps whose part along `normal` is at most `room`. */
interface Plane {
  readonly normal: Point
  readonly room: number
}

/** The plane with the widest margin between two sets, from the nearest points of their hulls; nothing if they mix. */
const planeBetween = (good: ReadonlyArray<Point>, bad: ReadonlyArray<Point>): Plane | undefined => {
  const sides = [good, bad].map((points) => ({ points, weights: points.map((_, at): number => at === 0 ? 1 : 0) }))
  const normal = minus(bad[0], good[0])
  const edges = [0, 0]
  for (let turn = 0; turn < Math.min(400, 4000 / normal.length); turn++) {
    if (turn > 0 && -edges[1] - edges[0] > 0.9 * dot(normal, normal)) break
    sides.forEach(({ points, weights }, side) => {
      const sign = side === 0 ? 1 : -1
      const heights = points.map((point) => sign * dot(point, normal))
      const to = highest(heights)
      const from = highest(heights.map((height, at) => weights[at] > 0 ? -height : -Infinity))
      const move = minus(points[to], points[from])
      const share = Math.min(weights[from], (heights[to] - heights[from]) / dot(move, move) || 0)
      weights[from] -= share
      weights[to] += share
      move.forEach((part, i) => normal[i] -= sign * share * part)
      edges[side] = heights[to]
    })
  }
  const length = Math.hypot(...normal)
  const inner = Math.max(...good.map((point) => dot(point, normal) / length))
  const outer = Math.min(...bad.map((point) => dot(point, normal) / length))
  if (!(outer > inner)) return undefined
  return { normal: normal.map((part) => part / length), room: inner + 0.1 * (outer - inner) }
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
    if (points.push(point) > Math.min(100, 10 * point.length)) points.shift()
  }

  /** A low point on the good side, if there is an edge nearby that stands in the way. */
  lowestWithin(quadratic: Quadratic, centre: Point, radius: number): Point | undefined {
    const near = (points: ReadonlyArray<Point>): Array<Point> =>
      points.filter((point) => distance(point, centre) < 10 * radius).map((point) => minus(point, centre))
    const bad = near(this.bad)
    const plane = bad.length < 2 ? undefined : planeBetween(near([centre, ...this.good]), bad)
    if (plane === undefined) return undefined
    const { gradient, hessian } = quadratic
    const pushedBack = (force: number): Point =>
      lowestWithin({ gradient: gradient.map((slope, i) => slope + force * plane.normal[i]), hessian }, centre, radius)
    const crosses = (point: Point): boolean => dot(minus(point, centre), plane.normal) > plane.room
    if (!crosses(pushedBack(0))) return undefined
    // Bisection for the constraint's Lagrange multiplier.
    let [weak, strong] = [0, 4 * Math.hypot(...gradient)]
    for (let turn = 0; turn < 16; turn++) {
      const force = (weak + strong) / 2
      if (crosses(pushedBack(force))) weak = force
      else strong = force
    }
    return pushedBack(strong)
  }
}
