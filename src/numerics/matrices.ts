import { CholeskyDecomposition, Matrix } from "ml-matrix"
import { dot } from "./vectors.ts"

/** Solves a system of linear equations for one right-hand side. */
export type Solver = (right: ArrayLike<number>) => Float64Array

/** Dividing by less would soon overflow, so the matrix counts as singular. */
const SMALLEST_PIVOT = 1e-100

/** A matrix of zeros, as its rows. */
export const zeros = (rows: number, columns: number = rows): Array<Float64Array> =>
  Array.from({ length: rows }, () => new Float64Array(columns))

/** Makes a square matrix symmetric, from the entries below its diagonal. */
export const mirrorLowerHalf = (rows: ReadonlyArray<Float64Array>): void => {
  for (let i = 0; i < rows.length; i++) {
    for (let j = 0; j < i; j++) rows[j][i] = rows[i][j]
  }
}

const swap = <A>(items: Array<A>, one: number, other: number): void => {
  const moved = items[one]
  items[one] = items[other]
  items[other] = moved
}

/** The row, from the diagonal down, with the largest entry in a column. */
const findPivot = (rows: ReadonlyArray<Float64Array>, column: number): number => {
  let top = column
  for (let i = column + 1; i < rows.length; i++) {
    if (Math.abs(rows[i][column]) > Math.abs(rows[top][column])) top = i
  }
  return top
}

/** Clears a column below the diagonal, and keeps each row's factor in the place that is freed. */
const eliminate = (rows: ReadonlyArray<Float64Array>, column: number): void => {
  const size = rows.length
  const pivot = rows[column]
  for (let i = column + 1; i < size; i++) {
    const row = rows[i]
    const factor = row[column] / pivot[column]
    row[column] = factor
    if (factor === 0) continue
    for (let j = column + 1; j < size; j++) row[j] -= factor * pivot[j]
  }
}

/** Substitutes forwards through the lower factor, then backwards through the upper one. */
const substitute = (
  factors: ReadonlyArray<Float64Array>,
  order: ReadonlyArray<number>,
  right: ArrayLike<number>
): Float64Array => {
  const size = factors.length
  const x = new Float64Array(size)
  // The entries of x from i on are still 0, so the whole row may take part.
  for (let i = 0; i < size; i++) x[i] = right[order[i]] - dot(factors[i], x)
  for (let i = size - 1; i >= 0; i--) {
    const row = factors[i]
    let sum = x[i]
    for (let j = i + 1; j < size; j++) sum -= row[j] * x[j]
    x[i] = sum / row[i]
  }
  return x
}

/**
 * LU decomposition of a square matrix, which it overwrites. Gives nothing if it is singular. The surrogate method
 * spends nearly all of its own time here, so this works on typed rows and copies nothing.
 */
export const factorize = (rows: Array<Float64Array>): Solver | undefined => {
  const order = rows.map((_, at) => at)
  for (let column = 0; column < rows.length; column++) {
    const top = findPivot(rows, column)
    if (!(Math.abs(rows[top][column]) > SMALLEST_PIVOT)) return undefined
    swap(rows, column, top)
    swap(order, column, top)
    eliminate(rows, column)
  }
  return (right) => substitute(rows, order, right)
}

/**
 * The move to the minimum of a quadratic when only `axes` may change, with an entry for each of them. Gives nothing
 * unless the Hessian is positive definite on them.
 */
export const solveNewton = (
  hessian: ReadonlyArray<ReadonlyArray<number>>,
  slopeAt: (axis: number) => number,
  axes: ReadonlyArray<number>
): Array<number> | undefined => {
  if (axes.length === 0) return []
  const factors = new CholeskyDecomposition(axes.map((row) => axes.map((column) => hessian[row][column])))
  if (!factors.isPositiveDefinite()) return undefined
  return factors.solve(Matrix.columnVector(axes.map((axis) => -slopeAt(axis)))).to1DArray()
}
