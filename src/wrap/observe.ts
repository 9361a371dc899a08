import * as Context from "effect/Context"
import * as DefaultServices from "effect/DefaultServices"
import * as Effect from "effect/Effect"
import type { RuntimeFiber } from "effect/Fiber"
import * as FiberRef from "effect/FiberRef"
import * as LogLevel from "effect/LogLevel"
import * as Tracer from "effect/Tracer"
import { messageOf } from "../core/errors/errors.ts"

// A span and three log calls cost a tenth of a short run, so they are skipped where nobody could see them.

const defaultTracer = Context.get(DefaultServices.liveServices, Tracer.Tracer)

export const logsDebug = (fiber: RuntimeFiber<unknown, unknown>): boolean =>
  fiber.getFiberRef(FiberRef.currentMinimumLogLevel).ordinal <= LogLevel.Debug.ordinal

/** Gives a run its span, and logs how it ended. */
export const observe = <A, E, R>(
  run: Effect.Effect<A, E, R>,
  fiber: RuntimeFiber<unknown, unknown>,
  attributes: Record<string, unknown>
): Effect.Effect<A, E, R> => {
  const logged = !logsDebug(fiber) ? run : Effect.tapBoth(run, {
    onFailure: (error) => Effect.logDebug("The run failed:", messageOf(error)),
    onSuccess: () => Effect.logDebug("The run finished")
  })
  return fiber.currentSpan === undefined && fiber.currentTracer === defaultTracer
    ? logged
    : Effect.withSpan(logged, "exeWrapper.run", { attributes, captureStackTrace: false })
}
