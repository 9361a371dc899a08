import * as Data from "effect/Data"

/** A model's output has no usable value for an observation. Analyses take it for a failed run. */
export class ObservationUnmatched extends Data.TaggedError("ObservationUnmatched")<{
  /** Its series, and its time, name or position. */
  readonly observation: string
  /** What the output has instead, and the remedy where there is one. */
  readonly reason: string
}> {
  override get message(): string {
    return `The observation "${this.observation}" has no simulated value: ${this.reason}.`
  }
}
