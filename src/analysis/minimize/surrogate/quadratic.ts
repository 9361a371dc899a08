import type { Point } from "../../../parameters/space.ts"
import { clamped, dot } from "./algebra.ts"

/** A quadratic function of the step from a centre, where it is 0. */
export interface Quadratic {
  readonly gradient: ReadonlyArray<number>
  readonly hessian: ReadonlyArray<Float64Array>
}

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

export const changeAlong = ({ gradient, hessian }: Quadratic, step: Point): number =>
  dot(gradient, step) + curvatureAlong(hessian, step) / 2

/** A low point within the radius and the cube, by conjugate gradients that hold each coordinate that meets a bound. */
export const lowestWithin = ({ gradient, hessian }: Quadratic, centre: Point, radius: number): Point => {
  // The answer is the same in any unit, and this one keeps squares finite.
  const unit = gradient.reduce((most, slope) => Math.max(most, Math.abs(slope)), 0)
  if (!(unit > 0 && unit < Infinity)) return centre
  const slopes = gradient.map((slope) => slope / unit)
  const held = centre.map((at, i) => at <= 0 && slopes[i] >= 0 || at >= 1 && slopes[i] <= 0)
  const step = centre.map(() => 0)
  let direction = step.slice()
  for (let turn = 0, before = Infinity; turn < 3 * centre.length + 5; turn++) {
    const downhill = slopes.map((slope, i) => held[i] ? 0 : -slope)
    const steepness = dot(downhill, downhill)
    if (!(steepness > 1e-26)) break
    direction = direction.map((old, i) => downhill[i] + steepness / before * old)
    before = steepness
    const bend = hessian.map((row) => dot(row, direction) / unit)
    const [curvature, along, squared] = [dot(bend, direction), dot(step, direction), dot(direction, direction)]
    const toEdge = (Math.sqrt(along ** 2 + squared * Math.max(0, radius ** 2 - dot(step, step))) - along) / squared
    let length = curvature > 0 ? Math.min(toEdge, steepness / curvature) : toEdge
    let blocked = -1
    for (let i = 0; i < step.length; i++) {
      const room = ((direction[i] > 0 ? 1 : 0) - centre[i] - step[i]) / direction[i]
      if (direction[i] !== 0 && room < length) [length, blocked] = [room, i]
    }
    if (!Number.isFinite(length + curvature)) break
    for (let i = 0; i < step.length; i++) {
      step[i] += length * direction[i]
      slopes[i] += length * bend[i]
    }
    if (blocked >= 0) {
      held[blocked] = true
      step[blocked] = Math.sign(direction[blocked]) * 1e-15 + (direction[blocked] > 0 ? 1 : 0) - centre[blocked]
      before = Infinity
    } else if (length === toEdge) break
  }
  return centre.map((at, i) => clamped(at + step[i]))
}
