import * as Effect from "effect/Effect"
import { attempt } from "../core/attempt.ts"
import { InvalidInput, LengthMismatch } from "../core/errors.ts"
import { fromMasked, type MaskOptions } from "../core/mask.ts"
import type { Model } from "../core/model.ts"

/** A model of only the parameters that `mask` includes. The others are held at `x0`. */
export const withMask = <A, E, R>(
  model: Model<A, E, R>,
  options: MaskOptions
): Model<A, E | LengthMismatch | InvalidInput, R> => {
  const held = { x0: Array.from(options.x0), mask: Array.from(options.mask) }
  return (x) => Effect.flatMap(attempt(() => fromMasked(x, held), LengthMismatch, InvalidInput), model)
}
