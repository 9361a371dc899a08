// Quadratics through given points whose Hessian changes least in the Frobenius norm (Powell, 2004).
import { factorize, mirrorLowerHalf, type Solver, zeros } from "../../../numerics/matrices.ts"
import { distance, dot, minus, sumOfSquares } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import { curvatureAlong, type Quadratic } from "./quadratic.ts"

/** A point tells something new if the others leave more than this share of its own term unexplained. */
const LEAST_NEWS = 1e-4

/** How a new point stands to those of an interpolation. */
export interface Relation {
  /** The Lagrange function of each old point at the new one. One with a large value can be replaced safely. */
  readonly weights: ArrayLike<number>
  /** Whether it can join them all without making the equations nearly singular. */
  readonly isNews: boolean
}

/** The equation for the value at an offset. Its unknowns are a multiplier for each point, a constant and a gradient. */
const equationAt = (offset: Point, offsets: ReadonlyArray<Point>, multipliers = offsets.length): Float64Array => {
  const count = offsets.length
  const row = new Float64Array(count + 1 + offset.length)
  for (let at = 0; at < multipliers; at++) row[at] = dot(offsets[at], offset) ** 2 / 2
  row[count] = 1
  row.set(offset, count + 1)
  return row
}

/** The equations of all points, and below them those that make the change of the Hessian least. */
const buildSystem = (offsets: ReadonlyArray<Point>): Array<Float64Array> => {
  const count = offsets.length
  const linearTerms = 1 + offsets[0].length
  // The system is symmetric, so each product of two offsets is computed once.
  const top = offsets.map((offset, at) => equationAt(offset, offsets, at + 1))
  mirrorLowerHalf(top)
  const bottom = zeros(linearTerms, count + linearTerms)
  bottom.forEach((row, term) => top.forEach((equation, at) => row[at] = equation[count + term]))
  return top.concat(bottom)
}

/** The solved equations of a set of points, which serve for any values at them. */
export class Interpolation {
  private constructor(
    private readonly centre: Point,
    /** The distance of the farthest point. Offsets are in this unit, so that their fourth powers stay near 1. */
    private readonly scale: number,
    private readonly offsets: ReadonlyArray<Point>,
    private readonly solve: Solver
  ) {}

  /** Around the first point. Gives nothing if the points do not determine a quadratic. */
  static between(points: ReadonlyArray<Point>): Interpolation | undefined {
    const [centre] = points
    if (points.length <= centre.length) return undefined
    const scale = Math.max(...points.map((point) => distance(point, centre)))
    const offsets = points.map((point) => minus(point, centre).map((step) => step / scale))
    const solve = factorize(buildSystem(offsets))
    return solve && new Interpolation(centre, scale, offsets, solve)
  }

  relate(point: Point): Relation {
    const offset = minus(point, this.centre).map((step) => step / this.scale)
    const equation = equationAt(offset, this.offsets)
    const weights = this.solve(equation)
    const ownTerm = sumOfSquares(offset) ** 2 / 2
    return { weights, isNews: ownTerm - dot(equation, weights) > LEAST_NEWS * ownTerm }
  }

  /** The quadratic with these rises at the points whose Hessian is nearest to `prior`, or to zero. */
  fit(rises: ReadonlyArray<number>, prior?: Quadratic["hessian"]): Quadratic {
    const { centre, offsets, scale } = this
    const unexplained = new Float64Array(offsets.length + 1 + centre.length)
    unexplained.set(rises)
    if (prior !== undefined) {
      offsets.forEach((offset, at) => unexplained[at] -= curvatureAlong(prior, offset) * scale ** 2 / 2)
    }
    const solution = this.solve(unexplained)
    const gradient = Array.from(solution.subarray(offsets.length + 1), (slope) => slope / scale)
    const hessian = prior?.map((row) => row.slice()) ?? zeros(centre.length)
    this.addCurvature(hessian, solution)
    return { gradient, hessian }
  }

  /** Each point adds the outer product of its offset, times its multiplier. */
  private addCurvature(hessian: ReadonlyArray<Float64Array>, multipliers: Float64Array): void {
    const { offsets, scale } = this
    offsets.forEach((offset, at) => {
      for (let i = 0; i < offset.length; i++) {
        const row = hessian[i]
        const factor = multipliers[at] * offset[i] / (scale * scale)
        for (let j = 0; j <= i; j++) row[j] += factor * offset[j]
      }
    })
    mirrorLowerHalf(hessian)
  }
}
