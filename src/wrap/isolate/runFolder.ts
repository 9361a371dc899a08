import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError, reasonOf } from "../../core/errors/errors.ts"
import { removeEntry, warnOnFailure } from "../../core/files/entries.ts"
import { isAbsolute, resolveIn } from "../../core/files/paths.ts"

export const RUN_FOLDER_PREFIX = "partialwrap-run-"

/** A new, empty folder under `root`, as an absolute path. */
export const makeRunFolder = (fs: FileSystem, root: string | undefined): Effect.Effect<string, FileError> => {
  const make = fs.makeTempDirectory({ prefix: RUN_FOLDER_PREFIX, ...root === undefined ? {} : { directory: root } })
  return Effect.matchEffect(make, {
    // TMPDIR may be relative.
    onSuccess: (folder) => isAbsolute(folder) ? Effect.succeed(folder) : fs.realPath(folder),
    onFailure: (error) =>
      root !== undefined && reasonOf(error) === "NotFound"
        ? Effect.zipRight(fs.makeDirectory(root, { recursive: true }), make)
        : Effect.fail(error)
  }).pipe(Effect.mapError(fileError("make a run folder in", root ?? "the temporary folder")))
}

const unlockFolders = (fs: FileSystem, path: string): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    // What a link leads to is the user's.
    if ((yield* Effect.isSuccess(fs.readLink(path))) || (yield* fs.stat(path)).type !== "Directory") return
    yield* fs.chmod(path, 0o700)
    for (const name of yield* fs.readDirectory(path)) yield* Effect.ignore(unlockFolders(fs, resolveIn(path, name)))
  })

/** Removes the folder, even if the model made parts of it read-only. */
export const removeRunFolder = (fs: FileSystem, folder: string): Effect.Effect<void> =>
  Effect.catchAll(
    removeEntry(fs, folder),
    () => warnOnFailure(Effect.zipRight(Effect.ignore(unlockFolders(fs, folder)), removeEntry(fs, folder)))
  )
