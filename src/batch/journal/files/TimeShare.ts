import * as Effect from "effect/Effect"

const SHARE = 0.02
const MOST_SAVED_MILLIS = 500

/** Keeps optional work to a small share of the real time that passes. Time that it does not use is saved, up to a limit. */
export class TimeShare {
  private savedMillis = MOST_SAVED_MILLIS
  private updated = performance.now()

  hasTime(): boolean {
    const now = performance.now()
    this.savedMillis = Math.min(MOST_SAVED_MILLIS, this.savedMillis + SHARE * (now - this.updated))
    this.updated = now
    return this.savedMillis > 0
  }

  spend<A, E>(work: Effect.Effect<A, E>): Effect.Effect<A, E> {
    return Effect.suspend(() => {
      const started = performance.now()
      return Effect.ensuring(work, Effect.sync(() => this.savedMillis -= performance.now() - started))
    })
  }
}
