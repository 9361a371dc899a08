import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import * as Effect from "effect/Effect"
import type { Scheduler } from "effect/Scheduler"
import { type Hook, makeHook } from "./Hook.ts"

/** The timers of the event loop that a fiber runs on. */
export interface RealTimers {
  readonly sleep: (duration: Duration.Duration) => Effect.Effect<void>
  /** Keeps nothing alive. The result stops it. */
  readonly every: (millis: number, task: () => void) => () => void
}

const wallClock = Clock.make()

const eventLoopTimers: RealTimers = {
  sleep: (duration) => wallClock.sleep(duration),
  every: (millis, task) => {
    const timer = setInterval(task, millis)
    // Browsers and Deno give a number, which has nothing to unref.
    timer.unref?.()
    return () => clearInterval(timer)
  }
}

/** `toSyncFunction` blocks the host's event loop, and offers the timers of its own loop on that loop's scheduler. */
export const realTimers: Hook<Scheduler, RealTimers> = makeHook("realTimers", {
  fallback: eventLoopTimers,
  isInherited: true
})

/** Uses the timers of the event loop that this fiber runs on. */
export const withRealTimers = <A, E, R>(use: (timers: RealTimers) => Effect.Effect<A, E, R>): Effect.Effect<A, E, R> =>
  Effect.withFiberRuntime((fiber) => use(realTimers.of(fiber.currentScheduler)))

/** Sleeps in real time even under `TestClock`, for waits on other processes, which no test clock moves. */
export const sleepForReal = (millis: number): Effect.Effect<void> =>
  withRealTimers((timers) => timers.sleep(Duration.millis(millis)))
