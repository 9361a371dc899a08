// A trust-region Levenberg-Marquardt search (Moré, 1978), with Broyden's updates between measured Jacobians.
import { latinPoints } from "../../numerics/unitCube.ts"
import { sumOfSquares } from "../../numerics/vectors.ts"
import type { Point, Space } from "../../parameters/space.ts"
import type { Sides } from "../search/differences.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { type Jacobian, Jacobians } from "./Jacobians.ts"
import { misfit, type Outcome, pickBetter, type Run } from "./Run.ts"
import { type Proposal, TrustRegion } from "./TrustRegion.ts"
import { mayBeSingular } from "./uncertainty.ts"

/** What the search leaves for the standard errors. It is filled on the way, since the search may not be resumed. */
export interface Findings {
  jacobian?: Jacobian
  /** The same with other steps. */
  repeated?: Jacobian
  isOutOfRuns?: boolean
}

/** How closely the search looks. */
interface Phase {
  readonly sides: Sides
  /** The phase ends when a step promises less than this share of the sum of squares. */
  readonly leastGain: number
  /** Or, without a `tolerance`, when it is shorter than this share of the step of a difference. */
  readonly leastStep: number
}

/** Forward differences get near for half the runs, and central ones give the last digits. */
const ROUGH: Phase = { sides: 1, leastGain: 1e-5, leastStep: 1e-3 }
const FINE: Phase = { sides: 2, leastGain: 1e-10, leastStep: 1e-5 }

/** A Jacobian is measured anew after a step that gains less than its promise over this. */
const MOST_SHORTFALL = 10
/** An updated one must also gain this share of the sum of squares, or fresh differences are the better buy. */
const GOOD_GAIN = 0.02
/** A step that gains nothing still improves an updated Jacobian, so it gets one more try. */
const MOST_MISSES = 1
/** A probe with less than this share of the sum of squares is lower by more than rounding. */
const CLEARLY_LOWER = 0.999
/** Runs are kept for the standard errors only if `maxRuns` allows this many Jacobians, each with a step. */
const FEWEST_ROUNDS = 4

/** Why the steps with one Jacobian ended. It is `stale` if it no longer describes the point that they reached. */
type Halt = "stale" | "settled" | "blocked" | "outOfRuns"

/** `x0` or the centre. If that fails, the best of the first points all over the cube that work. */
function* findStart({ dimensions, random, start }: Problem): Steps<Outcome, Run> {
  let points: ReadonlyArray<Point> = [start ?? Array<number>(dimensions).fill(0.5)]
  while (true) {
    const outcomes = yield points
    const runs = outcomes.flatMap((residuals, at) => residuals ? [{ point: points[at], residuals }] : [])
    if (runs.length > 0) return runs.reduce(pickBetter)
    points = latinPoints(dimensions + 1, dimensions, random)
  }
}

const explainEnding = (here: Run, { columns }: Jacobian, halt: Halt): Ending => {
  if (halt === "blocked" || columns.some(({ isKnown }) => !isKnown)) {
    return { reason: "stalled", message: "Runs next to the best point failed. See failures." }
  }
  if (misfit(here) > 0 && columns.every(({ slope }) => sumOfSquares(slope) === 0)) {
    return {
      reason: "stalled",
      message: "No parameter changes the residuals here. Check the model, or try another x0."
    }
  }
  return { reason: "converged", message: "No step lowers the sum of squares any further." }
}

/** Where the search stands, and its moves from there. */
class Descent {
  private phase = ROUGH
  private readonly region = new TrustRegion()
  private readonly jacobians: Jacobians
  /** The runs that are kept for a last Jacobian. */
  private readonly reserve: number

  constructor(private readonly problem: Problem, space: Space, public here: Run) {
    const { dimensions, maxRuns } = problem
    this.jacobians = new Jacobians(space, () => this.runsLeft)
    this.reserve = maxRuns >= FEWEST_ROUNDS * (dimensions + 1) ? dimensions : 0
  }

