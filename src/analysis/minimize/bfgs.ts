import type { Point } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"
import { type Candidate, clamp, distance, dot, FLAT, longest, run, workingStart } from "./candidate.ts"
import { centralSlopesAt, noiseAt, type Slope, slopesAt, stepFor } from "./differences.ts"
import { Hessian } from "./Hessian.ts"

const TOLERANCE = 1e-8
/** Short, to stay in the valley of the start. Each step that succeeds allows a longer one. */
const FIRST_STEP = 0.03

const gradientOf = (slopes: ReadonlyArray<Slope>): Point => slopes.map(({ slope }) => slope)

/** The measured curvatures, raised where they would give a step longer than the range. */
const hessianOf = (slopes: ReadonlyArray<Slope>): Hessian => {
  const steepest = longest(gradientOf(slopes)) || 1
  return new Hessian(slopes.map(({ curvature, slope }) => Math.max(Math.abs(curvature), Math.abs(slope)) || steepest))
}

/** The Newton step, without the axes that are blocked or that it would push through their bound. */
const directionOf = (point: Point, slopes: ReadonlyArray<Slope>, hessian: Hessian): Point => {
  for (let free = slopes.flatMap(({ isBlocked }, axis) => isBlocked ? [] : [axis]);;) {
    const step = hessian.newtonStep(gradientOf(slopes), free)
    const inward = free.filter((axis) => step[axis] === 0 || point[axis] !== (step[axis] < 0 ? 0 : 1))
    if (inward.length === free.length) return step
    free = inward
  }
}

/** Backtracks along the direction, bent at the bounds, to a lower point. Returns `from` if there is none. */
function* lineSearch(from: Candidate, direction: Point, slope: number, noise: number): Steps<number, Candidate> {
  const toBound = direction.reduce(
    (least, by, axis) => by === 0 ? least : Math.min(least, ((by < 0 ? 0 : 1) - from.point[axis]) / by),
    Infinity
  )
  for (let length = 1, tries = 0; tries < 12 && slope < 0; tries++) {
    const [trial] = yield* run([from.point.map((unit, axis) => clamp(unit + length * direction[axis]))])
    const rise = trial.value - from.value
    if (rise < 0) return trial
    if (-slope * length < noise) break
    const shorter = length *
      (rise === Infinity ? 0.3 : clamp(-slope * length / (2 * (rise - slope * length)), 0.1, 0.5))
    // The bent path may lead uphill however short it is, unlike the straight part. The excess is against rounding.
    length = length > 1.001 * toBound && tries > 0 ? Math.min(shorter, 1.0001 * toBound) : shorter
  }
  return from
}

const endingOf = (slopes: ReadonlyArray<Slope>, step: Point, tolerance: number, noise: number): Ending => {
  if (longest(step) <= 10 * tolerance) {
    return { reason: "converged", message: "The step to the nearest minimum is too short to matter." }
  }
  return -dot(gradientOf(slopes), step) <= 20 * noise
    ? { reason: "converged", message: "What is left to gain nearby is lost in the rounding or noise of the values." }
    : { reason: "stalled", message: "No step downhill gave a lower value. The model may not be smooth here." }
}

const AT_FAILURES: Ending = { reason: "stalled", message: "The way downhill is blocked by runs that fail." }

/**
 * Descends to the nearest minimum. Forward differences serve until they stop making progress. Then the noise is measured
 * anew and central differences take over, and it ends when a fresh start with those gets nowhere.
 */
export function* descend(start: Candidate, problem: Problem): Steps<number, { best: Candidate; ending: Ending }> {
  const { random, tolerance = TOLERANCE } = problem
  let best = start
  let curvatures: Point = start.point.map(() => Math.abs(start.value) || 1)
  for (let round = 0;; round++) {
    const first = best
    const firstNoise = yield* noiseAt(first, random)
    // Rounding to so many digits shrinks with the value. If the noise is of another kind, the next round finds out.
    const noise = (): number => firstNoise * (round === 0 && Math.min(1, Math.abs(best.value / first.value)) || 1)
    const central = yield* centralSlopesAt(best, firstNoise, curvatures)
    curvatures = central.curvatures
    let { slopes } = central
    const hessian = hessianOf(slopes)
    let direction = directionOf(best.point, slopes, hessian)
    for (let reach = FIRST_STEP; longest(direction) > 0; direction = directionOf(best.point, slopes, hessian)) {
      const [last, gradient] = [best, gradientOf(slopes)]
      const shortening = Math.min(1, reach / longest(direction))
      const tried = direction.map((by) => by * shortening)
      best = yield* lineSearch(last, tried, dot(gradient, tried), noise())
      const step = best.point.map((unit, axis) => unit - last.point[axis])
      const hitBound = best.point.some((unit, axis) => step[axis] !== 0 && (unit === 0 || unit === 1))
      if (longest(step) <= tolerance && !hitBound) break
      reach = Math.max(reach / 2, 3 * longest(step))
      const steps = curvatures.map((measured, axis) =>
        round === 0 ? stepFor(noise(), hessian.curvature(axis), false) : stepFor(noise(), measured, true)
      )
      slopes = yield* slopesAt(best, steps, round > 0)
      hessian.update(step, slopes.map(({ slope }, axis) => slope - gradient[axis]))
    }
    const hasMoved = distance(first.point, best.point) > tolerance && first.value - best.value > firstNoise
    if (hasMoved || round === 0) continue
    if (slopes.some(({ isBlocked }, axis) => isBlocked && best.point[axis] > 0 && best.point[axis] < 1)) {
      return { best, ending: AT_FAILURES }
    }
    const isFlat = best === start && slopes.every(({ curvature, slope }) => slope === 0 && curvature === 0)
    return { best, ending: isFlat ? FLAT : endingOf(slopes, direction, tolerance, firstNoise) }
  }
}

/** Bounded BFGS with finite differences. */
export function* bfgs(problem: Problem): Steps<number, Ending> {
  return (yield* descend(yield* workingStart(problem), problem)).ending
}
