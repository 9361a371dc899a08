import type { File, FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError, InvalidInput } from "../../core/errors/errors.ts"
import { copyWritable, unlessMissing } from "../../core/files/entries.ts"
import { resolveIn } from "../../core/files/paths.ts"
import { MOST_LEVELS, tooDeep } from "./layout.ts"
import { RUN_FOLDER_PREFIX } from "./runFolder.ts"

export type Step<A = void> = Effect.Effect<A, FileError | InvalidInput>

/** The type of what `path` leads to, if anything. */
export const typeOf = (fs: FileSystem, path: string): Step<File.Type | undefined> =>
  Effect.mapBoth(unlessMissing(fs.stat(path)), {
    onFailure: fileError("look at", path),
    onSuccess: (info) => info?.type
  })

export const realPathOf = (fs: FileSystem, path: string): Step<string> =>
  Effect.mapError(fs.realPath(path), fileError("look at", path))

// These two finish once begun, or the system would go on writing into a folder that is being removed.

export const makeFolder = (fs: FileSystem, path: string): Step =>
  Effect.uninterruptible(Effect.mapError(fs.makeDirectory(path), fileError("make the folder", path)))

export const makeCopy = (fs: FileSystem, from: string, to: string): Step =>
  Effect.uninterruptible(copyWritable(fs, from, to))

const isOurs = (name: string): boolean =>
  name.startsWith(RUN_FOLDER_PREFIX) || name.startsWith(".") && name.includes(".partialwrap-")

/** The names in a folder, without run folders, locks and backups. */
export const usersEntries = (fs: FileSystem, folder: string): Step<Array<string>> =>
  Effect.mapBoth(fs.readDirectory(folder), {
    onFailure: fileError("list", folder),
    onSuccess: (names) => names.filter((name) => !isOurs(name))
  })

/**
 * Makes the folders that `from` leads to anew, and has `provideFile` fill them. Links to nothing, pipes, sockets and the
 * folder whose real path is `skipped` are left out. `above` has the real paths of the folders on the way to `from`.
 */
export const mirrorTree = (
  fs: FileSystem,
  provideFile: (fs: FileSystem, from: string, to: string) => Step,
  from: string,
  to: string,
  skipped: string | undefined,
  above: ReadonlyArray<string> = []
): Step =>
  Effect.gen(function*() {
    const type = yield* typeOf(fs, from)
    if (type === "File") return yield* provideFile(fs, from, to)
    if (type !== "Directory") return yield* Effect.logDebug(`Not copying ${from}, which is no file or folder`)
    const real = yield* realPathOf(fs, from)
    if (real === skipped && above.length > 0) return
    if (above.includes(real)) {
      return yield* new InvalidInput({
        message: `${from} leads back to ${real}, so its copy would never end. Remove that link, or use isolate.link.`
      })
    }
    if (above.length > MOST_LEVELS) return yield* tooDeep(from)
    yield* makeFolder(fs, to)
    const chain = [...above, real]
    for (const name of yield* usersEntries(fs, from)) {
      yield* mirrorTree(fs, provideFile, resolveIn(from, name), resolveIn(to, name), skipped, chain)
    }
  })

/** Copies what `from` leads to. `FileSystem.copy` would keep links, through which a model could change originals. */
export const copyTree = (
  fs: FileSystem,
  from: string,
  to: string,
  skipped: string | undefined,
  above?: ReadonlyArray<string>
): Step => mirrorTree(fs, makeCopy, from, to, skipped, above)
