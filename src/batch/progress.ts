import type * as Effect from "effect/Effect"

/** The state of a batch. */
export interface Progress {
  /** Runs that have ended, the failed ones included. */
  readonly done: number
  readonly failed: number
  readonly running: number
  /** Unknown for a Stream or a generator without the option `total`. For a search, its most runs. */
  readonly total: number | undefined
  readonly elapsedSeconds: number
  /** Runs a second, over the latest runs. */
  readonly rate: number | undefined
  readonly secondsLeft: number | undefined
  /** A few words from the analysis, such as its best value so far. */
  readonly note: string | undefined
  /** `true` in the last event, however the batch ended. */
  readonly finished: boolean
}

/** Gets an event whenever a run starts or ends. The batch waits for an Effect that it returns. */
export type ProgressListener = (progress: Progress) => void | Effect.Effect<unknown>

const LEAST_WINDOW = 32

/** Counts runs. The rate is recent, as the answers of a journal at the start would flatter an overall one for hours. */
export class ProgressCounter {
  done = 0
  failed = 0
  running = 0
  note: string | undefined
  private readonly ends: Float64Array

  constructor(public total: number | undefined, concurrency: number, private readonly startMillis: number) {
    this.ends = new Float64Array(Math.max(LEAST_WINDOW, 4 * concurrency) + 1)
    this.ends[0] = startMillis
  }

  end(failed: boolean, now: number): void {
    this.running--
    this.done++
    if (failed) this.failed++
    this.ends[this.done % this.ends.length] = now
  }

  snapshot(now: number, finished = false): Progress {
    const { done, ends, failed, note, running, total } = this
    const recent = Math.min(done, ends.length - 1)
    const window = now - ends[(done - recent) % ends.length]
    const elapsed = now - this.startMillis
    // Runs quicker than the clock's tick leave the window empty.
    const rate = done === 0 || elapsed <= 0 ? undefined : 1000 * (window > 0 ? recent / window : done / elapsed)
    const left = total === undefined || rate === undefined ? undefined : Math.max(0, total - done) / rate
    const secondsLeft = finished ? 0 : left
    return { done, failed, running, total, elapsedSeconds: elapsed / 1000, rate, secondsLeft, note, finished }
  }
}
