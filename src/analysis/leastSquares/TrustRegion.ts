import type { Steps } from "../search/method.ts"
import { boundedStep } from "./boundedStep.ts"
import type { Run } from "./Differences.ts"
import { combine, norm, type Outcome, squares, type Vector } from "./vectors.ts"

/** A step from a run, by the linear model. */
export interface Proposal {
  readonly step: ReadonlyArray<number>
  readonly expected: Vector
  /** The expected fall in the sum of squares. */
  readonly promised: number
}

/** Models often degenerate on a bound, so a step lands on one only from nearby. */
const reach = (distance: number): number => distance < 0.01 ? distance : 0.4 * distance

function* take(from: Run, step: ReadonlyArray<number>): Steps<Outcome, Run | undefined> {
  const point = from.point.map((unit, axis) => Math.min(1, Math.max(0, unit + step[axis])))
  const [residuals] = yield [point]
  return residuals && { point, residuals }
}

/** A linear model of the residuals, and how far it is trusted. */
export class TrustRegion {
  columns: ReadonlyArray<Vector> = []
  radius = 1
  /** Whether it was a failed run that last cut the radius. */
  isCutByFailure = false

  propose({ point, residuals }: Run): Proposal {
    const room = { low: point.map((unit) => -reach(unit)), high: point.map((unit) => reach(1 - unit)) }
    const step = boundedStep(this.columns, residuals, room, this.radius)
    const expected = this.expect(residuals, step)
    return { step, expected, promised: squares(residuals) - squares(expected) }
  }

  /** Runs the step and learns from it. Only a Jacobian measured at `from` can show that the radius is too large. */
  *attempt(from: Run, proposal: Proposal, isMeasured: boolean, mayCorrect: boolean): Steps<Outcome, Run | undefined> {
    const value = squares(from.residuals)
    const ratioOf = (run: Run | undefined): number =>
      run ? (value - squares(run.residuals)) / proposal.promised : -Infinity
    let run = yield* take(from, proposal.step)
    if (run && isMeasured && mayCorrect && ratioOf(run) < 0.25) {
      const corrected = yield* this.correct(from, proposal, run)
      if (ratioOf(corrected) > ratioOf(run)) run = corrected
    }
    const [ratio, length] = [ratioOf(run), norm(proposal.step)]
    if (ratio > 0.7) this.radius = Math.max(this.radius, 2 * length)
    if (ratio < 0.1 && isMeasured) {
      this.radius = length / (ratio < -3 ? 4 : 2)
      this.isCutByFailure = run === undefined
    }
    if (run && (ratio > 0 || !isMeasured && squares(run.residuals) < 2 * value)) this.update(from, run)
    return run
  }

  private expect(residuals: Vector, step: ReadonlyArray<number>): Vector {
    return combine([...this.columns, residuals], [...step, 1])
  }

  /** Aims again, allowing for the error of a step that missed. This follows a curved valley for one more run. */
  private *correct(from: Run, missed: Proposal, run: Run): Steps<Outcome, Run | undefined> {
    const residuals = combine([from.residuals, run.residuals, missed.expected], [1, 1, -1])
    const { expected, step } = this.propose({ point: from.point, residuals })
    const isPromising = squares(from.residuals) - squares(expected) > missed.promised / 2
    const isNear = norm(step.map((move, axis) => move - missed.step[axis])) < norm(missed.step)
    return isPromising && isNear ? yield* take(from, step) : undefined
  }

  /** Broyden's update: the least change to the columns that explains the run. */
  private update(from: Run, to: Run): void {
    const step = to.point.map((unit, axis) => unit - from.point[axis])
    if (squares(step) === 0) return
    const error = combine([to.residuals, this.expect(from.residuals, step)], [1, -1])
    this.columns = this.columns.map((column, axis) => combine([column, error], [1, step[axis] / squares(step)]))
  }
}
