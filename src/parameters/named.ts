import * as Effect from "effect/Effect"
import { attempt } from "../core/errors/attempt.ts"
import { InvalidInput, LengthMismatch, UnknownName } from "../core/errors/errors.ts"
import { type Model, toEffect } from "../core/model/model.ts"
import { copyInOrder, copyVector, type Labels } from "./labels.ts"
import type { ParameterValues } from "./Parameter.ts"
import { isByName, type Signature } from "./Signature.ts"

/** A model or a writer that knows the names of its parameters. */
export interface HasNames<Name extends string = string> {
  /** In the order in which it takes a plain vector. */
  readonly names: ReadonlyArray<Name>
}

/** Why values could not be matched to a model's names. */
export type NameError = UnknownName | LengthMismatch | InvalidInput

/** A model that analyses and batches match by name. It takes a record too, in which held and tied values may be left out. */
export interface NamedModel<Name extends string, A, E = never, R = never> extends HasNames<Name> {
  (x: ArrayLike<number> | Partial<ParameterValues<Name>>): Effect.Effect<A, E, R>
}

/** What is accepted as a model: any `Model`, and also `(x: number[]) => …` and `([a, b]) => …`. */
export type ModelInput<A, E = never, R = never, Name extends string = string> =
  & ((x: Array<number>) => Effect.Effect<A, E, R>)
  & Partial<HasNames<Name>>

/** A `NamedModel` where there are names, and otherwise a `Model`. */
export type ModelFor<Name extends string, A, E = never, R = never> = [Name] extends [never] ? Model<A, E, R>
  : NamedModel<Name, A, E, R>

const signatures = new WeakMap<object, Signature>()

export const getSignature = (modelOrWriter: object): Signature | undefined => signatures.get(modelOrWriter)

/** Notes the names of a model or a writer, if there are any. */
export const attachNames = <Name extends string, F extends object>(
  target: F,
  signature: Signature | undefined
): F & HasNames<Name> => {
  if (signature === undefined) return target as F & HasNames<Name>
  signatures.set(target, signature)
  return Object.assign(target, { names: Object.freeze([...signature.names]) as ReadonlyArray<Name> })
}

/** Only an untyped caller gets this far, whose record would otherwise pass as an empty vector. */
const refuseRecord = (): InvalidInput =>
  new InvalidInput({
    message: "This model knows no names, so it takes only a list. Give exeWrapper its parameters, or use namedModel."
  })

/**
 * The model that calls `run` with a vector of its own, in the order of the signature. Without one it is a plain model.
 * Where there are names, `E` must include `NameError`, as the error type of every named model does.
 */
export const makeModel = <Name extends string, A, E, R>(
  signature: Signature | undefined,
  run: (x: Array<number>) => Effect.Effect<A, E, R>
): ModelFor<Name, A, E, R> => {
  // The values are copied at the call, because optimisers reuse their vectors.
  const model = (values: ArrayLike<number>): Effect.Effect<A, E | NameError, R> => {
    if (signature === undefined) return isByName(values) ? Effect.fail(refuseRecord()) : run(copyInOrder(values))
    const x = attempt(() => signature.arrange(values), UnknownName, LengthMismatch, InvalidInput)
    return x._tag === "Left" ? Effect.fail(x.left) : run(x.right)
  }
  return attachNames(model, signature) as ModelFor<Name, A, E, R>
}

/** Whatever is accepted as a model, as a `Model` that leaves its caller's vector alone. A throw stays a defect. */
export const toModel = <A, E, R>(model: ModelInput<A, E, R>): Model<A, E, R> =>
  signatures.has(model) ? model as Model<A, E, R> : (x) => toEffect(model(copyInOrder(x)))

/** A warning if some of the names in a list are the model's and others are not, which looks like a slip of the pen. */
export const describeCaptions = (model: object, labels: Labels | undefined): Array<string> => {
  const signature = signatures.get(model)
  if (signature === undefined || !labels?.mayBeCaptions) return []
  const unknown = labels.names.filter((name) => signature.find(name) === undefined)
  if (unknown.length === 0 || unknown.length === labels.names.length) return []
  const taken = signature.names[labels.names.indexOf(unknown[0])]
  return [`"${unknown[0]}" in names is not among the model's parameters. By its position it is taken for "${taken}".`]
}

/** A copy of what a model is called with, for a caller that runs it later. Optimisers reuse their vectors. */
export const copyValues = (values: ArrayLike<number>): Array<number> =>
  (isByName(values) ? { ...values } : copyVector(values)) as Array<number>
