// Each of these adds from first to last. Another order would round differently, and change the course of a search.

/** The inner product. `right` may be the longer one. */
export const dot = (left: ArrayLike<number>, right: ArrayLike<number>): number => {
  let sum = 0
  for (let at = 0; at < left.length; at++) sum += left[at] * right[at]
  return sum
}

/** The squared length. */
export const sumOfSquares = (vector: ArrayLike<number>): number => dot(vector, vector)

/** The Euclidean length. */
export const norm = (vector: ArrayLike<number>): number => Math.sqrt(sumOfSquares(vector))

/** The step that leads from `right` to `left`. */
export const minus = (left: ReadonlyArray<number>, right: ArrayLike<number>): Array<number> =>
  left.map((value, at) => value - right[at])

/** The Euclidean distance. */
export const distance = (left: ArrayLike<number>, right: ArrayLike<number>): number => {
  let sum = 0
  for (let at = 0; at < left.length; at++) {
    const difference = left[at] - right[at]
    sum += difference * difference
  }
  return Math.sqrt(sum)
}

/** The largest absolute value, or 0 for no values. */
export const largestMagnitude = (vector: ReadonlyArray<number>): number =>
  vector.reduce((most, value) => Math.max(most, Math.abs(value)), 0)

/** The largest distance along any one axis. */
export const largestDifference = (left: ReadonlyArray<number>, right: ArrayLike<number>): number =>
  largestMagnitude(minus(left, right))

/** The sum of the vectors, each times its factor. */
export const combine = (vectors: ReadonlyArray<Float64Array>, factors: ArrayLike<number>): Float64Array => {
  const sum = new Float64Array(vectors[0].length)
  vectors.forEach((vector, which) => {
    for (let at = 0; at < sum.length; at++) sum[at] += factors[which] * vector[at]
  })
  return sum
}

/** A copy with another value on one axis. */
export const withAxis = (vector: ReadonlyArray<number>, axis: number, value: number): Array<number> =>
  vector.map((old, at) => at === axis ? value : old)

/** The position of the highest value. Of equal ones, the first counts. */
export const indexOfHighest = (values: ReadonlyArray<number>): number =>
  values.reduce((top, value, at) => value > values[top] ? at : top, 0)

/** The nearest number from `low` to `high`, which are those of the unit cube by default. */
export const clamp = (value: number, low: number = 0, high: number = 1): number => Math.min(high, Math.max(low, value))
