import { Matrix, SingularValueDecomposition } from "ml-matrix"
import type { Jacobian } from "./Differences.ts"
import { combine, norm } from "./vectors.ts"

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

const lengthsOf = ({ columns }: Jacobian): Array<number> => columns.map(({ slope }) => norm(slope) || 1)

const directionsOf = (jacobian: Jacobian): Array<Direction> => {
  const { columns } = jacobian
  const lengths = lengthsOf(jacobian)
  // Rows of zeros make it at least square, so that every direction is found.
  const matrix = new Matrix(Math.max(columns[0].slope.length, columns.length), columns.length)
  columns.forEach(({ slope }, axis) => slope.forEach((value, row) => matrix.set(row, axis, value / lengths[axis])))
  const svd = new SingularValueDecomposition(matrix, { computeLeftSingularVectors: false })
  return svd.diagonal.map((strength, at) => ({ strength, weights: svd.rightSingularVectors.getColumn(at) }))
}

/** An upper limit of a direction's error, since the bend holds curvature as well as noise. */
const errorLimit = ({ columns }: Jacobian, { weights }: Direction): number =>
  norm(columns.map(({ bend }, axis) => weights[axis] * (bend === Infinity ? 0 : bend || 1e-3)))

/** Whether it takes a second Jacobian to tell a weak direction from the error of the differences. */
export const mayBeSingular = (jacobian: Jacobian): boolean =>
  directionsOf(jacobian).some((direction) =>
    direction.strength > LEAST_STRENGTH && direction.strength < 3 * errorLimit(jacobian, direction)
  )

/** Leaves out the directions that are no stronger than the Jacobian's own error. */
export const inverseOf = (jacobian: Jacobian, repeated: Jacobian | undefined): Inverse => {
  const lengths = lengthsOf(jacobian)
  const errors = repeated?.columns.map(({ slope }, axis) => combine([slope, jacobian.columns[axis].slope], [1, -1]))
  const directions = directionsOf(jacobian).map((direction) => {
    const error = errors === undefined
      ? errorLimit(jacobian, direction)
      : norm(combine(errors, direction.weights.map((weight, axis) => weight / lengths[axis])))
    return { ...direction, isSeen: direction.strength > Math.max(LEAST_STRENGTH, 3 * error) }
  })
  const seen = directions.filter(({ isSeen }) => isSeen)
  const entry = (row: number, column: number): number =>
    seen.reduce((sum, { strength, weights }) => sum + weights[row] * weights[column] / strength ** 2, 0)
  // Errors tilt an unseen direction towards a parameter, by about its strength times that parameter's spread.
  const isDetermined = lengths.map((_, axis) =>
    directions.every(({ isSeen, strength, weights }) =>
      isSeen || Math.abs(weights[axis]) < Math.min(0.1, 3 * Math.max(strength, 1e-7) * Math.sqrt(entry(axis, axis)))
    )
  )
  const entries = lengths.map((left, row) => lengths.map((right, column) => entry(row, column) / (left * right)))
  return { entries, isDetermined, rank: seen.length }
}
