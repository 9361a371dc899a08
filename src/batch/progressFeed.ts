import * as Effect from "effect/Effect"
import * as Mailbox from "effect/Mailbox"
import type * as Stream from "effect/Stream"
import type { Progress, ProgressListener } from "./progress.ts"

/** The progress of one batch, as a Stream. */
export interface ProgressFeed {
  /** Give this as the option `progress`. */
  readonly report: ProgressListener
  /** Ends with the batch. A reader that falls 1,024 events behind misses the oldest, and never holds up a run. */
  readonly events: Stream.Stream<Progress>
}

/** Makes a `ProgressFeed`. */
export const makeProgressFeed: Effect.Effect<ProgressFeed> = Effect.map(
  Mailbox.make<Progress>({ capacity: 1024, strategy: "sliding" }),
  (mailbox) => ({
    report: (progress) =>
      progress.finished ? Effect.andThen(mailbox.offer(progress), mailbox.end) : mailbox.offer(progress),
    events: Mailbox.toStream(mailbox)
  })
)
