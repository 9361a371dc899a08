import { inverseErfc } from "./stdlib.ts"

/** Of the standard normal distribution. stdlib's own computes 2 p - 1, and so is infinite below 1e-17. */
export const normalQuantile = (fraction: number): number => -Math.SQRT2 * inverseErfc(2 * fraction)
