import { CholeskyDecomposition, Matrix } from "ml-matrix"
import type { Point } from "../../parameters/space.ts"
import { dot } from "./candidate.ts"

/** The BFGS estimate of the second derivatives. */
export class Hessian {
  private readonly rows: Array<Array<number>>

  constructor(diagonal: Point) {
    this.rows = diagonal.map((value, row) => diagonal.map((_, column) => row === column ? value : 0))
  }

  curvature(axis: number): number {
    return this.rows[axis][axis]
  }

  /** Learns from a step and the change of the gradient over it. Powell's damping keeps it positive definite. */
  update(step: Point, change: Point): void {
    const expected = this.rows.map((row) => dot(row, step))
    const [assumed, seen] = [dot(step, expected), dot(step, change)]
    const trust = seen >= 0.2 * assumed ? 1 : 0.8 * assumed / (assumed - seen)
    const damped = change.map((value, axis) => trust * value + (1 - trust) * expected[axis])
    const learnt = dot(step, damped)
    if (!(assumed > 0 && learnt > 0 && Number.isFinite(assumed + learnt))) return
    this.rows.forEach((row, i) => {
      for (let j = 0; j <= i; j++) {
        row[j] += damped[i] / learnt * damped[j] - expected[i] / assumed * expected[j]
        this.rows[j][i] = row[j]
      }
    })
  }

  /** The step to the minimum along the `free` axes. None if rounding has spoilt the estimate. */
  newtonStep(gradient: Point, free: ReadonlyArray<number>): Point {
    const step = gradient.map(() => 0)
    if (free.length === 0) return step
    const factors = new CholeskyDecomposition(free.map((row) => free.map((column) => this.rows[row][column])))
    if (!factors.isPositiveDefinite()) return step
    const solution = factors.solve(Matrix.columnVector(free.map((axis) => -gradient[axis]))).to1DArray()
    if (solution.every(Number.isFinite)) free.forEach((axis, at) => step[axis] = solution[at])
    return step
  }
}
