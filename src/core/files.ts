import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError, reasonOf } from "./errors.ts"
import { companionOf } from "./paths.ts"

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

interface Staged {
  readonly file: string
  readonly target: string
  readonly temporary: string
}

const stage = (
  fs: FileSystem,
  { bytes, file, modeFrom }: Replacement,
  staged: Array<Staged>
): Effect.Effect<void, FileError> =>
  Effect.gen(function*() {
    const existing = yield* Effect.catchIf(
      fs.realPath(file),
      (error) => reasonOf(error) === "NotFound",
      () => Effect.succeed(undefined)
    )
    const target = existing ?? file
    const model = modeFrom ?? existing
    const mode = model === undefined ? undefined : (yield* fs.stat(model)).mode & 0o7777
    const temporary = companionOf(target, `new-${Math.random().toString(36).slice(2, 10)}`)
    staged.push({ file, target, temporary })
    yield* fs.writeFile(temporary, bytes, mode === undefined ? undefined : { mode })
    // The umask may have taken bits away. File systems without permissions refuse chmod, and lose nothing by it.
    if (mode !== undefined) yield* Effect.ignore(fs.chmod(temporary, mode))
  }).pipe(Effect.mapError(fileError("write", file)))

/**
 * Replaces or creates files through temporary files and renames, keeping permissions and writing through symbolic
 * links. All are written before the first is renamed, so a full disk changes none.
 */
export const replaceFiles = (replacements: ReadonlyArray<Replacement>): Effect.Effect<void, FileError, FileSystem> =>
  Effect.uninterruptible(Effect.flatMap(FileSystem, (fs) => {
    const staged: Array<Staged> = []
    const commit = ({ file, target, temporary }: Staged): Effect.Effect<void, FileError> =>
      Effect.mapError(fs.rename(temporary, target), fileError("replace", file))
    return Effect.forEach(replacements, (replacement) => stage(fs, replacement, staged), { discard: true }).pipe(
      Effect.flatMap(() => Effect.forEach(staged, commit, { discard: true })),
      Effect.onError(() => Effect.forEach(staged, ({ temporary }) => Effect.ignore(fs.remove(temporary))))
    )
  }))

/** `replaceFiles` for one file: it has its old content or its new content, never a part. */
export const replaceFile = (file: string, bytes: Uint8Array): Effect.Effect<void, FileError, FileSystem> =>
  replaceFiles([{ file, bytes }])
