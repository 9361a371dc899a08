// How the model of an executable comes to know the names of its parameters.
import { isRecord } from "effect/Predicate"
import { listIntegers } from "../parameters/integers.ts"
import { getSignature, type HasNames } from "../parameters/named.ts"
import type { ParameterNames } from "../parameters/Parameter.ts"
import { listNames, makeSignature, type Signature } from "../parameters/Signature.ts"
import { hasPythonFormat } from "../text/standardWriters.ts"

/** The options of `exeWrapper` that say something about names. */
interface NamingOptions {
  readonly parameters?: ParameterNames | undefined
  readonly parameterWriter: object
  readonly writerArgs?: ReadonlyArray<unknown>
  readonly writerOptions?: object
}

/** The names in a record of parameters, or in a list. @unexported */
export type NamesIn<Given> = Given extends ReadonlyArray<infer Name extends string> ? Name : keyof Given & string

/** The names that a writer knows, or takes as its first argument, or else `Declared`. @unexported */
export type WriterNames<Writer, Args, Declared extends string> = Writer extends HasNames<infer Name> ? Name
  : [Writer, Args] extends [{ readonly takesNames: true }, readonly [infer Given, ...unknown[]]] ? NamesIn<Given>
  : Declared

const takesNames = ({ parameterWriter }: NamingOptions): boolean =>
  typeof parameterWriter === "function" && "takesNames" in parameterWriter

/** The writer's arguments, with only the names of a record of parameters. */
export const listWriterArgs = (options: NamingOptions): ReadonlyArray<unknown> => {
  const { writerArgs = [] } = options
  if (!takesNames(options) || !isRecord(writerArgs[0])) return writerArgs
  return [listNames(writerArgs[0] as ParameterNames), ...writerArgs.slice(1)]
}

/** The writer's order counts where it has one. Throws `InvalidInput` or `UnknownName`. */
export const findSignature = (options: NamingOptions): Signature | undefined => {
  const { parameters, parameterWriter, writerArgs = [] } = options
  const declared = parameters && makeSignature(parameters)
  const ofWriter = takesNames(options) ? makeSignature(writerArgs[0] as ParameterNames) : getSignature(parameterWriter)
  if (declared !== undefined) ofWriter?.match({ names: declared.names, mayBeCaptions: false })
  return ofWriter ?? declared
}

/** The positions of the parameters that the writer must be told are integers. */
export const findIntegers = (options: NamingOptions, signature: Signature | undefined): Array<number> => {
  const { parameters, parameterWriter, writerOptions = {} } = options
  if (signature === undefined || !hasPythonFormat(parameterWriter) || "format" in writerOptions) return []
  return listIntegers(parameters).map((name) => signature.find(name)!)
}