  measureJacobian(): Steps<Outcome, Jacobian> {
    return this.jacobians.measure(this.here, this.canRunBothSides ? this.phase.sides : 1)
  }

  /** Steps on for as long as the Jacobian serves. */
  *follow(jacobian: Jacobian): Steps<Outcome, Halt> {
    const { region, reserve } = this
    const measuredAt = this.here
    region.columns = jacobian.columns.map(({ slope }) => slope)
    let misses = 0
    while (true) {
      const from = this.here
      const isMeasured = from === measuredAt
      const proposal = region.propose(from)
      if (!this.isWorthARun(proposal, jacobian)) {
        if (!isMeasured) return "stale"
        return region.isHeldBackByFailure(proposal) ? "blocked" : "settled"
      }
      if (this.runsLeft <= reserve) return isMeasured || reserve === 0 ? "outOfRuns" : "stale"

      const mayCorrect = this.runsLeft > reserve + 1
      const run = yield* region.attempt(from, proposal, isMeasured, mayCorrect)
      const gain = run === undefined ? 0 : misfit(from) - misfit(run)
      if (run !== undefined && gain > 0) {
        this.here = run
        if (gain < proposal.promised / MOST_SHORTFALL) return "stale"
        if (!isMeasured && gain < GOOD_GAIN * misfit(from)) return "stale"
      } else if (!isMeasured) {
        misses++
        if (misses > MOST_MISSES) return "stale"
      }
    }
  }

  /** After a halt, goes on from a lower probe or with finer differences. Gives whether it can do either. */
  resume(halt: Halt): boolean {
    if (!this.canRunBothSides) return false
    const { lowest } = this.jacobians
    // On a plateau or a ridge, a difference may find what the slope does not show.
    const isLower = lowest !== undefined && misfit(lowest) < CLEARLY_LOWER * misfit(this.here)
    if (halt === "settled" && isLower) this.here = lowest
    else if (this.phase === ROUGH) this.phase = FINE
    else return false
    this.region.reopen()
    return true
  }

  /** A second Jacobian, if the standard errors need one and the runs allow it. */
  *repeatIfInDoubt(jacobian: Jacobian): Steps<Outcome, Jacobian | undefined> {
    if (!this.canRunBothSides || !mayBeSingular(jacobian)) return undefined
    return yield* this.jacobians.repeat(this.here, jacobian)
  }

  private get runsLeft(): number {
    return this.problem.maxRuns - this.problem.runs()
  }

  private get canRunBothSides(): boolean {
    return this.runsLeft >= 2 * this.problem.dimensions
  }

  private isWorthARun({ promised, step }: Proposal, { columns }: Jacobian): boolean {
    const { leastGain, leastStep } = this.phase
    const { tolerance } = this.problem
    const isShort = step.every((move, axis) => Math.abs(move) < (tolerance ?? leastStep * columns[axis].step))
    return !isShort && promised > leastGain * misfit(this.here)
  }
}

/** Measures a Jacobian and follows it, again and again, until a fresh one finds no way down. */
export function* descend(problem: Problem, space: Space, findings: Findings): Steps<Outcome, Ending> {
  const descent = new Descent(problem, space, yield* findStart(problem))
  while (true) {
    const jacobian = yield* descent.measureJacobian()
    findings.jacobian = jacobian
    const halt = yield* descent.follow(jacobian)
    if (halt === "outOfRuns") {
      findings.isOutOfRuns = true
      return { reason: "stalled", message: `The ${problem.maxRuns} runs of maxRuns leave no room for another step.` }
    }
    if (halt === "stale" || descent.resume(halt)) continue

    const repeated = yield* descent.repeatIfInDoubt(jacobian)
    if (repeated !== undefined) findings.repeated = repeated
    return explainEnding(descent.here, jacobian, halt)
  }
}
