import * as Effect from "effect/Effect"
import { checked } from "../core/errors/attempt.ts"
import { refuse } from "../core/errors/errors.ts"
import { identified } from "../core/model/identity.ts"
import type { CallError, CallRequirements, CallResult } from "../core/model/model.ts"
import { toRecord } from "../parameters/labels.ts"
import { type HasNames, makeModel, type NamedModel, type NameError } from "../parameters/named.ts"
import type { ParameterNames } from "../parameters/Parameter.ts"
import { makeSignature } from "../parameters/Signature.ts"
import type { FunctionFailed } from "./errors.ts"
import { functionWrapper } from "./functionWrapper.ts"

/**
 * The model of a function that takes its parameters by name. `f` returns a value, a Promise or an Effect. A throw or a
 * rejection becomes `FunctionFailed`. Throws `InvalidInput` for a mistake in `parameters`.
 *
 * @example
 * const model = namedModel({ a: { lower: 0, upper: 1 }, b: { value: 2 } }, ({ a, b }) => a * b)
 * model({ a: 0.5 }) // an Effect of 1
 */
export const namedModel = <const Name extends string, T>(
  parameters: ParameterNames<Name>,
  f: (values: Record<Name, number>) => T
): NamedModel<Name, CallResult<T>, CallError<T> | FunctionFailed | NameError, CallRequirements<T>> => {
  const signature = makeSignature(parameters) ?? refuse("namedModel needs a record of parameters, or distinct names.")
  const { names } = signature
  const call = functionWrapper((x) => f(toRecord(names, x)))
  const model = makeModel<string, CallResult<T>, CallError<T> | FunctionFailed | NameError, CallRequirements<T>>(
    signature,
    (x) => Effect.flatMap(checked(() => signature.arrangeWhole(x)), call)
  )
  return identified(model, ["namedModel", names, f]) as typeof model & HasNames<Name>
}
