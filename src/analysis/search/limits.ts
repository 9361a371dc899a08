// The geometry of constraints in the unit cube. None of it runs the model.
import { Matrix, solve } from "ml-matrix"
import { clamp, indexOfHighest, norm, withAxis } from "../../numerics/vectors.ts"
import { MIDDLE, type Point, type Space } from "../../parameters/space.ts"
import type { Part } from "./local.ts"

/** A constraint is active within this fraction of the ranges. */
export const NEARBY = 1e-3
const SLOPE_STEP = 1e-7
/** How far inside its limit a point is placed, so that rounding does not put it outside. */
const MARGIN = 1e-10
const MOST_NEWTON_STEPS = 20
/** Of a gradient's length. A constraint with no more left beside the others says the same as they do. */
const LEAST_PIVOT = 1e-5
/** Points outside the constraints, for each coordinate, after which a method is only creeping along another limit. */
const MOST_REFUSED = 8

const measure = ({ constraints, vectorAt }: Space, point: Point): Array<number> => constraints!(vectorAt(point))

/** For each constraint, its slope along each of `axes`. */
const measureGradients = (space: Space, point: Point, axes: ReadonlyArray<number>): Array<Array<number>> => {
  const here = measure(space, point)
  const columns = axes.map((axis) => {
    const step = point[axis] < MIDDLE ? SLOPE_STEP : -SLOPE_STEP
    const there = measure(space, withAxis(point, axis, point[axis] + step))
    return there.map((excess, constraint) => (excess - here[constraint]) / step)
  })
  return here.map((_, constraint) => columns.map((column) => column[constraint]))
}

/** The constraints that a step of `reach` along one coordinate would break. */
export const findActiveConstraints = (space: Space, point: Point, reach: number = NEARBY): Array<number> => {
  const active = new Set<number>()
  for (const axis of point.keys()) {
    for (const step of [-reach, reach]) {
      const excesses = measure(space, withAxis(point, axis, point[axis] + step))
      excesses.forEach((excess, constraint) => excess > 0 && active.add(constraint))
    }
  }
  return [...active].sort((a, b) => a - b)
}

/** One coordinate that is set so as to keep one constraint at its limit. */
interface Pivot {
  readonly constraint: number
  readonly axis: number
  /** The constraint's value at the margin. */
  readonly goal: number
}

/** Gaussian elimination, which prefers coordinates that have room to move. */
const choosePivots = (space: Space, point: Point, constraints: ReadonlyArray<number>): Array<Pivot> => {
  const gradients = measureGradients(space, point, [...point.keys()])
  const lengths = gradients.map(norm)
  const rooms = point.map((unit) => Math.min(unit, 1 - unit) + NEARBY)
  const pivots: Array<Pivot> = []
  for (const [at, constraint] of constraints.entries()) {
    const row = gradients[constraint]
    const axis = indexOfHighest(row.map((slope, axis) => Math.abs(slope) * rooms[axis]))
    if (!(Math.abs(row[axis]) > LEAST_PIVOT * lengths[constraint])) continue
    pivots.push({ constraint, axis, goal: -MARGIN * lengths[constraint] })
    for (const later of constraints.slice(at + 1)) {
      const factor = gradients[later][axis] / row[axis]
      gradients[later] = gradients[later].map((slope, other) => slope - factor * row[other])
    }
  }
  return pivots
}

/** Moves the pivots' coordinates onto the limits by Newton's method. Where they cannot get there, it leaves off. */
const settle = (space: Space, pivots: ReadonlyArray<Pivot>, from: Point): Point => {
  const point = from.slice()
  const axes = pivots.map(({ axis }) => axis)
  for (let step = 0; step < MOST_NEWTON_STEPS; step++) {
    const excesses = measure(space, point)
    const misses = pivots.map(({ constraint, goal }) => excesses[constraint] - goal)
    if (pivots.every(({ goal }, at) => Math.abs(misses[at]) < -goal / 2)) break
    const gradients = measureGradients(space, point, axes)
    const slopes = pivots.map(({ constraint }) => gradients[constraint])
    if (![...misses, ...slopes.flat()].every(Number.isFinite)) break
    const moves = solve(new Matrix(slopes), Matrix.columnVector(misses), true).to1DArray()
    axes.forEach((axis, at) => point[axis] = clamp(point[axis] - (moves[at] || 0)))
  }
  return point
}

/** The part of the space in which these constraints are at their limits, near `from`. */
export const keepAtLimits = (space: Space, from: Point, constraints: ReadonlyArray<number>): Part => {
  const pivots = choosePivots(space, from, constraints)
  let refused = 0
  const isBlocked: Part["isBlocked"] = (points, best) => {
    refused += points.filter((point) => !space.allows(space.vectorAt(point))).length
    return refused > MOST_REFUSED * from.length && findActiveConstraints(space, best).length > constraints.length
  }
  return { from, setAxes: pivots.map(({ axis }) => axis), settle: (point) => settle(space, pivots, point), isBlocked }
}
