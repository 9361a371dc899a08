import * as Clock from "effect/Clock"
import * as Duration from "effect/Duration"
import type * as Effect from "effect/Effect"

const wallClock = Clock.make()

/** Sleeps in real time even under `TestClock`, for waits on other processes, which no test clock moves. */
export const sleepForReal = (millis: number): Effect.Effect<void> => wallClock.sleep(Duration.millis(millis))
