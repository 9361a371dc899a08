import * as Data from "effect/Data"

/** A template has a marker for which no value was given. */
export class UnfilledMarker extends Data.TaggedError("UnfilledMarker")<{
  readonly marker: string
  readonly file: string
  /** Counted from 1. */
  readonly line: number
  /** The most similar marker that has a value. */
  readonly nearest: string | undefined
}> {
  override get message(): string {
    const guess = this.nearest === undefined ? "" : ` The nearest marker with a value is ${this.nearest}.`
    return `${this.file}, line ${this.line}: ${this.marker} has no value.${guess}` +
      " Give it one, or set allowUnmatched to leave it as it is."
  }
}
