import * as Effect from "effect/Effect"
import type { InvalidInput, LengthMismatch } from "../core/errors/errors.ts"
import { identified } from "../core/model/identity.ts"
import {
  callAsEffect,
  type CallError,
  type CallRequirements,
  type CallResult,
  type Model
} from "../core/model/model.ts"
import { copyVector } from "../parameters/labels.ts"
import type { MaskOptions } from "../parameters/mask.ts"
import { makeModel } from "../parameters/named.ts"
import { FunctionFailed } from "./errors.ts"
import { withMask } from "./withMask.ts"

/**
 * The model `x => f(x, ...args)`. `f` returns a value, a Promise or an Effect, and gets its own copy of `x`. A throw
 * or a rejection becomes `FunctionFailed`.
 */
export const functionWrapper = <Args extends ReadonlyArray<unknown>, T>(
  f: (x: Array<number>, ...args: Args) => T,
  ...args: Args
): Model<CallResult<T>, CallError<T> | FunctionFailed, CallRequirements<T>> => {
  const run = (x: Array<number>): Effect.Effect<CallResult<T>, CallError<T> | FunctionFailed, CallRequirements<T>> =>
    callAsEffect(() => f(copyVector(x), ...args), (cause) => Effect.fail(new FunctionFailed({ x, cause })))
  return identified(makeModel(undefined, run), { f, args })
}

/** `functionWrapper` of only the parameters that `mask` includes. The others are held at `x0`. */
export const functionMaskWrapper = <Args extends ReadonlyArray<unknown>, T>(
  f: (x: Array<number>, ...args: Args) => T,
  options: MaskOptions,
  ...args: Args
): Model<CallResult<T>, CallError<T> | FunctionFailed | LengthMismatch | InvalidInput, CallRequirements<T>> =>
  withMask(functionWrapper(f, ...args), options)
