// The options that say what the parameters are, in either of their forms.
import { isRecord } from "effect/Predicate"
import { refuse } from "../core/errors/errors.ts"
import { nearestName } from "../core/errors/nearestName.ts"
import { checkDefinition, type Definition } from "./Definition.ts"
import { getLabels, type Labels, toRecord } from "./labels.ts"
import { checkLength, defineLists, type ScaledParameterOptions } from "./lists.ts"
import { includedIndices, type Mask } from "./mask.ts"
import type { Constraints, ParameterRecord, ParameterValues } from "./Parameter.ts"
import { defineRecord } from "./record.ts"
import { isByName } from "./Signature.ts"

/** The parameters of a study as a record. */
export interface NamedParameterOptions<Name extends string = string> {
  readonly parameters: ParameterRecord<Name>
  /** The model is never run where one of these numbers is above 0. */
  readonly constraints?: Constraints<NoInfer<Name>> | undefined
  /** Replaces the `start` of free parameters, such as with the `parameters` of an earlier result. */
  readonly x0?: ArrayLike<number> | Partial<ParameterValues<NoInfer<Name>>> | undefined
  /** `false` or 0 holds a free parameter at its start, as the `mask` of `eee` does. */
  readonly mask?: Mask | undefined
}

/** The options of an analysis or a design, with `parameters` in place of `lower`, `upper` and the other lists. */
export type WithParameters<Options, Name extends string = string> =
  & Omit<Options, keyof ScaledParameterOptions>
  & NamedParameterOptions<Name>

/** Either form. */
export type AnyParameterOptions = ScaledParameterOptions | NamedParameterOptions

/** The lists that a record replaces. */
const REPLACED_LISTS = ["lower", "upper", "names", "log", "dist"] as const

/** Beside lists, `parameters` may be the option of `plotPosterior`, or the values of a result that was spread. */
export const hasRecord = (options: object): options is NamedParameterOptions => {
  const { lower, parameters } = options as Partial<ScaledParameterOptions & NamedParameterOptions>
  if (lower === undefined) return parameters !== undefined
  return isRecord(parameters) && Object.values(parameters).some(isRecord)
}

/** An entry for each of `names`, from a record, from a list that knows its names, or from a list in their order. */
const listEntries = <A>(option: string, given: ArrayLike<A> | object, names: ReadonlyArray<string>): ArrayLike<A> => {
  const labels = getLabels(given)
  const list = given as ArrayLike<A>
  const record = isByName(given) ? given : labels?.mayBeCaptions === false ? toRecord(labels.names, list) : undefined
  if (record === undefined) {
    checkLength(option, list, names.length, "parameters")
    return list
  }
  const known = new Set(names)
  const unknown = Object.keys(record).find((name) => !known.has(name))
  if (unknown !== undefined) {
    refuse(`${option} has "${unknown}", which is no parameter. The nearest name is "${nearestName(unknown, names)}".`)
  }
  return names.map((name) => Object.hasOwn(record, name) ? record[name] : undefined) as Array<A>
}

const defineWithOverrides = ({ mask, parameters, x0 }: NamedParameterOptions): Array<Definition> => {
  const definitions = defineRecord(parameters)
  const names = Object.keys(parameters)
  const starts = listEntries<number | undefined>("x0", x0 ?? {}, names)
  const flags = Array.from(listEntries<boolean | number | undefined>("mask", mask ?? {}, names), (flag) => flag ?? true)
  const included = new Set(includedIndices(flags, names.length, "parameters"))
  return definitions.map((definition, index) => {
    if (definition.role !== "free") return definition
    const started = { ...definition, start: starts[index] ?? definition.start }
    checkDefinition(started, "x0")
    if (included.has(index)) return started
    if (started.start === undefined) refuse(`mask holds ${definition.name}, so give it a start.`)
    return { ...started, role: "held" }
  })
}

/** The definitions, and the labels of their vectors. Throws `InvalidInput` or `LengthMismatch`. */
export const defineParameters = (
  options: AnyParameterOptions
): { readonly definitions: ReadonlyArray<Definition>; readonly labels: Labels | undefined } => {
  if (!hasRecord(options)) {
    const definitions = defineLists(options)
    return { definitions, labels: options.names && { names: [...options.names], mayBeCaptions: true } }
  }
  const twice = REPLACED_LISTS.find((list) => (options as Partial<Record<typeof list, unknown>>)[list] !== undefined)
  if (twice !== undefined) refuse(`parameters replaces ${twice}. Say it in the record, and leave the list out.`)
  const definitions = defineWithOverrides(options)
  return { definitions, labels: { names: definitions.map(({ name }) => name), mayBeCaptions: false } }
}
