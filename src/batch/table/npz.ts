import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import { catching } from "../../core/errors/attempt.ts"
import { type FileError, InvalidInput, LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { isFloat, isTime } from "../../data/array/dtype.ts"
import { NdArray } from "../../data/array/NdArray.ts"
import { saveArchive, withExtension } from "../../data/npz/save.ts"
import type { BatchRow } from "../rows.ts"
import { toArrays } from "./arrays.ts"
import { type BatchExportOptions, makeRunTable } from "./RunTable.ts"

/** Only floats and times have a value that marks a gap, so the gaps of the rest get an array of their own. */
const withMasks = (columns: ReadonlyMap<string, NdArray>): Map<string, NdArray> => {
  const arrays = new Map(columns)
  for (const [name, array] of columns) {
    if (array.missing === undefined || isFloat(array.dtype) || isTime(array.dtype)) continue
    if (arrays.has(`${name}.missing`)) refuse(`"${name}.missing" is needed to mark the gaps of ${name}. Rename it.`)
    arrays.set(name, new NdArray({ ...array, missing: undefined }))
    arrays.set(`${name}.missing`, array.isMissing())
  }
  return arrays
}

/** `writeBatchNpz` to a file of exactly this name. */
export const writeBatchArchive: typeof writeBatchNpz = (file, xs, results, options = {}) =>
  Effect.flatMap(
    catching(InvalidInput, LengthMismatch)(() => withMasks(toArrays(makeRunTable(xs, results, options)))),
    (arrays) => saveArchive(file, arrays, { compressed: true })
  )

/**
 * Saves a batch as `savezCompressed` does: `run`, each parameter, `value` or each field of the results, and `error`.
 * The first axis is the run. Gaps are NaN or NaT; those of bigints, booleans and text are marked in `<name>.missing`.
 */
export const writeBatchNpz = (
  file: string,
  xs: ReadonlyArray<BatchRow>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): Effect.Effect<void, FileError | InvalidInput | LengthMismatch, FileSystem> =>
  writeBatchArchive(withExtension(file, ".npz"), xs, results, options)
