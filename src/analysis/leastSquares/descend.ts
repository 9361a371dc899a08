import { latinPoints } from "../../numerics/unitCube.ts"
import type { Point, Space } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { Differences, type Jacobian, type Run } from "./Differences.ts"
import { TrustRegion } from "./TrustRegion.ts"
import { mayBeSingular } from "./uncertainty.ts"
import { norm, type Outcome, squares } from "./vectors.ts"

/** What the search leaves for the standard errors. It is filled on the way, since the search may not be resumed. */
export interface Findings {
  jacobian?: Jacobian
  /** The same with other steps. */
  repeated?: Jacobian
  isOutOfRuns?: boolean
}

/** A phase ends at a gain below this share of the sum of squares, or a step below this share of a difference. */
const ROUGH = { sides: 1, leastGain: 1e-5, leastStep: 1e-3 } as const
const FINE = { sides: 2, leastGain: 1e-10, leastStep: 1e-5 } as const
/** The share of the sum of squares that a step must gain for an updated Jacobian to be kept. */
const GOOD_GAIN = 0.02

function* firstRun({ dimensions, random, start }: Problem): Steps<Outcome, Run> {
  let points: ReadonlyArray<Point> = [start ?? Array<number>(dimensions).fill(0.5)]
  for (;; points = latinPoints(dimensions + 1, dimensions, random)) {
    const runs = (yield points).flatMap((residuals, at) => residuals ? [{ point: points[at], residuals }] : [])
    if (runs.length > 0) return runs.reduce((a, b) => squares(b.residuals) < squares(a.residuals) ? b : a)
  }
}

const endingAt = ({ residuals }: Run, { columns }: Jacobian, isBlocked: boolean): Ending => {
  if (isBlocked || columns.some(({ isKnown }) => !isKnown)) {
    return { reason: "stalled", message: "Runs next to the best point failed. See failures." }
  }
  return squares(residuals) > 0 && columns.every(({ slope }) => squares(slope) === 0)
    ? { reason: "stalled", message: "No parameter changes the residuals here. Check the model, or try another x0." }
    : { reason: "converged", message: "No step lowers the sum of squares any further." }
}

/**
 * A trust-region Levenberg-Marquardt search. It gets near with forward differences, updated for as long as their steps
 * gain well, and ends with central differences.
 */
export function* descend(problem: Problem, space: Space, findings: Findings): Steps<Outcome, Ending> {
  const { dimensions, maxRuns, tolerance } = problem
  const runsLeft = (): number => maxRuns - problem.runs()
  const canRunBothSides = (): boolean => runsLeft() >= 2 * dimensions
  // The last Jacobian, for the standard errors, unless that would leave little for the search.
  const reserve = maxRuns >= 4 * (dimensions + 1) ? dimensions : 0
  const differences = new Differences(space, runsLeft)
  const region = new TrustRegion()
  let here = yield* firstRun(problem)
  let phase: typeof ROUGH | typeof FINE = ROUGH

  /** Steps on for as long as the Jacobian serves. */
  function* follow({ columns }: Jacobian): Steps<Outcome, "moved" | "settled" | "blocked" | "outOfRuns"> {
    const base = here
    region.columns = columns.map(({ slope }) => slope)
    for (let misses = 0;;) {
      const isMeasured = here === base
      const value = squares(here.residuals)
      const proposal = region.propose(here)
      const { promised, step } = proposal
      const isShort = step.every((move, axis) => Math.abs(move) < (tolerance ?? phase.leastStep * columns[axis].step))
      if (isShort || !(promised > phase.leastGain * value)) {
        if (!isMeasured) return "moved"
        return region.isCutByFailure && norm(step) > region.radius / 2 ? "blocked" : "settled"
      }
      if (runsLeft() <= reserve) return isMeasured || reserve === 0 ? "outOfRuns" : "moved"
      const run = yield* region.attempt(here, proposal, isMeasured, runsLeft() > reserve + 1)
      const gain = run === undefined ? 0 : value - squares(run.residuals)
      if (gain > 0) here = run!
      const isPoor = gain < promised / 10 || !isMeasured && gain < GOOD_GAIN * value
      if (gain > 0 ? isPoor : !isMeasured && ++misses > 1) return "moved"
    }
  }

  for (;;) {
    const jacobian = yield* differences.measure(here, canRunBothSides() ? phase.sides : 1)
    findings.jacobian = jacobian
    const state = yield* follow(jacobian)
    if (state === "moved") continue
    if (state === "outOfRuns") {
      findings.isOutOfRuns = true
      return { reason: "stalled", message: `The ${maxRuns} runs of maxRuns leave no room for another step.` }
    }
    const { lowest } = differences
    // On a plateau or a ridge, a difference may find what the slope does not show.
    const isLower = lowest !== undefined && squares(lowest.residuals) < 0.999 * squares(here.residuals)
    if (state === "settled" && isLower && canRunBothSides()) here = lowest
    else if (phase === ROUGH && canRunBothSides()) phase = FINE
    else {
      if (canRunBothSides() && mayBeSingular(jacobian)) findings.repeated = yield* differences.repeat(here, jacobian)
      return endingAt(here, jacobian, state === "blocked")
    }
    region.radius = Math.max(region.radius, 0.01)
  }
}
