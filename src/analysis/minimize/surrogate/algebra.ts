import type { Point } from "../../../parameters/space.ts"

export const dot = (a: ArrayLike<number>, b: ArrayLike<number>): number => {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += a[i] * b[i]
  return sum
}

export const distance = (a: Point, b: Point): number => {
  let sum = 0
  for (let i = 0; i < a.length; i++) sum += (a[i] - b[i]) * (a[i] - b[i])
  return Math.sqrt(sum)
}

export const minus = (a: Point, b: Point): Array<number> => a.map((value, i) => value - b[i])

export const clamped = (unit: number): number => Math.min(1, Math.max(0, unit))

/** The position of the first highest score. */
export const highest = (scores: ReadonlyArray<number>): number =>
  scores.reduce((top, score, at) => score > scores[top] ? at : top, 0)

export const zeros = (rows: number, columns: number = rows): Array<Float64Array> =>
  Array.from({ length: rows }, () => new Float64Array(columns))

export type Solver = (right: ArrayLike<number>) => Float64Array

/** Factors a square matrix in place; nothing if it is singular. Nearly all of the method's own time is spent here. */
export const solverOf = (rows: Array<Float64Array>): Solver | undefined => {
  const size = rows.length
  const order = rows.map((_, at) => at)
  for (let k = 0; k < size; k++) {
    let top = k
    for (let i = k + 1; i < size; i++) if (Math.abs(rows[i][k]) > Math.abs(rows[top][k])) top = i
    const pivot = rows[top]
    if (!(Math.abs(pivot[k]) > 1e-100)) return undefined
    const origin = order[top]
    rows[top] = rows[k]
    order[top] = order[k]
    rows[k] = pivot
    order[k] = origin
    for (let i = k + 1; i < size; i++) {
      const row = rows[i]
      const factor = row[k] /= pivot[k]
      if (factor !== 0) { for (let j = k + 1; j < size; j++) row[j] -= factor * pivot[j] }
    }
  }
  return (right) => {
    const x = new Float64Array(size)
    for (let i = 0; i < size; i++) x[i] = right[order[i]] - dot(rows[i], x)
    for (let i = size - 1; i >= 0; i--) {
      const row = rows[i]
      let sum = x[i]
      for (let j = i + 1; j < size; j++) sum -= row[j] * x[j]
      x[i] = sum / row[i]
    }
    return x
  }
}
