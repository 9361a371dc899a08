import * as Effect from "effect/Effect"
import { checked } from "../core/errors/attempt.ts"
import { identified } from "../core/model/identity.ts"
import { getLabels } from "../parameters/labels.ts"
import { attachNames, type HasNames, type NameError } from "../parameters/named.ts"
import type { ParameterNames } from "../parameters/Parameter.ts"
import { makeSignature, type Signature } from "../parameters/Signature.ts"
import { unlessBarePid } from "../text/runOptions.ts"

/** Writes the values in the signature's order, if they know their names, and otherwise as they are. */
export const writeInOrder = <Values extends ArrayLike<unknown>, E, R>(
  signature: () => Signature | undefined,
  values: Values,
  write: (values: Values) => Effect.Effect<void, E, R>
): Effect.Effect<void, E | NameError, R> =>
  typeof values !== "object" || getLabels(values) === undefined
    ? write(values)
    : Effect.flatMap(checked(() => (signature()?.arrange(values) ?? values) as Values), write)

/**
 * A `parameterWriter` whose model knows its names. `identity` has only the names of a record, so that other bounds do
 * not cost a study its journal. Throws `InvalidInput` for a mistake in the record.
 */
export const makeNamedWriter = <Name extends string, File, Values extends ArrayLike<unknown>, Run, E, R>(
  parameters: ParameterNames<Name>,
  write: (file: File, x: Values, run?: Run) => Effect.Effect<void, E, R>,
  identity: unknown
): ((file: File, x: Values, run?: Run) => Effect.Effect<void, E | NameError, R>) & HasNames<Name> => {
  const signature = makeSignature(parameters)
  const writer = (file: File, x: Values, run?: Run): Effect.Effect<void, E | NameError, R> =>
    unlessBarePid(run, () => writeInOrder(() => signature, x, (values) => write(file, values, run)))
  return identified(attachNames<Name, typeof writer>(writer, signature), identity)
}
