import type { Effect } from "effect/Effect"
import { type Hook, makeHook } from "../core/hooks/Hook.ts"

export type Guard = <A, E, R>(run: Effect<A, E, R>) => Effect<A, E, R>

/** What a `Platform` puts around each run, if anything. */
export const runGuard: Hook<object, Guard> = makeHook("runGuard", {
  fallback: (run) => run,
  isInherited: true
})
