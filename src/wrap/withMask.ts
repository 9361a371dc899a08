import * as Effect from "effect/Effect"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch, UnknownName } from "../core/errors/errors.ts"
import { identified } from "../core/model/identity.ts"
import { getLabels } from "../parameters/labels.ts"
import { fromMasked, type MaskOptions, toMasked } from "../parameters/mask.ts"
import { getSignature, makeModel, type ModelFor, type ModelInput, toModel } from "../parameters/named.ts"
import { Signature } from "../parameters/Signature.ts"

/** A list from an analysis knows its names, and may have another order than the model. */
const inModelOrder = <A>(list: ArrayLike<A>, signature: Signature | undefined): Array<A> =>
  signature !== undefined && getLabels(list) !== undefined ? signature.arrange(list) as Array<A> : Array.from(list)

/**
 * A model of only the parameters that `mask` includes. The others are held at `x0`, or go on following the parameter
 * that the model ties them to. A model that knows its names gives one that knows the included names.
 */
export const withMask = <A, E, R, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  options: MaskOptions
): ModelFor<Name, A, E | LengthMismatch | InvalidInput, R> => {
  const inner = toModel(model)
  const signature = getSignature(model)
  const prepared = attempt(
    () => {
      const held = { x0: inModelOrder(options.x0, signature), mask: inModelOrder(options.mask, signature) }
      return { ...held, included: signature && new Signature(toMasked(signature.names, held.mask)) }
    },
    LengthMismatch,
    InvalidInput,
    UnknownName
  )

  // Only a model that knows its names can give UnknownName, and then it is in `E`.
  const run = (x: Array<number>): Effect.Effect<A, E | LengthMismatch | InvalidInput, R> =>
    Effect.flatMap(prepared, (held) =>
      Effect.flatMap(
        attempt(() => fromMasked(x, held), LengthMismatch, InvalidInput),
        (whole) => inner(signature?.followTies(whole, (position) => !held.mask[position]) ?? whole)
      )) as Effect.Effect<A, E | LengthMismatch | InvalidInput, R>

  const { included, mask, x0 } = prepared._tag === "Right" ? prepared.right : { ...options, included: undefined }
  const identity = { model, x0: Array.from(x0), mask: Array.from(mask, Number), ties: signature?.ties }
  return identified(makeModel<Name, A, E | LengthMismatch | InvalidInput, R>(included, run), identity)
}
