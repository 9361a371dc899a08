import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse, UnreadableContent } from "../../core/errors/errors.ts"
import { own } from "../../core/records.ts"
import { NdArray } from "../array/NdArray.ts"
import type { NetcdfOutput } from "./create.ts"
import { createNewVariable, getVariableDefinition, type NewVariableOptions } from "./definitions.ts"
import type { AttributeValue, AttributeValues } from "./Draft.ts"
import { type NetcdfError, requireKnown } from "./errors.ts"
import type { NetcdfInput } from "./open.ts"
import { scaleAlike } from "./scaling.ts"
import type { Attributes, Group } from "./schema.ts"
import { transfer } from "./transfer.ts"

export const listOf = (names: string | ReadonlyArray<string> | undefined): ReadonlyArray<string> =>
  typeof names === "string" ? [names] : names ?? []

/** Options of `copyDimensions`. Keys are the input's names. */
export interface CopyDimensionsOptions {
  readonly removeDim?: string | ReadonlyArray<string> | undefined
  readonly renameDim?: Readonly<Record<string, string>> | undefined
  /** New sizes. */
  readonly changeDim?: Readonly<Record<string, number | "unlimited">> | undefined
  /** Further dimensions. One that the output has by then stays as it is. */
  readonly addDim?: Readonly<Record<string, number | "unlimited">> | undefined
}

/** Defines the dimensions of the input's root group in the output. */
export const copyDimensions: (
  input: NetcdfInput,
  output: NetcdfOutput,
  options?: CopyDimensionsOptions
) => Effect.Effect<void, NetcdfError> = Effect
  .fnUntraced(function*(input, output, { addDim = {}, changeDim = {}, removeDim, renameDim = {} } = {}) {
    const named = [...listOf(removeDim), ...Object.keys(renameDim), ...Object.keys(changeDim)]
    yield* checkedContent(() => requireKnown(named, Object.keys(input.dimensions), `the dimensions of ${input.file}`))
    for (const [name, { size, unlimited }] of Object.entries(input.dimensions)) {
      if (listOf(removeDim).includes(name)) continue
      yield* output.defineDimension(
        own(renameDim, name) ?? name,
        own(changeDim, name) ?? (unlimited ? "unlimited" : size)
      )
    }
    for (const [name, size] of Object.entries(addDim)) {
      if (own(output.dimensions, name) === undefined) yield* output.defineDimension(name, size)
    }
  })

/** Options of `copyGlobalAttributes`. */
export interface CopyAttributesOptions {
  /** New attributes. Text for one that exists goes on a new line of it. */
  readonly add?: Readonly<Record<string, AttributeValue>> | undefined
  readonly remove?: string | ReadonlyArray<string> | undefined
}

export const withAdded = (attributes: Attributes, add: CopyAttributesOptions["add"] = {}): AttributeValues => ({
  ...attributes,
  ...Object.fromEntries(
    Object.entries(add).map(([name, value]) => {
      const old = own(attributes, name)
      if (old === undefined) return [name, value]
      if (typeof value !== "string" || typeof old !== "string" && old.dtype !== "string") {
        return refuse(`The attribute "${name}" exists, and only text can be added to text. Remove it to replace it.`)
      }
      if (typeof old === "string") return [name, `${old}\n${value}`]
      const lines = old.data as Array<string>
      return [name, NdArray.from(lines.length === 1 ? [`${lines[0]}\n${value}`] : [...lines, value])]
    })
  )
})

/** Fails on the first item of a group that cannot be represented and for which `isCopied` holds. */
export const requireSupported = (
  { unsupported }: Group,
  file: string,
  isCopied: (variable: string, attribute: string | undefined) => boolean,
  prefix = ""
): void => {
  for (const [item, why] of Object.entries(unsupported)) {
    const cut = item.indexOf(":")
    if (!(cut < 0 ? isCopied(item, undefined) : isCopied(item.slice(0, cut), item.slice(cut + 1)))) continue
    const reason = `"${prefix}${item}" cannot be copied: ${why.replace(/\.$/, "")}. Remove it to copy the rest.`
    throw new UnreadableContent({ file, reason })
  }
}

/** Sets the input's global attributes in the output. */
export const copyGlobalAttributes = (
  input: NetcdfInput,
  output: NetcdfOutput,
  { add, remove }: CopyAttributesOptions = {}
): Effect.Effect<void, NetcdfError> =>
  checkedContent(() => {
    const removed = listOf(remove)
    const unreadable = Object.keys(input.unsupported).flatMap((item) => item.startsWith(":") ? item.slice(1) : [])
    requireKnown(removed, [...Object.keys(input.attributes), ...unreadable], `the attributes of ${input.file}`)
    requireSupported(input, input.file, (variable, attribute) => variable === "" && !removed.includes(attribute!))
    return withAdded(
      Object.fromEntries(Object.entries(input.attributes).filter(([name]) => !removed.includes(name))),
      add
    )
  }, input.file).pipe(Effect.flatMap((attributes) => output.setAttributes("/", attributes)))

