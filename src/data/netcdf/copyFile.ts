import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Scope from "effect/Scope"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { own } from "../../core/records.ts"
import type { Values } from "./assignment.ts"
import { listOf, requireSupported, withAdded } from "./copyParts.ts"
import { createNetcdf, type NetcdfOutput } from "./create.ts"
import type { AttributeValue, AttributeValues } from "./Draft.ts"
import { type NetcdfError, requireKnown } from "./errors.ts"
import { groupsOf, variablesOf } from "./lookup.ts"
import { cellsOf } from "./markers.ts"
import { type NetcdfInput, openNetcdf } from "./open.ts"
import type { NetcdfFormat, Variable } from "./schema.ts"
import { transfer } from "./transfer.ts"

/** Options of `copyFile`. Variables in groups go by their path, such as `"group/tas"`. */
export interface CopyFileOptions {
  /** By default the input's. */
  readonly format?: NetcdfFormat | undefined
  /** Puts the variables that have this dimension after the others. By default the order stays. */
  readonly timeDim?: string | undefined
  /** Variables to leave out, or items as `unsupported` names them. */
  readonly removeVar?: string | ReadonlyArray<string> | undefined
  /** New names by the input's. A name without "/" stays in its group. */
  readonly renameVar?: Readonly<Record<string, string>> | undefined
  /** By the input's name, the new name with the new values: `{ lai: { lai: [1, 2] } }`. */
  readonly replaceVar?: Readonly<Record<string, Readonly<Record<string, Values>>>> | undefined
  /** Attributes to set, by the variable's name in the output. */
  readonly replaceAtt?: Readonly<Record<string, AttributeValues>> | undefined
  /** Global attributes. Text for one that exists goes on a new line of it. */
  readonly addGlobalAtt?: Readonly<Record<string, AttributeValue>> | undefined
  /** Gives the output, which is then completed by its `commit` or with the scope. */
  readonly noClose?: boolean | undefined
}

interface Copy {
  readonly from: string
  readonly to: string
  readonly variable: Variable
  readonly values: Values
}

const optionNames: ReadonlyArray<keyof CopyFileOptions> = [
  "format",
  "timeDim",
  "removeVar",
  "renameVar",
  "replaceVar",
  "replaceAtt",
  "addGlobalAtt",
  "noClose"
]

const planOf = (input: NetcdfInput, options: CopyFileOptions): Array<Copy> => {
  requireKnown(Object.keys(options), optionNames, "the options of copyFile")
  const { renameVar = {}, replaceAtt = {}, replaceVar = {}, timeDim } = options
  const removed = new Set(listOf(options.removeVar))
  const [groups, variables] = [groupsOf(input), variablesOf(input)]
  const keysOf = (kind: "unsupported" | "dimensions"): Array<string> =>
    groups.flatMap(([prefix, group]) => Object.keys(group[kind]).map((name) => prefix + name))
  const named = [...removed, ...Object.keys(renameVar), ...Object.keys(replaceVar)]
  requireKnown(named, [...variables.map(([name]) => name), ...keysOf("unsupported")], `the variables of ${input.file}`)
  if (timeDim !== undefined) requireKnown([timeDim], keysOf("dimensions"), `the dimensions of ${input.file}`)
  for (const [prefix, group] of groups) {
    const isCopied = (variable: string, attribute: string | undefined): boolean =>
      !removed.has(prefix + variable) && !removed.has(`${prefix}${variable}:${attribute}`)
    requireSupported(group, input.file, isCopied, prefix)
  }
  const both = named.slice(removed.size).find((name) => removed.has(name))
  if (both !== undefined) refuse(`"${both}" cannot be both removed and renamed or replaced.`)
  const copies = variables.filter(([from]) => !removed.has(from)).map(([from, variable]) => {
    const replacement = own(replaceVar, from)
    const entries = Object.entries(replacement ?? {})
    if (
      replacement !== undefined &&
      (entries.length !== 1 || entries[0][1] === undefined || "length" in replacement && entries[0][0] === "0")
    ) {
      refuse(`replaceVar takes one new name with its values: { "${from}": { "${from}": values } }.`)
    }
    const [name, values] = entries[0] ?? [own(renameVar, from) ?? from, undefined]
    return { from, to: name.includes("/") ? name : from.slice(0, from.lastIndexOf("/") + 1) + name, variable, values }
  })
  requireKnown(Object.keys(replaceAtt), copies.map(({ to }) => to), "the variables of the output")
  const rank = ({ variable }: Copy): number => Number(timeDim !== undefined && variable.dimensions.includes(timeDim))
  return copies.sort((one, other) => rank(one) - rank(other))
}

/** netCDF takes a fill value only in its variable's type. Old files have others, some of which mask nothing. */
const attributesOf = (variable: Variable): AttributeValues => {
  const { _FillValue, ...others } = variable.attributes
  if (_FillValue === undefined || variable.dtype === "char" || variable.dtype === "string") return variable.attributes
  const [cell] = cellsOf(variable, "_FillValue")
  return cell === undefined
    ? { ...others, _FillValue_original: _FillValue }
    : { ...variable.attributes, _FillValue: cell }
}

const copyInto = Effect.fnUntraced(function*(input: NetcdfInput, output: NetcdfOutput, options: CopyFileOptions) {
  const copies = yield* checkedContent(() => planOf(input, options), input.file)
  for (const [prefix, { attributes, dimensions }] of groupsOf(input)) {
    if (prefix !== "") yield* output.defineGroup(prefix)
    const added = prefix === "" ? options.addGlobalAtt : undefined
    yield* output.setAttributes(prefix, yield* checkedContent(() => withAdded(attributes, added), input.file))
    for (const [name, dimension] of Object.entries(dimensions)) yield* output.defineDimension(prefix + name, dimension)
  }
  for (const { to, variable } of copies) {
    const attributes = { ...attributesOf(variable), ...own(options.replaceAtt, to) }
    yield* output.defineVariable(to, { ...variable, attributes })
  }
  for (const { from, to, values } of copies) {
    yield* values === undefined ? transfer(input, from, output, to, () => true) : output.write(to, values)
  }
})

const startCopy = Effect.fnUntraced(function*(from: string, to: string, options: CopyFileOptions, scope: Scope.Scope) {
  const input = yield* openNetcdf(from)
  const output = yield* Scope.extend(createNetcdf(to, { format: options.format ?? input.format }), scope)
  // The caller may catch the error, and half a copy must not be committed with their scope.
  yield* Effect.onError(copyInto(input, output, options), () => output.discard)
  return output
}, Effect.scoped)

/** Copies a file with its groups, and changes variables and attributes on the way. `output` may be `input`. */
export function copyFile(
  input: string,
  output: string,
  options: CopyFileOptions & { readonly noClose: true }
): Effect.Effect<NetcdfOutput, NetcdfError, FileSystem | Scope.Scope>
export function copyFile(
  input: string,
  output: string,
  options?: CopyFileOptions & { readonly noClose?: false | undefined }
): Effect.Effect<void, NetcdfError, FileSystem>
export function copyFile(
  input: string,
  output: string,
  options: CopyFileOptions = {}
): Effect.Effect<NetcdfOutput | void, NetcdfError, FileSystem | Scope.Scope> {
  const started = Effect.flatMap(Effect.scope, (scope) => startCopy(input, output, options, scope))
  return options.noClose ? started : Effect.scoped(Effect.flatMap(started, ({ commit }) => commit))
}
