// What a `Platform` does about signals that would end this process.
import * as Effect from "effect/Effect"
import { type Hook, makeHook, Platform } from "../core/hooks/Hook.ts"

export type Guard = <A, E, R>(run: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** What a `Platform` puts around each run, if anything. */
export const runGuard: Hook<object, Guard> = makeHook("runGuard", {
  fallback: (run) => run,
  isInherited: true
})

/** What it puts around short work that must be through before a signal ends the process, such as a journal's append. */
export const exitDelay: Hook<object, Guard> = makeHook("exitDelay", {
  fallback: (work) => work,
  isInherited: true
})

/** Has `work` finish before a signal ends the process, where the platform can. */
export const beforeExit: Guard = (work) => Effect.flatMap(Platform, (platform) => exitDelay.of(platform)(work))

/** Returns when the user has asked again for the process to end, which cuts `killAfter` short. */
export const impatience: Hook<object, Effect.Effect<void>> = makeHook("impatience", {
  fallback: Effect.never,
  isInherited: true
})
