import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { catching } from "../../core/errors/attempt.ts"
import { type FileError, fileError, InvalidInput, type UnreadableContent } from "../../core/errors/errors.ts"
import { openFile, readAt, stagedFile, writeAt } from "../../core/files/handles.ts"
import { withFileLock } from "../../core/files/lock.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"
import { writeArrays } from "./archive.ts"
import { type ArrayInput, encode, encodeAll, type NamedArrays, writeNpy } from "./encode.ts"
import { runOnFile, type Steps } from "./steps.ts"

type Writer = (oldSize: number) => Steps<void>

const fill = Effect.fnUntraced(function*(file: string, temporary: string, writer: Writer, isUpdate: boolean) {
  const old = isUpdate
    ? yield* Effect.catchIf(openFile(file), ({ reason }) => reason === "NotFound", () => Effect.succeed(undefined))
    : undefined
  const failed = fileError("write", file)
  const { handle } = yield* Effect.mapError(openFile(temporary, "r+"), ({ cause }) => failed(cause))
  const { reserve } = shortcuts.of(yield* FileSystem)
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
const write: (
  file: string,
  isUpdate: boolean,
  prepare: () => Writer
) => Effect.Effect<void, FileError | InvalidInput | UnreadableContent, FileSystem> = Effect.fnUntraced(
  function*(file, isUpdate, prepare) {
    const writer = yield* catching(InvalidInput)(prepare)
    const stage = Effect.flatMap(
      stagedFile(file),
      ({ commit, temporary }) => Effect.as(fill(file, temporary, writer, isUpdate), commit)
    )
    yield* withFileLock(file, stage)
  }
)

/** As in numpy, an extension in capitals does not count. */
export const withExtension = (file: string, extension: ".npy" | ".npz"): string =>
  file.endsWith(extension) ? file : file + extension

const archiveWriter = (arrays: NamedArrays, compressed: boolean): Writer => {
  const encoded = encodeAll(arrays)
  return (oldSize) => writeArrays(encoded, compressed, oldSize)
}

/** Only an update reads. */
const readingNothing = (
  saving: Effect.Effect<void, FileError | InvalidInput | UnreadableContent, FileSystem>
): Effect.Effect<void, FileError | InvalidInput, FileSystem> => Effect.catchTag(saving, "UnreadableContent", Effect.die)

/** Writes an npz file of exactly this name. */
export const saveArchive = (
  file: string,
  arrays: NamedArrays,
  { compressed }: { compressed: boolean }
): Effect.Effect<void, FileError | InvalidInput, FileSystem> =>
  readingNothing(write(file, false, () => archiveWriter(arrays, compressed)))

/** Writes an npy file, adding ".npy" to a name without it. The file has its old or new content whatever happens. */
export const save = (file: string, array: ArrayInput): Effect.Effect<void, FileError | InvalidInput, FileSystem> =>
  readingNothing(write(withExtension(file, ".npy"), false, () => {
    const encoded = encode(array)
    return () => writeNpy(encoded)
  }))

/** Writes an npz file, adding ".npz" to a name without it. The file has its old or new content whatever happens. */
export const savez = (file: string, arrays: NamedArrays): Effect.Effect<void, FileError | InvalidInput, FileSystem> =>
  saveArchive(withExtension(file, ".npz"), arrays, { compressed: false })

/** `savez` with deflate. */
export const savezCompressed = (
  file: string,
  arrays: NamedArrays
): Effect.Effect<void, FileError | InvalidInput, FileSystem> =>
  saveArchive(withExtension(file, ".npz"), arrays, { compressed: true })

/**
 * `savez` that keeps the file's other entries, byte for byte. Updates of one file take turns, also across processes. A
 * missing or empty file is made.
 */
export const updatez = (
  file: string,
  arrays: NamedArrays
): Effect.Effect<void, FileError | InvalidInput | UnreadableContent, FileSystem> =>
  write(withExtension(file, ".npz"), true, () => archiveWriter(arrays, false))

/** `updatez` with deflate for the given arrays. */
export const updatezCompressed = (
  file: string,
  arrays: NamedArrays
): Effect.Effect<void, FileError | InvalidInput | UnreadableContent, FileSystem> =>
  write(withExtension(file, ".npz"), true, () => archiveWriter(arrays, true))
