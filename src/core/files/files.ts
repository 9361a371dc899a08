import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError } from "../errors/errors.ts"
import { followLinks, unlessMissing } from "./entries.ts"
import { baseName, companionOf, folderOf, resolveIn, withSlashes } from "./paths.ts"

/** The content of a file, in one `FileSystem` call. */
export const readBytes = (file: string): Effect.Effect<Uint8Array, FileError, FileSystem> =>
  Effect.flatMap(FileSystem, (fs) => Effect.mapError(fs.readFile(file), fileError("read", file)))

/** Writes a file in one `FileSystem` call. For content that can be made again; otherwise see `replaceFile`. */
export const writeBytes = (file: string, bytes: Uint8Array): Effect.Effect<void, FileError, FileSystem> =>
  Effect.flatMap(FileSystem, (fs) => Effect.mapError(fs.writeFile(file, bytes), fileError("write", file)))

/** The new content of a file. */
export interface Replacement {
  readonly file: string
  readonly bytes: Uint8Array
  /** The file whose permissions it gets, if not its own. */
  readonly modeFrom?: string | undefined
}

/** The steps of replacing a file. */
export interface Staging {
  readonly temporary: string
  readonly write: (bytes: Uint8Array) => Effect.Effect<void, FileError>
  readonly commit: Effect.Effect<void, FileError>
  readonly discard: Effect.Effect<void>
}

const OWNER_READS_AND_WRITES = 0o600
const TEMPORARY = "new-"

/** Chooses the temporary file and its permissions, and writes nothing yet. */
export const stagingOf = (fs: FileSystem, file: string, modeFrom?: string): Effect.Effect<Staging, FileError> =>
  Effect.gen(function*() {
    const existing = yield* unlessMissing(fs.realPath(file))
    const target = existing ?? (yield* followLinks(fs, withSlashes(fs, file)))
    const model = modeFrom ?? existing
    const mode = model === undefined ? undefined : (yield* fs.stat(model)).mode & 0o7777
    const temporary = companionOf(target, `${TEMPORARY}${Math.random().toString(36).slice(2, 10)}`)
    // The temporary file of a read-only target has to be writable until it is complete.
    const options = mode === undefined ? undefined : { mode: mode | OWNER_READS_AND_WRITES }
    // The umask may have taken bits away. File systems without permissions refuse chmod, and lose nothing by it.
    const setMode = mode === undefined ? Effect.void : Effect.ignore(fs.chmod(temporary, mode))
    return {
      temporary,
      write: (bytes: Uint8Array) => Effect.mapError(fs.writeFile(temporary, bytes, options), fileError("write", file)),
      commit: Effect.zipRight(setMode, Effect.mapError(fs.rename(temporary, target), fileError("replace", file))),
      discard: Effect.ignore(fs.remove(temporary))
    }
  }).pipe(Effect.mapError(fileError("write", file)))

/** Removes the temporary files that killed processes have left of `file`. Nobody may be replacing it now. */
export const removeStaged = (fs: FileSystem, file: string): Effect.Effect<void> =>
  Effect.ignore(Effect.gen(function*() {
    const [folder, start] = [folderOf(file), baseName(companionOf(file, TEMPORARY))]
    for (const name of yield* fs.readDirectory(folder)) {
      if (name.startsWith(start)) yield* fs.remove(resolveIn(folder, name))
    }
  }))

/**
 * Replaces or creates files through temporary files and renames, keeping permissions and writing through symbolic
 * links. All are written before the first is renamed, so a full disk changes none.
 */
export const replaceFiles = (replacements: ReadonlyArray<Replacement>): Effect.Effect<void, FileError, FileSystem> =>
  Effect.uninterruptible(Effect.flatMap(FileSystem, (fs) => {
    const staged: Array<Staging> = []
    const stage = ({ bytes, file, modeFrom }: Replacement): Effect.Effect<void, FileError> =>
      Effect.flatMap(stagingOf(fs, file, modeFrom), (staging) => {
        staged.push(staging)
        return staging.write(bytes)
      })
    return Effect.forEach(replacements, stage, { discard: true }).pipe(
      Effect.flatMap(() => Effect.forEach(staged, ({ commit }) => commit, { discard: true })),
      Effect.onError(() => Effect.forEach(staged, ({ discard }) => discard))
    )
  }))

/** `replaceFiles` for one file: it has its old content or its new content, never a part. */
export const replaceFile = (file: string, bytes: Uint8Array): Effect.Effect<void, FileError, FileSystem> =>
  replaceFiles([{ file, bytes }])
