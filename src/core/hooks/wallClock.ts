import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import * as FiberRef from "effect/FiberRef"

/** The timers of the event loop that a fiber runs on. */
export interface RealTimers {
  readonly sleep: (duration: Duration.Duration) => Effect.Effect<void>
  /** Keeps nothing alive. The result stops it. */
  readonly every: (millis: number, task: () => void) => () => void
}

const wallClock = Clock.make()

/** `toSyncFunction` blocks the host's event loop, and puts the timers of its own here. */
export const realTimers: FiberRef.FiberRef<RealTimers> = FiberRef.unsafeMake<RealTimers>({
  sleep: (duration) => wallClock.sleep(duration),
  every: (millis, task) => {
    const timer = setInterval(task, millis)
    // Browsers and Deno give a number, which has nothing to unref.
    timer.unref?.()
    return () => clearInterval(timer)
  }
})

/** Sleeps in real time even under `TestClock`, for waits on other processes, which no test clock moves. */
export const sleepForReal = (millis: number): Effect.Effect<void> =>
  FiberRef.getWith(realTimers, (timers) => timers.sleep(Duration.millis(millis)))
