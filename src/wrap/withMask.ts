import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch, UnknownName } from "../core/errors/errors.ts"
import { identified } from "../core/model/identity.ts"
import { getLabels } from "../parameters/labels.ts"
import { fromMasked, type MaskOptions, toMasked } from "../parameters/mask.ts"
import { getSignature, makeModel, type ModelFor, type ModelInput, toModel } from "../parameters/named.ts"
import { Signature } from "../parameters/Signature.ts"

/** The options in the model's order, and the names that the mask includes. */
interface Masking extends MaskOptions {
  readonly included?: Signature | undefined
}

const prepareMasking = (options: MaskOptions, signature: Signature | undefined): Masking => {
  // A list from an analysis knows its names, and may have another order than the model.
  const arrange = <A>(list: ArrayLike<A>): Array<A> =>
    signature !== undefined && getLabels(list) !== undefined ? signature.arrange(list) as Array<A> : Array.from(list)
  const mask = arrange(options.mask)
  return { x0: arrange(options.x0), mask, included: signature && new Signature(toMasked(signature.names, mask)) }
}

/**
 * A model of only the parameters that `mask` includes. The others are held at `x0`, or go on following the parameter
 * that the model ties them to. A model that knows its names gives one that knows the included names.
 */
export const withMask = <A, E, R, Name extends string = never>(
  model: ModelInput<A, E, R, Name>,
  options: MaskOptions
): ModelFor<Name, A, E | LengthMismatch | InvalidInput, R> => {
  type Failure = E | LengthMismatch | InvalidInput
  const inner = toModel(model)
  const signature = getSignature(model)
  const masking = attempt(() => prepareMasking(options, signature), LengthMismatch, InvalidInput, UnknownName)
  const { included, mask, x0 } = Either.getOrElse(masking, (): Masking => options)

  const fillIn = (x: Array<number>): Array<number> => {
    const whole = fromMasked(x, { x0, mask })
    return signature?.followTies(whole, (position) => !mask[position]) ?? whole
  }
  const run = (x: Array<number>): Effect.Effect<A, Failure, R> =>
    Either.isLeft(masking)
      // Only a model that knows its names can give UnknownName, and then that is in `E`.
      ? Effect.fail(masking.left as Failure)
      : Effect.flatMap(attempt(() => fillIn(x), LengthMismatch, InvalidInput), inner)

  const identity = { model, x0: Array.from(x0), mask: Array.from(mask, Number), ties: signature?.ties }
  return identified(makeModel<Name, A, Failure, R>(included, run), identity)
}
