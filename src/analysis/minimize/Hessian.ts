import { solveNewton } from "../../numerics/matrices.ts"
import { dot } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"

/** Powell's damping: one update keeps at least this share of the curvature along its step. */
const LEAST_SHARE_KEPT = 0.2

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
    const assumed = dot(step, expected)
    const seen = dot(step, change)
    const trust = seen >= LEAST_SHARE_KEPT * assumed ? 1 : (1 - LEAST_SHARE_KEPT) * assumed / (assumed - seen)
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
    const moves = solveNewton(this.rows, (axis) => gradient[axis], free)
    if (moves?.every(Number.isFinite)) free.forEach((axis, at) => step[axis] = moves[at])
    return step
  }
}
