import { clamp, combine, distance, minus, norm, sumOfSquares } from "../../numerics/vectors.ts"
import type { Steps } from "../search/method.ts"
import { boundedStep } from "./boundedStep.ts"
import { misfit, type Outcome, type Run, type Vector } from "./Run.ts"

/** A step from a run, by the linear model. */
export interface Proposal {
  readonly step: ReadonlyArray<number>
  readonly expected: Vector
  /** The expected fall in the sum of squares. */
  readonly promised: number
}

// A step is judged by the ratio of its gain to its promise.
/** Above this, the radius grows to twice the step. */
const GOOD_RATIO = 0.7
/** Below this, the step is worth a second aim. */
const MISSED_RATIO = 0.25
/** Below this, the radius falls to half the step. */
const POOR_RATIO = 0.1
/** Below this, to a quarter. */
const AWFUL_RATIO = -3

/** Models often degenerate on a bound, so a step lands on one only from this near. */
const NEAR_BOUND = 0.01
/** From further away, it goes at most this share of the way. */
const SHARE_TO_BOUND = 0.4
/** A search that goes on after a halt needs room again, however far the radius had shrunk. */
const REOPENED_RADIUS = 0.01
/** A run with more than this many times the sum of squares is too far from linear to learn from. */
const MOST_RISE = 2

const limitReach = (toBound: number): number => toBound < NEAR_BOUND ? toBound : SHARE_TO_BOUND * toBound

function* take(from: Run, step: ReadonlyArray<number>): Steps<Outcome, Run | undefined> {
  const point = from.point.map((unit, axis) => clamp(unit + step[axis]))
  const [residuals] = yield [point]
  return residuals && { point, residuals }
}

/** A linear model of the residuals, and how far it is trusted. */
export class TrustRegion {
  columns: ReadonlyArray<Vector> = []
  private radius = 1
  /** Whether it was a failed run that last cut the radius. */
  private isCutByFailure = false

  propose({ point, residuals }: Run): Proposal {
    const room = { low: point.map((unit) => -limitReach(unit)), high: point.map((unit) => limitReach(1 - unit)) }
    const step = boundedStep(this.columns, residuals, room, this.radius)
    const expected = this.expect(residuals, step)
    return { step, expected, promised: sumOfSquares(residuals) - sumOfSquares(expected) }
  }

  /** Whether a step is short only because longer ones failed. */
  isHeldBackByFailure({ step }: Proposal): boolean {
    return this.isCutByFailure && norm(step) > this.radius / 2
  }

  reopen(): void {
    this.radius = Math.max(this.radius, REOPENED_RADIUS)
  }

  /** Runs the step and learns from it. Only a Jacobian measured at `from` can show that the radius is too large. */
  *attempt(from: Run, proposal: Proposal, isMeasured: boolean, mayCorrect: boolean): Steps<Outcome, Run | undefined> {
    const judge = (run: Run | undefined): number => run ? (misfit(from) - misfit(run)) / proposal.promised : -Infinity
    let run = yield* take(from, proposal.step)
    if (run && isMeasured && mayCorrect && judge(run) < MISSED_RATIO) {
      const corrected = yield* this.correct(from, proposal, run)
      if (judge(corrected) > judge(run)) run = corrected
    }

    const ratio = judge(run)
    const length = norm(proposal.step)
    if (ratio > GOOD_RATIO) this.radius = Math.max(this.radius, 2 * length)
    if (ratio < POOR_RATIO && isMeasured) {
      this.radius = length / (ratio < AWFUL_RATIO ? 4 : 2)
      this.isCutByFailure = run === undefined
    }
    if (run === undefined) return undefined

    // A measured Jacobian is better than anything that a step uphill could teach it.
    const isInstructive = ratio > 0 || !isMeasured && misfit(run) < MOST_RISE * misfit(from)
    if (isInstructive) this.update(from, run)
    return run
  }

  private expect(residuals: Vector, step: ReadonlyArray<number>): Vector {
    return combine([...this.columns, residuals], [...step, 1])
  }

  /** Aims again, allowing for the error of a step that missed. This follows a curved valley for one more run. */
  private *correct(from: Run, missed: Proposal, run: Run): Steps<Outcome, Run | undefined> {
    const residuals = combine([from.residuals, run.residuals, missed.expected], [1, 1, -1])
    const { expected, step } = this.propose({ point: from.point, residuals })
    const isPromising = misfit(from) - sumOfSquares(expected) > missed.promised / 2
    const isNear = distance(step, missed.step) < norm(missed.step)
    return isPromising && isNear ? yield* take(from, step) : undefined
  }

  /** Broyden's update: the least change to the columns that explains the run. */
  private update(from: Run, to: Run): void {
    const step = minus(to.point, from.point)
    const squaredLength = sumOfSquares(step)
    if (squaredLength === 0) return
    const error = combine([to.residuals, this.expect(from.residuals, step)], [1, -1])
    this.columns = this.columns.map((column, axis) => combine([column, error], [1, step[axis] / squaredLength]))
  }
}
