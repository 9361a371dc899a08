import { CholeskyDecomposition, Matrix } from "ml-matrix"
import { dot, norm, type Vector } from "./vectors.ts"

/** The limits of a step along each axis, with 0 between them. */
export interface Room {
  readonly low: ReadonlyArray<number>
  readonly high: ReadonlyArray<number>
}

/** Added to the diagonal, relative to it, so that dependent columns can be solved for. */
const RIDGE = 1e-13

/** The minimum of a convex quadratic within a box, by an active set. */
const boxMinimum = (hessian: Array<Array<number>>, gradient: Array<number>, { high, low }: Room): Array<number> => {
  const step = gradient.map(() => 0)
  const isPinned = gradient.map((slope, axis) => (slope > 0 ? low : high)[axis] === 0)
  const slopeAt = (axis: number): number => gradient[axis] + dot(hessian[axis], step)
  for (let round = 0; round < 4 * step.length + 4; round++) {
    const free = [...step.keys()].filter((axis) => !isPinned[axis])
    if (free.length > 0) {
      const factors = new CholeskyDecomposition(free.map((row) => free.map((column) => hessian[row][column])))
      if (!factors.isPositiveDefinite()) break
      const move = factors.solve(Matrix.columnVector(free.map((axis) => -slopeAt(axis)))).to1DArray()
      const walls = free.map((axis, at) => (move[at] > 0 ? high : low)[axis])
      const shares = free.map((axis, at) => move[at] === 0 ? Infinity : (walls[at] - step[axis]) / move[at])
      const share = Math.min(1, ...shares)
      free.forEach((axis, at) => {
        isPinned[axis] = shares[at] === share
        step[axis] = isPinned[axis] ? walls[at] : step[axis] + share * move[at]
      })
      if (share < 1) continue
    }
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
  const damped = (damping: number): Array<number> => {
    const raise = (value: number): number => value * (1 + RIDGE) + damping || 1
    return boxMinimum(hessian.map((row, i) => row.map((value, j) => i === j ? raise(value) : value)), gradient, room)
  }
  const whole = damped(0)
  if (norm(whole) <= radius) return whole
  let enough = norm(gradient) / radius
  let step = damped(enough)
  for (let tooLittle = enough * 1e-30, round = 0; round < 16 && norm(step) < 0.95 * radius; round++) {
    const damping = Math.sqrt(tooLittle) * Math.sqrt(enough)
    const tried = damped(damping)
    if (norm(tried) > radius) tooLittle = damping
    else [enough, step] = [damping, tried]
  }
  return step
}
