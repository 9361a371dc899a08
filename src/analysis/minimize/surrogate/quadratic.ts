import { clamp, dot, largestMagnitude, sumOfSquares } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"

/** A squared gradient below this, relative to the first, is only rounding. */
const LEAST_STEEPNESS = 1e-26
/** A step to a bound is this much longer, so that rounding does not leave it just short. */
const OVERSHOOT = 1e-15

/** A quadratic function of the step from a centre, where it is 0. */
export interface Quadratic {
  readonly gradient: ReadonlyArray<number>
  readonly hessian: ReadonlyArray<Float64Array>
}

/** The step times the Hessian times the step. It reads only the lower half. */
export const curvatureAlong = (hessian: Quadratic["hessian"], step: Point): number => {
  let sum = 0
  for (let i = 0; i < step.length; i++) {
    const row = hessian[i]
    let below = 0
    for (let j = 0; j < i; j++) below += row[j] * step[j]
    sum += step[i] * (2 * below + row[i] * step[i])
  }
  return sum
}

/** The value at the end of a step. */
export const changeAlong = ({ gradient, hessian }: Quadratic, step: Point): number =>
  dot(gradient, step) + curvatureAlong(hessian, step) / 2

/** The multiple of `direction` that takes a step to the length `radius`. */
const lengthToEdge = (step: Point, direction: Point, radius: number): number => {
  const along = dot(step, direction)
  const squared = sumOfSquares(direction)
  const room = Math.max(0, radius ** 2 - sumOfSquares(step))
  return (Math.sqrt(along ** 2 + squared * room) - along) / squared
}

/** Cuts a move of `wanted` times `direction` short at the first bound. `blocked` is the axis of that bound. */
const stopAtBound = (
  centre: Point,
  step: Point,
  direction: Point,
  wanted: number
): { length: number; blocked: number | undefined } => {
  let length = wanted
  let blocked: number | undefined
  for (let i = 0; i < step.length; i++) {
    const room = (boundAhead(direction[i]) - centre[i] - step[i]) / direction[i]
    if (direction[i] !== 0 && room < length) {
      length = room
      blocked = i
    }
  }
  return { length, blocked }
}

const boundAhead = (move: number): number => move > 0 ? 1 : 0

/** A low point within the radius and the cube, by conjugate gradients that hold each coordinate that meets a bound. */
export const lowestWithin = ({ gradient, hessian }: Quadratic, centre: Point, radius: number): Point => {
  // The answer is the same in any unit, and this one keeps squares finite.
  const unit = largestMagnitude(gradient)
  if (!(unit > 0 && unit < Infinity)) return centre
  const slopes = gradient.map((slope) => slope / unit)
  const isHeld = centre.map((at, i) => at <= 0 && slopes[i] >= 0 || at >= 1 && slopes[i] <= 0)
  const step = centre.map(() => 0)
  let direction = step.slice()
  // Infinite where the next direction is to be straight downhill.
  let lastSteepness = Infinity
  // One turn for each axis would do, but for rounding and the fresh start at each bound.
  const mostTurns = 3 * centre.length + 5

  for (let turn = 0; turn < mostTurns; turn++) {
    const downhill = slopes.map((slope, i) => isHeld[i] ? 0 : -slope)
    const steepness = sumOfSquares(downhill)
    if (!(steepness > LEAST_STEEPNESS)) break
    direction = direction.map((old, i) => downhill[i] + steepness / lastSteepness * old)
    lastSteepness = steepness

    const bend = hessian.map((row) => dot(row, direction) / unit)
    const curvature = dot(bend, direction)
    const toEdge = lengthToEdge(step, direction, radius)
    const wanted = curvature > 0 ? Math.min(toEdge, steepness / curvature) : toEdge
    const { blocked, length } = stopAtBound(centre, step, direction, wanted)
    if (!Number.isFinite(length + curvature)) break
    for (let i = 0; i < step.length; i++) {
      step[i] += length * direction[i]
      slopes[i] += length * bend[i]
    }

    if (blocked !== undefined) {
      isHeld[blocked] = true
      step[blocked] = Math.sign(direction[blocked]) * OVERSHOOT + boundAhead(direction[blocked]) - centre[blocked]
      lastSteepness = Infinity
    } else if (length === toEdge) break
  }
  return centre.map((at, i) => clamp(at + step[i]))
}
