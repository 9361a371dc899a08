// The steps with which BFGS takes its differences.
import { clamp, withAxis } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"
import {
  differentiateValue,
  offsetsWithin,
  type Probe,
  probeAxes,
  probesAlong,
  type Sides,
  WIDEST_STEP
} from "../search/differences.ts"
import type { Steps } from "../search/method.ts"
import type { Candidate } from "./candidate.ts"

/** Leaves a coordinate five digits to resolve the step with. */
const NARROWEST_STEP = 1e-11
/** A central difference errs by the third derivative, which is not known. This stands for curvature over that. */
const CURVATURE_PER_THIRD_DERIVATIVE = 0.1
/** A step that does not change the value is taken again, this many times as wide. */
const WIDENING = 30
/** A model that did not notice a step may read only six digits. */
const NARROWEST_WIDENED_STEP = 1e-6
/** Differences are taken again if the curvature that they reveal calls for steps this many times as wide. */
const TOO_NARROW = 3

/** What differences tell about one axis. */
export interface Slope {
  readonly slope: number
  /** 0 if unknown. */
  readonly curvature: number
  /** Downhill lies a bound or a failed run. */
  readonly isBlocked: boolean
}

/** The step that balances the error from noise against that from curvature. */
export const chooseStep = (noise: number, curvature: number, sides: Sides): number => {
  const step = sides === 1
    ? 2 * Math.sqrt(noise / curvature)
    : Math.cbrt(CURVATURE_PER_THIRD_DERIVATIVE * noise / curvature)
  return clamp(step, NARROWEST_STEP, WIDEST_STEP)
}

/** A forward difference that fails turns round. A central one makes do with the side that is left. */
const chooseOffsets = (unit: number, step: number, sides: Sides): Array<number> =>
  sides === 1 ? offsetsWithin(unit, step, [1, -1]) : offsetsWithin(unit, step, [1, -1, 2, -2]).slice(0, sides)

const readSlope = (unit: number, value: number, probes: ReadonlyArray<Probe<number>>): Slope => {
  const rises = probes.map(({ offset, outcome }) => ({ offset, rise: outcome - value }))
  const known = rises.filter(({ rise }) => Number.isFinite(rise))
  if (known.length === 0) return { slope: 0, curvature: 0, isBlocked: true }
  const { curvature, slope } = differentiateValue(known.map(({ offset, rise }) => ({ offset, slope: rise / offset })))
  const failsDownhill = rises.some(({ offset, rise }) => rise === Infinity && offset * slope < 0)
  const isOnBound = slope > 0 && unit === 0 || slope < 0 && unit === 1
  return { slope, curvature, isBlocked: failsDownhill || isOnBound }
}

/** The slopes, in one batch. Only axes where a run failed, or the value did not change, take more. */
export function* measureSlopes({ point, value }: Candidate, steps: Point, sides: Sides): Steps<number, Array<Slope>> {
  const widenIfFlat = (probes: ReadonlyArray<Probe<number>>): Array<number> | undefined => {
    const { axis, offset } = probes[0]
    const step = Math.abs(offset)
    if (step >= WIDEST_STEP || probes.some(({ outcome }) => outcome !== value)) return undefined
    return chooseOffsets(point[axis], clamp(WIDENING * step, NARROWEST_WIDENED_STEP, WIDEST_STEP), sides)
  }
  const plans = point.map((unit, axis) => ({ axis, offsets: chooseOffsets(unit, steps[axis], sides) }))
  const probes = yield* probeAxes<number>(plans, {
    sides,
    pointAt: (axis, offset) => withAxis(point, axis, point[axis] + offset),
    hasFailed: (outcome) => outcome - value === Infinity,
    startOver: widenIfFlat
  })
  return point.map((unit, axis) => readSlope(unit, value, probesAlong(axis, probes)))
}

/** Central differences, taken again if the curvatures that they reveal call for much wider steps. */
export function* measureCurvatures(
  at: Candidate,
  noise: number,
  assumed: Point
): Steps<number, { slopes: ReadonlyArray<Slope>; curvatures: Point }> {
  const steps = assumed.map((curvature) => chooseStep(noise, curvature, 2))
  const slopes = yield* measureSlopes(at, steps, 2)
  const curvatures = slopes.map(({ curvature }, axis) => Math.abs(curvature) || assumed[axis])
  const areTooNarrow = curvatures.some((curvature, axis) => chooseStep(noise, curvature, 2) > TOO_NARROW * steps[axis])
  if (!areTooNarrow) return { slopes, curvatures }
  // Steps only grow, so that this ends.
  const lowest = curvatures.map((curvature, axis) => Math.min(curvature, assumed[axis]))
  return yield* measureCurvatures(at, noise, lowest)
}
