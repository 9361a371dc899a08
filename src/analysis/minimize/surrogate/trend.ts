import { factorize, zeros } from "../../../numerics/matrices.ts"
import { minus, sumOfSquares } from "../../../numerics/vectors.ts"
import type { Point } from "../../../parameters/space.ts"
import type { Candidate } from "../candidate.ts"
import { lowestWithin } from "./quadratic.ts"

/** Above this, cross terms would take too long to fit. */
const MOST_COUPLED = 10
/** Penalties are cut down to this many times the median rise, so that they do not decide the fit. */
const HIGHEST_RISE = 5
/** Added to the diagonal, so that terms which the samples leave open come out as 0. */
const RIDGE = 1e-9

/** The low point, within `reach` of the centre, of a least-squares quadratic, which looks past ripples and noise. */
export const bottomOfTrend = (samples: ReadonlyArray<Candidate>, centre: Point, reach: number): Point | undefined => {
  const n = centre.length
  if (samples.length < 2 * n + 1) return undefined
  const isCoupled = n <= MOST_COUPLED && samples.length >= (n + 1) * (n + 2)
  const pairs = centre.flatMap((_, i) => centre.flatMap((_, j) => j === i || isCoupled && j < i ? [[i, j]] : []))
  const size = 1 + n + pairs.length
  const values = samples.map(({ value }) => value).sort((a, b) => a - b)
  const ceiling = HIGHEST_RISE * (values[Math.floor(values.length / 2)] - values[0])
  const normal = zeros(size)
  const right = new Float64Array(size)
  for (const { point, value } of samples) {
    const step = minus(point, centre).map((offset) => offset / reach)
    const terms = [1, ...step, ...pairs.map(([i, j]) => step[i] * step[j])]
    terms.forEach((term, i) => {
      right[i] += term * Math.min(1, (value - values[0]) / ceiling)
      for (let j = 0; j < size; j++) normal[i][j] += term * terms[j]
    })
  }
  normal.forEach((row, i) => row[i] += RIDGE)
  const solution = factorize(normal)?.(right)
  if (solution === undefined || !Number.isFinite(sumOfSquares(solution))) return undefined
  const hessian = zeros(n)
  pairs.forEach(([i, j], at) => {
    hessian[i][j] += solution[1 + n + at] / reach ** 2
    hessian[j][i] += solution[1 + n + at] / reach ** 2
  })
  const gradient = centre.map((_, i) => solution[1 + i] / reach)
  return lowestWithin({ gradient, hessian }, centre, reach * Math.sqrt(n))
}
