import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import type { BatchExportOptions } from "../../core/batchColumns.ts"
import { catching } from "../../core/errors/attempt.ts"
import {
  type FileError,
  fileError,
  InvalidInput,
  LengthMismatch,
  refuse,
  type UnreadableContent
} from "../../core/errors/errors.ts"
import { openFile, readAt, stagedFile, writeAt } from "../../core/files/handles.ts"
import { shortcutsOf } from "../../core/hooks/shortcuts.ts"
import { batchArrays } from "../array/batch.ts"
import { isFloat, isTime } from "../array/dtype.ts"
import { NdArray } from "../array/NdArray.ts"
import { writeArrays } from "./archive.ts"
import { type ArrayInput, encode, encodeAll, type NamedArrays, writeNpy } from "./encode.ts"
import { inTurn } from "./inTurn.ts"
import { runOnFile, type Steps } from "./steps.ts"

type Saving<E = never> = Effect.Effect<void, FileError | InvalidInput | E, FileSystem>
type Writer = (oldSize: number) => Steps<void>

const fill = Effect.fnUntraced(function*(file: string, temporary: string, writer: Writer, isUpdate: boolean) {
  const old = isUpdate
    ? yield* Effect.catchIf(openFile(file), ({ reason }) => reason === "NotFound", () => Effect.succeed(undefined))
    : undefined
  const failed = fileError("write", file)
  const { handle } = yield* Effect.mapError(openFile(temporary, "r+"), ({ cause }) => failed(cause))
  const { reserve } = shortcutsOf(yield* FileSystem)
  yield* runOnFile(file, {
    read: old && ((position, bytes) => readAt(old.handle, file, position, bytes)),
    write: (position, bytes) => {
      reserve(temporary, position, bytes.length)
      return writeAt(handle, file, position, bytes)
    }
  }, writer(old?.size ?? 0))
  // The old arrays exist nowhere else, so they must be on the disk before the rename drops the old file.
  if (old !== undefined) yield* Effect.mapError(handle.sync, failed)
}, Effect.scoped)

/** `prepare` checks the arrays before any file is touched. */
const write = (
  path: string,
  extension: string,
  isUpdate: boolean,
  prepare: () => Writer
): Saving<UnreadableContent> => {
  const file = path.endsWith(extension) ? path : path + extension
  const replace = (writer: Writer): Saving<UnreadableContent> =>
    Effect.scoped(Effect.flatMap(
      stagedFile(file),
      ({ commit, temporary }) => Effect.zipRight(fill(file, temporary, writer, isUpdate), commit)
    ))
  return Effect.flatMap(catching(InvalidInput)(prepare), (writer) => inTurn(file, replace(writer)))
}

const writeNpz = (file: string, arrays: NamedArrays, compressed: boolean, update: boolean): Saving<UnreadableContent> =>
  write(file, ".npz", update, () => {
    const encoded = encodeAll(arrays)
    return (oldSize) => writeArrays(encoded, compressed, oldSize)
  })

/** Only an update reads. */
const readingNothing = (saving: Saving<UnreadableContent>): Saving =>
  Effect.catchTag(saving, "UnreadableContent", Effect.die)

/** Writes an npy file, adding ".npy" to a name without it. The file has its old or new content whatever happens. */
export const save = (file: string, array: ArrayInput): Saving =>
  readingNothing(write(file, ".npy", false, () => {
    const encoded = encode(array)
    return () => writeNpy(encoded)
  }))

/** Writes an npz file, adding ".npz" to a name without it. The file has its old or new content whatever happens. */
export const savez = (file: string, arrays: NamedArrays): Saving => readingNothing(writeNpz(file, arrays, false, false))

/** `savez` with deflate. */
export const savezCompressed = (file: string, arrays: NamedArrays): Saving =>
  readingNothing(writeNpz(file, arrays, true, false))

/**
 * `savez` that keeps the file's other entries, byte for byte. Updates of one file from one process take turns. A
 * missing or empty file is made.
 */
export const updatez = (file: string, arrays: NamedArrays): Saving<UnreadableContent> =>
  writeNpz(file, arrays, false, true)

/** `updatez` with deflate for the given arrays. */
export const updatezCompressed = (file: string, arrays: NamedArrays): Saving<UnreadableContent> =>
  writeNpz(file, arrays, true, true)

const withMasks = (batch: ReturnType<typeof batchArrays>): Map<string, NdArray> => {
  const arrays = new Map(batch.map(({ array, name }) => [name, array]))
  for (const { array, name } of batch) {
    if (array.missing === undefined || isFloat(array.dtype) || isTime(array.dtype)) continue
    if (arrays.has(`${name}.missing`)) refuse(`"${name}.missing" is needed to mark the gaps of ${name}. Rename it.`)
    arrays.set(name, new NdArray({ ...array, missing: undefined })).set(`${name}.missing`, array.isMissing())
  }
  return arrays
}

/**
 * Saves a batch with `savezCompressed`: `run`, each parameter, `value` or each field of the results, and `error`. The
 * first axis is the run. Gaps are NaN or NaT; those of bigints, booleans and text are marked in `<name>.missing`.
 */
export const writeBatchNpz = (
  file: string,
  xs: ReadonlyArray<ArrayLike<number>>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): Saving<LengthMismatch> =>
  Effect.flatMap(
    catching(InvalidInput, LengthMismatch)(() => withMasks(batchArrays(xs, results, options))),
    (arrays) => savezCompressed(file, arrays)
  )
