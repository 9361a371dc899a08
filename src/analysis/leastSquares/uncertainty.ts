import { Matrix, SingularValueDecomposition } from "ml-matrix"
import { combine, norm } from "../../numerics/vectors.ts"
import type { Jacobian } from "./Jacobians.ts"

/** A combination of parameters, and how much it changes the residuals when every column has length 1. */
interface Direction {
  readonly weights: ReadonlyArray<number>
  readonly strength: number
}

/** The inverse of JᵀJ, as far as the Jacobian determines it. */
export interface Inverse {
  readonly entries: ReadonlyArray<ReadonlyArray<number>>
  readonly isDetermined: ReadonlyArray<boolean>
  readonly rank: number
}

/** No finite difference resolves a weaker direction. */
const LEAST_STRENGTH = 1e-8
/** A direction is seen if it is this many times stronger than its error. */
const SAFETY = 3
/** The error of a forward difference is not measured, and is taken to be about its relative step. */
const FORWARD_ERROR = 1e-3
/** The least relative error that a Jacobian is credited with. */
const LEAST_ERROR = 1e-7
/** A parameter with this weight in an unseen direction is part of it, whatever the errors. */
const MOST_TILT = 0.1

const measureColumns = ({ columns }: Jacobian): Array<number> => columns.map(({ slope }) => norm(slope) || 1)

const findDirections = (jacobian: Jacobian): Array<Direction> => {
  const { columns } = jacobian
  const lengths = measureColumns(jacobian)
  // Rows of zeros make it at least square, so that every direction is found.
  const matrix = new Matrix(Math.max(columns[0].slope.length, columns.length), columns.length)
  columns.forEach(({ slope }, axis) => slope.forEach((value, row) => matrix.set(row, axis, value / lengths[axis])))
  const svd = new SingularValueDecomposition(matrix, { computeLeftSingularVectors: false })
  return svd.diagonal.map((strength, at) => ({ strength, weights: svd.rightSingularVectors.getColumn(at) }))
}

/** An upper limit of a direction's error, since the bend holds curvature as well as noise. */
const errorLimit = ({ columns }: Jacobian, { weights }: Direction): number =>
  norm(columns.map(({ bend }, axis) => weights[axis] * (bend === Infinity ? 0 : bend || FORWARD_ERROR)))

/** Whether it takes a second Jacobian to tell a weak direction from the error of the differences. */
export const mayBeSingular = (jacobian: Jacobian): boolean =>
  findDirections(jacobian).some((direction) =>
    direction.strength > LEAST_STRENGTH && direction.strength < SAFETY * errorLimit(jacobian, direction)
  )

/** Leaves out the directions that are no stronger than the Jacobian's own error. */
export const inverseOf = (jacobian: Jacobian, repeated: Jacobian | undefined): Inverse => {
  const lengths = measureColumns(jacobian)
  const errors = repeated?.columns.map(({ slope }, axis) => combine([slope, jacobian.columns[axis].slope], [1, -1]))
  const directions = findDirections(jacobian).map((direction) => {
    const error = errors === undefined
      ? errorLimit(jacobian, direction)
      : norm(combine(errors, direction.weights.map((weight, axis) => weight / lengths[axis])))
    return { ...direction, isSeen: direction.strength > Math.max(LEAST_STRENGTH, SAFETY * error) }
  })
  const seen = directions.filter(({ isSeen }) => isSeen)
  const entry = (row: number, column: number): number =>
    seen.reduce((sum, { strength, weights }) => sum + weights[row] * weights[column] / strength ** 2, 0)
  // Errors tilt an unseen direction towards a parameter, by about its strength times that parameter's spread.
  const isUntouched = (axis: number, { strength, weights }: Direction): boolean => {
    const tilt = SAFETY * Math.max(strength, LEAST_ERROR) * Math.sqrt(entry(axis, axis))
    return Math.abs(weights[axis]) < Math.min(MOST_TILT, tilt)
  }
  const unseen = directions.filter(({ isSeen }) => !isSeen)
  const isDetermined = lengths.map((_, axis) => unseen.every((direction) => isUntouched(axis, direction)))
  const entries = lengths.map((left, row) => lengths.map((right, column) => entry(row, column) / (left * right)))
  return { entries, isDetermined, rank: seen.length }
}
