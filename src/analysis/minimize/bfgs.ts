import { dot, largestDifference, largestMagnitude, minus } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"
import type { Sides } from "../search/differences.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { type Candidate, FLAT, workingStart } from "./candidate.ts"
import { Hessian } from "./Hessian.ts"
import { lineSearch } from "./lineSearch.ts"
import { measureNoise } from "./noise.ts"
import { chooseStep, measureCurvatures, measureSlopes, type Slope } from "./slopes.ts"

const TOLERANCE = 1e-8
/** Short, to stay in the valley of the start. */
const FIRST_STEP = 0.03
/** A step that succeeds allows one this many times as long. */
const STEP_GROWTH = 3
/** The last Newton step is only an estimate, so it may be this many tolerances long. */
const TOLERANCES_LEFT = 10
/** A line search cannot be relied on to find a gain of less than this many times the noise. */
const NOISES_LEFT = 20

const AT_FAILURES: Ending = { reason: "stalled", message: "The way downhill is blocked by runs that fail." }

/** Where one round of steps, from a fresh Hessian, ended. */
interface Round {
  readonly best: Candidate
  readonly slopes: ReadonlyArray<Slope>
  /** The last Newton step. */
  readonly direction: Point
  /** The noise and the curvatures at the round's start. */
  readonly noise: number
  readonly curvatures: Point
}

const toGradient = (slopes: ReadonlyArray<Slope>): Point => slopes.map(({ slope }) => slope)

const isOnBound = (unit: number): boolean => unit === 0 || unit === 1

/** The measured curvatures, raised where they would give a step longer than the range. */
const startHessian = (slopes: ReadonlyArray<Slope>): Hessian => {
  const steepest = largestMagnitude(toGradient(slopes)) || 1
  return new Hessian(slopes.map(({ curvature, slope }) => Math.max(Math.abs(curvature), Math.abs(slope)) || steepest))
}

/** The Newton step, without the axes that are blocked or that it would push through their bound. */
const findDirection = (point: Point, slopes: ReadonlyArray<Slope>, hessian: Hessian): Point => {
  let free = slopes.flatMap(({ isBlocked }, axis) => isBlocked ? [] : [axis])
  while (true) {
    const step = hessian.newtonStep(toGradient(slopes), free)
    const inward = free.filter((axis) => step[axis] === 0 || point[axis] !== (step[axis] < 0 ? 0 : 1))
    if (inward.length === free.length) return step
    free = inward
  }
}

/** Measures the noise and the curvatures at `first`, and steps on from there until the steps are too short. */
function* runRound(first: Candidate, assumed: Point, sides: Sides, problem: Problem): Steps<number, Round> {
  const { random, tolerance = TOLERANCE } = problem
  const noise = yield* measureNoise(first, random)
  const { curvatures, slopes: firstSlopes } = yield* measureCurvatures(first, noise, assumed)
  const hessian = startHessian(firstSlopes)

  // Rounding to so many digits shrinks with the value. If the noise is of another kind, the next round finds out.
  const noiseAt = ({ value }: Candidate): number =>
    sides === 1 ? noise * (Math.min(1, Math.abs(value / first.value)) || 1) : noise
  const stepsAt = (here: Candidate): Point =>
    curvatures.map((measured, axis) =>
      chooseStep(noiseAt(here), sides === 1 ? hessian.curvature(axis) : measured, sides)
    )

  let best = first
  let slopes = firstSlopes
  let reach = FIRST_STEP
  let direction = findDirection(best.point, slopes, hessian)
  while (largestMagnitude(direction) > 0) {
    const last = best
    const gradient = toGradient(slopes)
    const shortening = Math.min(1, reach / largestMagnitude(direction))
    const tried = direction.map((move) => move * shortening)
    best = yield* lineSearch(last, tried, dot(gradient, tried), noiseAt(last))

    const step = minus(best.point, last.point)
    const hasHitBound = best.point.some((unit, axis) => step[axis] !== 0 && isOnBound(unit))
    if (largestMagnitude(step) <= tolerance && !hasHitBound) break
    reach = Math.max(reach / 2, STEP_GROWTH * largestMagnitude(step))
    slopes = yield* measureSlopes(best, stepsAt(best), sides)
    hessian.update(step, minus(toGradient(slopes), gradient))
    direction = findDirection(best.point, slopes, hessian)
  }
  return { best, slopes, direction, noise, curvatures }
}

const explainEnding = ({ best, direction, noise, slopes }: Round, start: Candidate, tolerance: number): Ending => {
  if (slopes.some(({ isBlocked }, axis) => isBlocked && !isOnBound(best.point[axis]))) return AT_FAILURES
  if (best === start && slopes.every(({ curvature, slope }) => slope === 0 && curvature === 0)) return FLAT
  if (largestMagnitude(direction) <= TOLERANCES_LEFT * tolerance) {
    return { reason: "converged", message: "The step to the nearest minimum is too short to matter." }
  }
  return -dot(toGradient(slopes), direction) <= NOISES_LEFT * noise
    ? { reason: "converged", message: "What is left to gain nearby is lost in the rounding or noise of the values." }
    : { reason: "stalled", message: "No step downhill gave a lower value. The model may not be smooth here." }
}

/**
 * Descends to the nearest minimum. Forward differences serve until they stop making progress. Then the noise is
 * measured anew and central differences take over, and it ends when a fresh start with those gets nowhere.
 */
export function* descend(start: Candidate, problem: Problem): Steps<number, { best: Candidate; ending: Ending }> {
  const { tolerance = TOLERANCE } = problem
  // Until it is measured, the value is taken to change by about its own size over each range.
  const guessedCurvatures = start.point.map(() => Math.abs(start.value) || 1)
  let round = yield* runRound(start, guessedCurvatures, 1, problem)
  while (true) {
    const first = round.best
    round = yield* runRound(first, round.curvatures, 2, problem)
    const { best, noise } = round
    const hasMoved = largestDifference(first.point, best.point) > tolerance && first.value - best.value > noise
    if (!hasMoved) return { best, ending: explainEnding(round, start, tolerance) }
  }
}

/** Bounded BFGS with finite differences. */
export function* bfgs(problem: Problem): Steps<number, Ending> {
  const start = yield* workingStart(problem)
  const { ending } = yield* descend(start, problem)
  return ending
}
