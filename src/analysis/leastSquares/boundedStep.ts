import { solveNewton } from "../../numerics/matrices.ts"
import { dot, norm } from "../../numerics/vectors.ts"
import type { Vector } from "./Run.ts"

/** The limits of a step along each axis, with 0 between them. */
export interface Room {
  readonly low: ReadonlyArray<number>
  readonly high: ReadonlyArray<number>
}

/** Added to the diagonal, relative to it, so that dependent columns can be solved for. */
const RIDGE = 1e-13
/** The damping is sought by bisecting its logarithm, down to this share of one that surely suffices. */
const LEAST_DAMPING = 1e-30
const MOST_BISECTIONS = 16
/** A step of this share of the radius is long enough. */
const NEARLY_FULL = 0.95

/** The minimum of a convex quadratic within a box, by an active set. */
const boxMinimum = (hessian: Array<Array<number>>, gradient: Array<number>, { high, low }: Room): Array<number> => {
  const step = gradient.map(() => 0)
  const isPinned = gradient.map((slope, axis) => (slope > 0 ? low : high)[axis] === 0)
  const slopeAt = (axis: number): number => gradient[axis] + dot(hessian[axis], step)
  // Rounding could pin and free the same axis for ever.
  const mostRounds = 4 * step.length + 4
  for (let round = 0; round < mostRounds; round++) {
    const free = [...step.keys()].filter((axis) => !isPinned[axis])
    const move = solveNewton(hessian, slopeAt, free)
    if (move === undefined) break

    // Goes as far as the first wall, and pins the axes that meet it.
    const walls = free.map((axis, at) => (move[at] > 0 ? high : low)[axis])
    const shares = free.map((axis, at) => move[at] === 0 ? Infinity : (walls[at] - step[axis]) / move[at])
    const share = Math.min(1, ...shares)
    free.forEach((axis, at) => {
      isPinned[axis] = shares[at] === share
      step[axis] = isPinned[axis] ? walls[at] : step[axis] + share * move[at]
    })
    if (share < 1) continue

    // At the minimum of the free axes, frees one that the slope pulls off its wall.
    const pulled = isPinned.findIndex((pinned, axis) =>
      pinned && slopeAt(axis) * (step[axis] === low[axis] ? -1 : 1) > 0
    )
    if (pulled < 0) break
    isPinned[pulled] = false
  }
  return step
}

/** The Levenberg-Marquardt step within the room, damped until it is no longer than the radius. */
export const boundedStep = (
  columns: ReadonlyArray<Vector>,
  residuals: Vector,
  room: Room,
  radius: number
): Array<number> => {
  const gradient = columns.map((column) => dot(column, residuals))
  const hessian = columns.map((row) => columns.map((column) => dot(row, column)))
  const solveDamped = (damping: number): Array<number> => {
    // A column of zeros gets a 1, and so does not move.
    const raise = (value: number): number => value * (1 + RIDGE) + damping || 1
    return boxMinimum(hessian.map((row, i) => row.map((value, j) => i === j ? raise(value) : value)), gradient, room)
  }
  const whole = solveDamped(0)
  if (norm(whole) <= radius) return whole
  let enough = norm(gradient) / radius
  let step = solveDamped(enough)
  let tooLittle = enough * LEAST_DAMPING
  for (let round = 0; round < MOST_BISECTIONS && norm(step) < NEARLY_FULL * radius; round++) {
    const damping = Math.sqrt(tooLittle) * Math.sqrt(enough)
    const tried = solveDamped(damping)
    if (norm(tried) > radius) {
      tooLittle = damping
    } else {
      enough = damping
      step = tried
    }
  }
  return step
}
