import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import { baseName } from "../../core/files/paths.ts"
import type { Values, WriteOptions } from "./assignment.ts"
import { defaultFillValues } from "./codec.ts"
import type { NetcdfOutput } from "./create.ts"
import type { AttributeValue } from "./Draft.ts"
import { type NetcdfError, requireKnown } from "./errors.ts"
import { findVariable, pathOf } from "./lookup.ts"
import { cellsOf } from "./markers.ts"
import type { Group, NetcdfType, Variable } from "./schema.ts"

/** A variable in the words of Python's netCDF4. */
export interface VariableDefinition {
  readonly name: string
  readonly dtype: NetcdfType
  readonly dimensions?: ReadonlyArray<string> | undefined
  readonly fillValue?: AttributeValue | undefined
  readonly chunkSizes?: ReadonlyArray<number> | undefined
  readonly zlib?: boolean | undefined
  /** The zlib level. By default 4. */
  readonly complevel?: number | undefined
  readonly shuffle?: boolean | undefined
  readonly fletcher32?: boolean | undefined
  readonly contiguous?: boolean | undefined
  readonly endian?: "native" | "little" | "big" | undefined
  /** Floats are rounded to a power of 2 that keeps this many decimals, so that they compress better. */
  readonly leastSignificantDigit?: number | undefined
  /** Accepted and without effect: it does not change the file. */
  readonly chunkCache?: number | undefined
}

/** Options of `createNewVariable` and `createVariables`. */
export interface NewVariableOptions {
  /** Compresses with zlib, whatever the definition says. */
  readonly izip?: boolean | undefined
  /** The `_FillValue` of a variable that has none: `true` for the type's default, or a number. */
  readonly fill?: boolean | number | bigint | undefined
  /** `false` leaves the chunk sizes out. */
  readonly chunkSizes?: boolean | undefined
}

const DEFAULT_LEVEL = 4

/** netCDF's default `_FillValue` of a type. Throws `UnknownName`. */
export const getFillValueForDtype = <T extends NetcdfType>(dtype: T): typeof defaultFillValues[T] => {
  requireKnown([dtype], Object.keys(defaultFillValues), "the types of netCDF")
  return defaultFillValues[dtype]
}

/** `_FillValue`, or else the first `missing_value` if the type holds it. */
export const fillValueOf = (variable: Variable): AttributeValue | undefined => {
  const { attributes, dtype } = variable
  if (dtype === "char" || dtype === "string") return attributes._FillValue
  return cellsOf(variable, "_FillValue")[0] ?? cellsOf(variable, "missing_value")[0]
}

/** The `_FillValue` that the option `fill` gives. A number is for numeric variables only. */
export const fillFor = (dtype: NetcdfType, fill: NewVariableOptions["fill"]): AttributeValue | undefined =>
  fill === undefined || fill === false || dtype === "char" || dtype === "string"
    ? undefined
    : fill === true
    ? defaultFillValues[dtype]
    : fill

/** Describes a variable of a file or group for `createNewVariable`. Throws `UnknownName` or `UnreadableContent`. */
export const getVariableDefinition = (file: Group & { readonly file?: string }, name: string): VariableDefinition => {
  const variable = findVariable(file, name, file.file ?? "the group")
  const { bigEndian, chunks, deflate, fletcher32, shuffle } = variable.storage
  return {
    name: pathOf(name).join("/"),
    dtype: variable.dtype,
    dimensions: variable.dimensions,
    fillValue: fillValueOf(variable),
    chunkSizes: chunks,
    zlib: deflate !== undefined,
    ...deflate === undefined ? {} : { complevel: deflate },
    ...shuffle ? { shuffle } : {},
    ...fletcher32 ? { fletcher32 } : {},
    ...bigEndian ? { endian: "big" } : {}
  }
}

/** A variable of a file in the making. */
export interface NewVariable {
  readonly name: string
  readonly write: (values: Values, options?: WriteOptions) => Effect.Effect<void, NetcdfError>
}

/** Defines a variable. Entries that a `VariableDefinition` does not have become its attributes. */
export const createNewVariable = <Definition extends VariableDefinition>(
  definition: Definition,
  output: NetcdfOutput,
  options: NewVariableOptions = {}
): Effect.Effect<NewVariable, NetcdfError> => {
  const {
    chunkCache: _,
    chunkSizes,
    complevel,
    contiguous,
    dimensions,
    dtype,
    endian = "native",
    fillValue,
    fletcher32,
    leastSignificantDigit,
    name,
    shuffle,
    zlib,
    ...attributes
  } = definition
  const deflate = options.izip ? complevel || DEFAULT_LEVEL : zlib ? complevel ?? DEFAULT_LEVEL : undefined
  const chunks = options.chunkSizes === false ? undefined : chunkSizes
  const check = (): void => {
    if (typeof name !== "string" || dtype === undefined) refuse("A variable's definition needs a name and a dtype.")
    requireKnown([endian], ["native", "little", "big"], "the values of endian")
    if (contiguous && (chunks || deflate || fletcher32)) {
      refuse(`"${name}" cannot be contiguous with chunks or filters.`)
    }
    for (const [python, ours] of pythonSpellings) if (python in attributes) refuse(`Write ${ours} for ${python}.`)
  }
  return checkedContent(check, output.file).pipe(
    Effect.flatMap(() =>
      output.defineVariable(name, {
        dtype,
        dimensions,
        attributes: {
          _FillValue: fillValue ?? fillFor(dtype, options.fill),
          least_significant_digit: leastSignificantDigit,
          ...attributes
        },
        storage: { chunks, deflate, shuffle, fletcher32, bigEndian: endian === "big" }
      })
    ),
    Effect.as<NewVariable>({ name, write: (values, where) => output.write(name, values, where) })
  )
}

/** These would become attributes, and not do what was meant. */
const pythonSpellings = [["fill_value", "fillValue"], ["chunksizes", "chunkSizes"], ["chunk_cache", "chunkCache"]]

/** Puts `ext` before the suffix: `in.nc` and `-new` give `in-new.nc`. A name without a suffix gets it at the end. */
export const setOutputFilename = (file: string, ext: string): string => {
  const name = baseName(file)
  const dot = name.lastIndexOf(".")
  const at = dot > 0 ? file.length - name.length + dot : file.length
  return file.slice(0, at) + ext + file.slice(at)
}
