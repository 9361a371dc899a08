import type * as Either from "effect/Either"
import type { Random } from "../../numerics/Random.ts"
import type { Point } from "../../parameters/space.ts"

/**
 * A method is a generator that knows nothing of Effects or models. It yields points of the unit cube, which run at once,
 * and gets their outcomes in the same order. So its course cannot depend on the concurrency. It is simply not resumed
 * when the runs are used up.
 */
export type Steps<Outcome, Result> = Generator<ReadonlyArray<Point>, Result, ReadonlyArray<Outcome>>

/** Why a method ended by itself. */
export interface Ending {
  readonly reason: "converged" | "stalled"
  /** A sentence for the user. */
  readonly message: string
}

/** What a method is told. */
export interface Problem {
  /** At least 1. */
  readonly dimensions: number
  /** The user's start, or one that meets the constraints. */
  readonly start: Point | undefined
  readonly random: Random
  readonly maxRuns: number
  /** The runs made so far. A point that was run before costs none. */
  readonly runs: () => number
  /** The step, as a fraction of each range, below which a search has converged. Each method has its default. */
  readonly tolerance: number | undefined
  /** The points to run at once, where the method has a choice: its population, or its proposals in one step. */
  readonly batchSize: number | undefined
}

/** A minimiser. The outcome of a failed run is `Infinity`. */
export type Method = (problem: Problem) => Steps<number, Ending>

/** What a method is told of a run, and the value that the run has in the history. */
export interface Scored<Outcome> {
  readonly outcome: Outcome
  readonly value: number
}

/** What sets one kind of search apart. Its functions may throw `InvalidInput` or `LengthMismatch`. */
export interface Strategy<A, Outcome> {
  readonly analysis: "minimize" | "leastSquares"
  readonly defaultMaxRuns: (dimensions: number) => number
  readonly batchSize?: number | undefined
  /** Whether the best value is the highest. A method always looks for the lowest outcome. */
  readonly maximize?: boolean | undefined
  /** Refuses a result of the wrong kind. */
  readonly check: (result: A) => void
  /** A result as the method wants it, or why it is of no use. Called in the runs' order. */
  readonly read: (result: A) => Either.Either<Scored<Outcome>, string>
  /** The outcome of a failed run, and of a point that the constraints rule out. */
  readonly failed: Outcome
  readonly steps: (problem: Problem) => Steps<Outcome, Ending>
}
