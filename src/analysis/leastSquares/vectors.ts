/** Weighted residuals, or a column of their Jacobian. */
export type Vector = Float64Array

/** The weighted residuals of a run, unless it failed. */
export type Outcome = Vector | undefined

export const dot = (left: ArrayLike<number>, right: ArrayLike<number>): number => {
  let sum = 0
  for (let at = 0; at < left.length; at++) sum += left[at] * right[at]
  return sum
}

export const squares = (vector: ArrayLike<number>): number => dot(vector, vector)

export const norm = (vector: ArrayLike<number>): number => Math.sqrt(squares(vector))

/** The sum of the vectors, each times its factor. */
export const combine = (vectors: ReadonlyArray<Vector>, factors: ArrayLike<number>): Vector => {
  const sum = new Float64Array(vectors[0].length)
  vectors.forEach((vector, which) => {
    for (let at = 0; at < sum.length; at++) sum[at] += factors[which] * vector[at]
  })
  return sum
}
