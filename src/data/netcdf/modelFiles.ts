import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../../core/errors/attempt.ts"
import { LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { withPid } from "../../core/files/paths.ts"
import type { RunFileOptions } from "../../core/files/types.ts"
import { announceInputs, declareTemplates } from "../../core/model/decisiveFiles.ts"
import { identified } from "../../core/model/identity.ts"
import { inModelFolder } from "../../core/model/ModelFolder.ts"
import { makeNamedWriter } from "../../model-files/namedWriter.ts"
import type { HasNames } from "../../parameters/named.ts"
import type { ParameterNames } from "../../parameters/Parameter.ts"
import { listNames } from "../../parameters/Signature.ts"
import { sizeOf } from "../array/dtype.ts"
import { selectionOf, shapeOf } from "../array/indexing.ts"
import { NdArray } from "../array/NdArray.ts"
import type { Change } from "./changes.ts"
import { type NetcdfError, requireKnown } from "./errors.ts"
import { findVariable } from "./lookup.ts"
import { type NetcdfInput, openNetcdf, type ReadOptions, readVariable } from "./open.ts"
import { indicesOf, type Select } from "./slabs.ts"
import { planRounds, writeUpdated } from "./update.ts"

/** Where parameters go in a netCDF file. */
export interface NetcdfTarget {
  readonly name: string
  /** By default the whole variable. */
  readonly select?: Select | undefined
  /** Takes a parameter for each selected cell, in row-major order. By default one parameter serves all. */
  readonly each?: boolean | undefined
  /** `"scale"` multiplies the values that are there and `"add"` shifts them; missing ones stay. By default `"set"`. */
  readonly mode?: "set" | "scale" | "add" | undefined
}

/** Options of `netcdfWriter`. */
export interface NetcdfWriterOptions {
  /** The file to start from in every run, if not the parameter file itself. */
  readonly templateFile?: string | undefined
}

/** What `netcdfWriter` gives. */
export type NetcdfWriter = (
  file: string,
  x: ArrayLike<number>,
  run?: RunFileOptions
) => Effect.Effect<void, NetcdfError, FileSystem>

const isRelative = ({ mode = "set" }: NetcdfTarget): boolean => mode !== "set"

const changesOf = (input: NetcdfInput, targets: ReadonlyArray<NetcdfTarget>, x: ArrayLike<number>): Array<Change> => {
  const shapes = targets.map(({ each, name, select }) => {
    const { dimensions, shape } = findVariable(input, name, input.file)
    const labels = dimensions.map((dimension) => `dimension ${dimension} of ${name}`)
    const selected = shapeOf(selectionOf(indicesOf(select, dimensions, name), shape, labels))
    if (sizeOf(selected) === 0) refuse(`The selection of ${name} is empty, so its parameter would have no effect.`)
    return each ? selected : []
  })
  const expected = shapes.reduce((count, shape) => count + sizeOf(shape), 0)
  if (x.length !== expected) throw new LengthMismatch({ what: "x", against: "the targets", expected, actual: x.length })
  const numbers = Float64Array.from(x)
  const unusable = numbers.findIndex((value) => !Number.isFinite(value))
  if (unusable >= 0) refuse(`x[${unusable}] is ${x[unusable]}, but must be a finite number.`)
  let taken = 0
  return targets.map((target, at) => ({
    ...target,
    values: NdArray.from(numbers.subarray(taken, taken += sizeOf(shapes[at])), { shape: shapes[at] })
  }))
}

const writeChanged = Effect.fnUntraced(
  function*(from: string, to: string, targets: ReadonlyArray<NetcdfTarget>, x: ArrayLike<number>) {
    // The file is closed again before it may be replaced.
    const { format, rounds } = yield* Effect.scoped(Effect.gen(function*() {
      const input = yield* openNetcdf(from)
      const changes = yield* checkedContent(() => changesOf(input, targets, x), from)
      return { format: input.format, rounds: yield* planRounds(input, changes) }
    }))
    yield* writeUpdated(from, to, format, rounds)
  }
)

/**
 * A `parameterWriter` that sets variables or parts of them, in order, and keeps all else. A parameter, or a name
 * alone, sets the whole variable. With `pid` it reads `file` and writes `file.<pid>`. Throws `InvalidInput` or `UnknownName`.
 */
export function netcdfWriter<const Name extends string>(
  parameters: ParameterNames<Name>,
  options?: NetcdfWriterOptions
): NetcdfWriter & HasNames<Name>
/** `netcdfWriter` for parts of variables. It takes its values by position. */
export function netcdfWriter(targets: ReadonlyArray<string | NetcdfTarget>, options?: NetcdfWriterOptions): NetcdfWriter
export function netcdfWriter(
  given: ParameterNames | ReadonlyArray<string | NetcdfTarget>,
  options: NetcdfWriterOptions = {}
): NetcdfWriter {
  const targets: ReadonlyArray<string | NetcdfTarget> = listNames(given as ParameterNames)
  if (!Array.isArray(targets)) refuse('targets must be an array, such as ["lai", { name: "k", select: [0] }].')
  const all = targets.map((target): NetcdfTarget => typeof target === "string" ? { name: target } : target)
  for (const target of all) {
    requireKnown(Object.keys(target), ["name", "select", "each", "mode"], "the options of a target")
    requireKnown([target.mode ?? "set"], ["set", "scale", "add"], "the modes of a target")
    if (typeof target.name !== "string") refuse("Each target needs a name.")
  }
  const write = Effect.fnUntraced(function*(file: string, x: ArrayLike<number>, { pid }: RunFileOptions = {}) {
    const from = options.templateFile === undefined ? file : yield* inModelFolder(options.templateFile)
    if (from !== file) yield* announceInputs([from])
    const to = withPid(file, pid)
    if (from === to && all.some(isRelative)) {
      yield* checkedContent(
        () => refuse("Each run would build on the one before. Give netcdfWriter a templateFile."),
        file
      )
    }
    yield* writeChanged(from, to, all, x)
  })
  const writer = makeNamedWriter(given as ParameterNames, write, ["netcdfWriter", targets, options])
  return declareTemplates(writer, options.templateFile)
}

/** An `outputReader` that gives a variable, or a part of it, as one list. Missing values are NaN. */
export const netcdfReader = (
  name: string,
  options: Pick<ReadOptions, "select" | "raw"> = {}
): (file: string, run?: RunFileOptions) => Effect.Effect<Array<number>, NetcdfError, FileSystem> => {
  const read = (file: string, { pid }: RunFileOptions = {}): Effect.Effect<Array<number>, NetcdfError, FileSystem> =>
    Effect.flatMap(
      readVariable(withPid(file, pid), name, options),
      (array) => checkedContent(() => array.toNumbers(), `${name} in ${withPid(file, pid)}`)
    )
  return identified(read, ["netcdfReader", name, options])
}
