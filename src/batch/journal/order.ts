import * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { InvalidInput, UnknownName } from "../../core/errors/errors.ts"
import type { Signature } from "../../parameters/Signature.ts"

/** The way between the order of a model's parameters and that in which its journal was begun. */
export interface Orders {
  readonly toFile: (x: ReadonlyArray<number>) => ReadonlyArray<number>
  readonly fromFile: (x: ArrayLike<number>) => ArrayLike<number>
}

const SAME_ORDER: Orders = { toFile: (x) => x, fromFile: (x) => x }

/** A vector of the wrong length is left as it is, for the model or the journal to refuse. */
const permute = <V extends ArrayLike<number>>(positions: ReadonlyArray<number>, x: V): V | Array<number> =>
  x.length === positions.length ? positions.map((position) => x[position]) : x

/** With its own `identity`, a journal outlives a change to the order of the parameters, and must not mix them up. */
export const findOrders = (
  file: string,
  recorded: ReadonlyArray<string> | undefined,
  signature: Signature | undefined
): Either.Either<Orders, InvalidInput> => {
  if (recorded === undefined || signature === undefined) return Either.right(SAME_ORDER)
  const order = attempt(() => signature.match({ names: recorded, mayBeCaptions: true }), InvalidInput, UnknownName)
  if (Either.isLeft(order) || order.right?.includes(undefined)) {
    const message = `${file} holds runs of ${recorded.join(", ")}, but the model has ${signature.names.join(", ")}. ` +
      "Give this model a file of its own."
    return Either.left(new InvalidInput({ message }))
  }
  const inFile = order.right as ReadonlyArray<number> | undefined
  if (inFile === undefined) return Either.right(SAME_ORDER)
  const inModel = recorded.map((name) => signature.find(name)!)
  return Either.right({ toFile: (x) => permute(inModel, x), fromFile: (x) => permute(inFile, x) })
}
