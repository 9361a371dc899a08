import * as Either from "effect/Either"
import type { FailedRun } from "../../batch/failures.ts"
import { refuse } from "../../core/errors/errors.ts"
import type { Best } from "../search/types.ts"

/** The books of one sampling. It makes too many runs to keep those that were rejected. */
export class Runs {
  count = 0
  best: Best | undefined
  readonly failures: Array<FailedRun> = []

  /** The log-probability, which is -Infinity for a failed run. Throws `InvalidInput`. */
  enter(x: ReadonlyArray<number>, result: Either.Either<number, unknown>): number {
    this.count++
    if (Either.isLeft(result)) return this.fail(x, result.left)
    const value = result.right
    if (typeof value !== "number" && value !== null && value !== undefined) {
      refuse("samplePosterior needs a model that returns one number, the log-probability. Score its result first.")
    }
    if (value === -Infinity) return value
    if (!Number.isFinite(value)) return this.fail(x, `The result was ${value}.`)
    if (value > (this.best?.value ?? -Infinity)) this.best = { x, value, runs: this.count }
    return value
  }

  private fail(x: ReadonlyArray<number>, cause: unknown): number {
    this.failures.push({ x, cause })
    return -Infinity
  }
}
