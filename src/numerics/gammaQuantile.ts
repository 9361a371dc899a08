// stdlib's incomplete gamma function, and so its quantile, is off in the fourth digit at shapes of 1,000 and more.
import { logGamma } from "./stdlib.ts"

/** The work grows with the root of the shape, and the rounding error with the shape. */
export const MOST_GAMMA_SHAPE = 1e6

const TOLERANCE = 1e-15

/** The lower tail over x^a e^-x / Γ(a), as a power series (DLMF 8.7.1). For x below a + 1. */
const lowerSeries = (x: number, a: number): number => {
  let sum = 0
  for (let n = 1, term = 1 / a; term > TOLERANCE * sum; term *= x / (a + n++)) sum += term
  return sum
}

/** The upper tail over the same factor, as Legendre's continued fraction by Lentz's method. For x from a + 1. */
const upperFraction = (x: number, a: number): number => {
  let value = x + 1 - a
  for (let n = 1, above = value, below = 0; n < MOST_GAMMA_SHAPE; n++) {
    const [numerator, denominator] = [n * (a - n), x + 2 * n + 1 - a]
    above = denominator + numerator / above
    below = 1 / (denominator + numerator * below)
    value *= above * below
    if (Math.abs(above * below - 1) < TOLERANCE) break
  }
  return 1 / value
}

/** Of the gamma distribution with scale 1, for a fraction strictly between 0 and 1. It bisects the CDF. */
export const gammaQuantile = (fraction: number, shape: number): number => {
  const logNormalizer = logGamma(shape)
  const isBelow = (x: number): boolean => {
    const factor = Math.exp(shape * Math.log(x) - x - logNormalizer)
    return x < shape + 1 ? factor * lowerSeries(x, shape) < fraction : factor * upperFraction(x, shape) > 1 - fraction
  }
  let [low, high] = [shape, shape]
  while (isBelow(high)) [low, high] = [high, 2 * high]
  while (low > 0 && !isBelow(low)) [low, high] = [low / 2, low]
  for (let step = 0; step < 52; step++) {
    const middle = (low + high) / 2
    if (isBelow(middle)) low = middle
    else high = middle
  }
  return high
}
