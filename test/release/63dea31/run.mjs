import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"

/** Runs an Effect on real files and processes. */
export const run = (effect) => effect.pipe(Effect.scoped, Effect.provide(NodePlatform.layer), Effect.runPromise)
