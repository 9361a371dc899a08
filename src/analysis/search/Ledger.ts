import * as Either from "effect/Either"
import type { FailedRun } from "../../batch/failures.ts"
import type { Strategy } from "./method.ts"
import type { Best, Trial } from "./types.ts"

/** Numbers held for answering a vector that comes again. */
const REMEMBERED_NUMBERS = 20_000_000

/** The runs of one search. */
export class Ledger<A, Outcome> {
  readonly history: Array<Trial> = []
  readonly failures: Array<FailedRun> = []
  readonly outcomes = new Map<string, Outcome>()
  best: Best | undefined
  private remembered = 0

  constructor(private readonly strategy: Strategy<A, Outcome>) {}

  /** Whether it is a new best. */
  enter(x: ReadonlyArray<number>, result: Either.Either<A, unknown>): boolean {
    const reading = Either.flatMap(result, this.strategy.read)
    const { outcome, value } = Either.getOrElse(reading, () => ({ outcome: this.strategy.failed, value: NaN }))
    if (Either.isLeft(reading)) this.failures.push({ x, cause: reading.left })
    this.history.push({ x, value })
    this.outcomes.set(x.join(), outcome)
    this.remembered += x.length + ((outcome as { length?: number } | undefined)?.length ?? 1)
    if (!(value < (this.best?.value ?? Infinity))) return false
    this.best = { x, value, runs: this.history.length }
    return true
  }

  forgetIfFull(): void {
    if (this.remembered < REMEMBERED_NUMBERS) return
    this.outcomes.clear()
    this.remembered = 0
  }
}
