import { sumOfSquares } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"

/** Weighted residuals, or a column of their Jacobian. */
export type Vector = Float64Array

/** The weighted residuals of a run, unless it failed. */
export type Outcome = Vector | undefined

/** A run that succeeded. */
export interface Run {
  readonly point: Point
  readonly residuals: Vector
}

/** The sum of squares that the search lowers. */
export const misfit = ({ residuals }: Run): number => sumOfSquares(residuals)

/** The run with the lower misfit, or the first if they are equal. */
export const pickBetter = (first: Run, second: Run): Run => misfit(second) < misfit(first) ? second : first
