import * as Either from "effect/Either"
import { refuse } from "../../core/errors/errors.ts"
import { sumOfSquares } from "../../numerics/vectors.ts"
import type { Vector } from "./Run.ts"

const isList = (value: unknown): boolean =>
  typeof value === "object" && typeof (value as { length?: unknown } | null)?.length === "number"

/** Throws `InvalidInput` unless a result is a list, or marks a failed run. */
export const checkResiduals = (result: unknown): void => {
  if (isList(result) || result === undefined || result === null || Number.isNaN(result)) return
  refuse("leastSquares needs a model that returns a list of residuals. For a score, use minimize.")
}

/** Checks and weights the results of one search, and keeps the best. */
export class ResidualReader {
  best: { readonly residuals: Array<number>; readonly value: number } | undefined
  private readonly roots: ReadonlyArray<number> | undefined

  /** Throws `InvalidInput`. */
  constructor(weights: ArrayLike<number> | undefined) {
    if (weights === undefined) return
    if (!isList(weights)) refuse("weights must be a list with a number for each residual.")
    this.roots = Array.from(weights, (weight, at) =>
      Number.isFinite(weight) && weight >= 0
        ? Math.sqrt(weight)
        : refuse(`weights[${at}] must be finite and at least 0, but is ${weight}.`))
    if (!this.roots.some((root) => root > 0)) refuse("weights needs an entry above 0.")
  }

  /** The number of residuals that count. */
  get observations(): number {
    return this.roots?.filter((root) => root > 0).length ?? this.best?.residuals.length ?? 0
  }

  read(result: ArrayLike<number>): Either.Either<{ outcome: Vector; value: number }, string> {
    if (!isList(result)) return Either.left(`The result was ${result}.`)
    const { roots } = this
    const { length } = roots ?? this.best?.residuals ?? result
    if (result.length === 0) return Either.left("The result had no residuals.")
    if (result.length !== length) {
      return Either.left(
        `The result had ${result.length} residuals, but ${roots ? "weights has" : "the first had"} ${length}.`
      )
    }
    const outcome = new Float64Array(length)
    for (let at = 0; at < length; at++) {
      if (roots?.[at] === 0) continue
      if (!Number.isFinite(result[at])) {
        const found = typeof result[at] === "number" ? result[at] : "not a number"
        return Either.left(`The residual at index ${at} was ${found}.`)
      }
      outcome[at] = result[at] * (roots?.[at] ?? 1)
    }
    const value = sumOfSquares(outcome)
    if (value === Infinity) return Either.left("The sum of squares overflowed.")
    if (value < (this.best?.value ?? Infinity)) this.best = { residuals: Array.from(result), value }
    return Either.right({ outcome, value })
  }
}
