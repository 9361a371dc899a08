import * as Effect from "effect/Effect"
import { identified } from "../core/model/identity.ts"
import { callAsEffect, type CallError, type CallRequirements, type CallResult } from "../core/model/model.ts"
import { getSignature, makeModel, type ModelFor, type ModelInput, toModel } from "../parameters/named.ts"
import { FunctionFailed } from "./errors.ts"

/** A model with the names of `model` and another result. `identity` is all that decides its results, for a journal. */
export const deriveModel = <A, B, E = never, R = never, E2 = never, R2 = never, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  derive: (result: A, x: ReadonlyArray<number>) => Effect.Effect<B, E2, R2>,
  identity: unknown
): ModelFor<Name, B, E | E2, R | R2> => {
  const inner = toModel(model)
  const run = (x: Array<number>): Effect.Effect<B, E | E2, R | R2> =>
    Effect.flatMap(Effect.suspend(() => inner(x)), (result) => derive(result, x))
  return identified(makeModel<Name, B, E | E2, R | R2>(getSignature(model), run), identity)
}

/**
 * Passes a model's result through `transform`, and keeps the model's names. `transform` returns a value, a Promise or an
 * Effect. A throw or a rejection becomes `FunctionFailed`, which an analysis takes as a failed run.
 *
 * @example
 * const peak = mapModel(catchment, (discharge) => Math.max(...discharge))
 */
export const mapModel = <A, T, E = never, R = never, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  transform: (result: A) => T
): ModelFor<Name, CallResult<T>, E | CallError<T> | FunctionFailed, R | CallRequirements<T>> =>
  deriveModel(
    model,
    (result, x) => callAsEffect(() => transform(result), (cause) => Effect.fail(new FunctionFailed({ x, cause }))),
    ["mapModel", model, transform]
  )
