import * as Effect from "effect/Effect"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch } from "../core/errors/errors.ts"
import { identified } from "../core/model/identity.ts"
import type { Model } from "../core/model/model.ts"
import { fromMasked, type MaskOptions } from "../parameters/mask.ts"

/** A model of only the parameters that `mask` includes. The others are held at `x0`. */
export const withMask = <A, E, R>(
  model: Model<A, E, R>,
  options: MaskOptions
): Model<A, E | LengthMismatch | InvalidInput, R> => {
  const held = { x0: Array.from(options.x0), mask: Array.from(options.mask) }
  const masked: Model<A, E | LengthMismatch | InvalidInput, R> = (x) =>
    Effect.flatMap(attempt(() => fromMasked(x, held), LengthMismatch, InvalidInput), model)
  return identified(masked, { model, x0: held.x0, mask: held.mask.map(Number) })
}
