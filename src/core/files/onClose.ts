import * as Effect from "effect/Effect"
import type { Exit } from "effect/Exit"
import * as Scope from "effect/Scope"

/** `Effect.addFinalizer` without its costly snapshot of the fiber's state: the clean-up runs with the closer's. */
export const onClose = (
  cleanUp: (exit: Exit<unknown, unknown>) => Effect.Effect<unknown>
): Effect.Effect<void, never, Scope.Scope> =>
  Effect.flatMap(Scope.Scope, (scope) => Scope.addFinalizerExit(scope, cleanUp))
