import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checked, checkedContent } from "../../core/errors/attempt.ts"
import { refuse } from "../../core/errors/errors.ts"
import type { OpenedFile } from "../../core/files/handles.ts"
import { changeInPlace } from "../../core/files/inPlace.ts"
import { type AppendOptions, planAppend } from "./appendPlan.ts"
import type { Values } from "./assignment.ts"
import { namingFile, type NetcdfError, requireKnown } from "./errors.ts"
import { detectCodec } from "./formats.ts"

const checkArguments = (values: unknown, options: AppendOptions): void => {
  requireKnown(Object.keys(options), ["dimension", "raw"], "the options of appendNetcdf")
  if (typeof (options.dimension ?? "") !== "string") refuse("The option dimension of appendNetcdf must be a name.")
  const prototype: unknown = typeof values === "object" && values !== null ? Object.getPrototypeOf(values) : undefined
  if (prototype !== Object.prototype && prototype !== null) {
    refuse("appendNetcdf takes values by the names of their variables, such as { time: [3], tas: [[280, 281]] }.")
  }
}

const appendTo = Effect.fnUntraced(
  function*(file: string, opened: OpenedFile, values: Readonly<Record<string, Values>>, options: AppendOptions) {
    const codec = yield* detectCodec(file, opened)
    const { extend, root } = yield* codec.openToExtend(file, opened)
    const { growth, length } = yield* checkedContent(() => planAppend(root, file, values, options), file)
    if (growth.length > 0) yield* Effect.mapError(extend(growth), namingFile(file))
    return length
  }
)

/**
 * Adds records to a file, along its unlimited dimension, and gives that dimension's new length. Each variable takes
 * one record or a list of them, packed and masked as by `write`. In those that are not given, the records are missing.
 *
 * The file is changed in place, so the cost does not grow with it. The earlier records survive any failure or kill,
 * and appends from several processes take turns.
 *
 * @example
 * appendNetcdf("forcing.nc", { time: [2, 3], tas: [[282, 280], [281.5, null]] })
 */
export const appendNetcdf: (
  file: string,
  values: Readonly<Record<string, Values>>,
  options?: AppendOptions
) => Effect.Effect<number, NetcdfError, FileSystem> = Effect.fnUntraced(function*(file, values, options = {}) {
  yield* checked(() => checkArguments(values, options))
  return yield* changeInPlace(file, (opened) => appendTo(file, opened, values, options))
})
