import * as Effect from "effect/Effect"
import { LengthMismatch, refuse } from "../core/errors/errors.ts"
import { identified } from "../core/model/identity.ts"
import type { ErrorOf, RequirementsOf, ResultOf } from "../core/model/model.ts"
import { toRecord } from "../parameters/labels.ts"
import { makeModel, type NamedModel, type NameError } from "../parameters/named.ts"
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
): NamedModel<Name, ResultOf<T>, ErrorOf<T> | FunctionFailed | NameError, RequirementsOf<T>> => {
  type Failure = ErrorOf<T> | FunctionFailed | NameError
  const signature = makeSignature(parameters) ?? refuse("namedModel needs a record of parameters, or distinct names.")
  const { names } = signature
  const call = functionWrapper((x) => f(toRecord(names, x)))
  const run = (x: Array<number>): Effect.Effect<ResultOf<T>, Failure, RequirementsOf<T>> =>
    x.length === names.length
      ? call(x)
      : Effect.fail(new LengthMismatch({ what: "x", against: "the names", expected: names.length, actual: x.length }))
  return identified(makeModel<string, ResultOf<T>, Failure, RequirementsOf<T>>(signature, run), [
    "namedModel",
    names,
    f
  ]) as NamedModel<Name, ResultOf<T>, Failure, RequirementsOf<T>>
}
