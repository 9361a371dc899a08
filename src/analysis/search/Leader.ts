import * as Effect from "effect/Effect"
import { copyVector, toRecord } from "../../parameters/labels.ts"
import type { Trial } from "../evaluator/types.ts"
import type { NamedBest, SearchOptions } from "./types.ts"

/** Follows the history of an analysis, and tells `onBest` of each run that is better than all before. */
export class Leader<Name extends string> {
  private trial: Trial | undefined
  private runs = 0
  private seen = 0

  constructor(
    private readonly names: ReadonlyArray<Name>,
    private readonly history: ReadonlyArray<Trial>,
    private readonly seeks: "lowest" | "highest",
    private readonly onBest: SearchOptions["onBest"]
  ) {}

  /** `undefined` until a run has given a finite value. */
  get value(): number | undefined {
    return this.trial?.value
  }

  /** A copy of the best run, of which there must be one. */
  describe(): NamedBest<Name> & { readonly x: Array<number> } {
    const { value, x } = this.trial!
    return { x: copyVector(x), parameters: toRecord(this.names, x), value, runs: this.runs }
  }

  /** Whether the best value is as good as `target`. */
  hasReached(target: number): boolean {
    const { value } = this
    return value !== undefined && (this.seeks === "lowest" ? value <= target : value >= target)
  }

  /** Takes in the runs since the last time. */
  readonly catchUp: Effect.Effect<void> = Effect.gen(this, function*() {
    while (this.seen < this.history.length) {
      const trial = this.history[this.seen++]
      if (!Number.isFinite(trial.value) || this.hasReached(trial.value)) continue
      this.trial = trial
      this.runs = this.seen
      const notified = this.onBest?.(this.describe())
      if (Effect.isEffect(notified)) yield* notified
    }
  })
}