/** Options of `copyVariables`. Keys are the input's names. */
export interface CopyVariablesOptions {
  /** `true` takes only the variables that have `timeDim`, `false` only the others. By default all. */
  readonly time?: boolean | undefined
  /** By default `"time"`. */
  readonly timeDim?: string | undefined
  readonly removeVar?: string | ReadonlyArray<string> | undefined
  readonly renameVar?: Readonly<Record<string, string>> | undefined
}

/** Options of `createVariables`. */
export interface CreateVariablesOptions extends CopyVariablesOptions, NewVariableOptions {
  readonly removeDim?: string | ReadonlyArray<string> | undefined
  readonly renameDim?: Readonly<Record<string, string>> | undefined
  /** Puts one or several dimensions of the output in the place of one. It applies after `renameDim`. */
  readonly replaceDim?: Readonly<Record<string, string | ReadonlyArray<string>>> | undefined
}

const chosenVariables = (input: NetcdfInput, options: CopyVariablesOptions): Array<string> => {
  const { renameVar = {}, time, timeDim = "time" } = options
  const removed = listOf(options.removeVar)
  const names = Object.keys(input.variables)
  const known = [...names, ...Object.keys(input.unsupported)]
  requireKnown([...removed, ...Object.keys(renameVar)], known, `the variables of ${input.file}`)
  if (time !== undefined && options.timeDim !== undefined) {
    requireKnown([timeDim], Object.keys(input.dimensions), `the dimensions of ${input.file}`)
  }
  requireSupported(
    input,
    input.file,
    (variable, attribute) =>
      variable !== "" && !removed.includes(variable) && !removed.includes(`${variable}:${attribute}`)
  )
  return names.filter((name) =>
    !removed.includes(name) && (time === undefined || time === input.variables[name].dimensions.includes(timeDim))
  )
}

/** Defines the variables of the input's root group in the output, with their attributes and without their values. */
export const createVariables: (
  input: NetcdfInput,
  output: NetcdfOutput,
  options?: CreateVariablesOptions
) => Effect.Effect<void, NetcdfError> = Effect
  .fnUntraced(function*(input, output, options = {}) {
    const { removeDim, renameDim = {}, renameVar, replaceDim = {} } = options
    const names = yield* checkedContent(() => {
      const [known, where] = [Object.keys(input.dimensions), `the dimensions of ${input.file}`]
      requireKnown([...listOf(removeDim), ...Object.keys(renameDim)], known, where)
      requireKnown(Object.keys(replaceDim), [...known, ...Object.values(renameDim)], where)
      return chosenVariables(input, options)
    })
    for (const name of names) {
      const definition = getVariableDefinition(input, name)
      const { attributes: { _FillValue, ...attributes }, dimensions } = input.variables[name]
      const axes = dimensions.flatMap((dimension, axis) => {
        if (listOf(removeDim).includes(dimension)) return []
        const renamed = own(renameDim, dimension) ?? dimension
        const replaced = own(replaceDim, renamed) ?? own(replaceDim, dimension)
        return replaced === undefined
          ? { name: renamed, chunk: definition.chunkSizes?.[axis] ?? 1 }
          : listOf(replaced).map((name) => ({ name, chunk: own(output.dimensions, name)?.size || 1 }))
      })
      const created = yield* createNewVariable(
        {
          ...definition,
          name: own(renameVar, name) ?? name,
          dimensions: axes.map((axis) => axis.name),
          chunkSizes: definition.chunkSizes && axes.length > 0 ? axes.map(({ chunk }) => chunk) : undefined
        },
        output,
        options
      )
      yield* output.setAttributes(created.name, attributes)
    }
  })

/** Copies the values of the variables of the input's root group into variables that the output has. */
export const copyVariables: (
  input: NetcdfInput,
  output: NetcdfOutput,
  options?: CopyVariablesOptions
) => Effect.Effect<void, NetcdfError> = Effect
  .fnUntraced(function*(input, output, options = {}) {
    for (const name of yield* checkedContent(() => chosenVariables(input, options))) {
      yield* transfer(input, name, output, own(options.renameVar, name) ?? name, scaleAlike)
    }
  })
