import * as Context from "effect/Context"
import type { Effect } from "effect/Effect"

export type Guard = <A, E, R>(run: Effect<A, E, R>) => Effect<A, E, R>

/** What a platform puts around each run, if anything. Optional, so it is no requirement of a model. */
export class RunGuard extends Context.Reference<RunGuard>()("effect-partialwrap/RunGuard", {
  defaultValue: (): Guard => (run) => run
}) {}
