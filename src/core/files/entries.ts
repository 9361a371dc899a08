import type { PlatformError } from "@effect/platform/Error"
import type { File, FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { type FileError, fileError, messageOf, reasonOf } from "../errors/errors.ts"
import { shortcuts } from "../hooks/shortcuts.ts"
import { isWindows } from "../hooks/windows.ts"
import { baseName, folderOf, pathKey, resolveIn, withSlashes } from "./paths.ts"

/** When a file was last changed, in milliseconds since 1970, or `NaN` if the file system does not say. */
export const timeOf = ({ mtime }: File.Info): number => Option.getOrUndefined(mtime)?.getTime() ?? NaN

/** Gives nothing where the file is not there. */
export const unlessMissing = <A>(call: Effect.Effect<A, PlatformError>): Effect.Effect<A | undefined, PlatformError> =>
  Effect.catchIf(call, (error) => reasonOf(error) === "NotFound", () => Effect.succeed(undefined))

export const exists = (fs: FileSystem, path: string): Effect.Effect<boolean, FileError> =>
  Effect.mapError(fs.exists(path), fileError("look at", path))

/** Like `exists`, but a link to nothing counts too. */
export const entryExists = (fs: FileSystem, path: string): Effect.Effect<boolean, FileError> =>
  Effect.suspend(() =>
    shortcuts.of(fs).isAbsent(path)
      ? Effect.succeed(false)
      : Effect.flatMap(exists(fs, path), (found) => found ? Effect.succeed(true) : Effect.isSuccess(fs.readLink(path)))
  )

/** What lies at a path, if anything that can be reached. */
export const statIfThere = (fs: FileSystem, path: string): Effect.Effect<File.Info | undefined> =>
  Effect.suspend(() =>
    shortcuts.of(fs).isAbsent(path) ? Effect.succeed(undefined) : Effect.orElseSucceed(fs.stat(path), () => undefined)
  )

export const removeEntry = (fs: FileSystem, path: string): Effect.Effect<void, FileError> =>
  Effect.mapError(fs.remove(path, { force: true, recursive: true }), fileError("remove", path))

/** Makes a file with this text. `false` if there is one already. */
export const createIfAbsent = (fs: FileSystem, path: string, text: string): Effect.Effect<boolean, FileError> => {
  if (shortcuts.of(fs).create(path, text)) return Effect.succeed(true)
  return fs.writeFileString(path, text, { flag: "wx" }).pipe(
    Effect.as(true),
    Effect.catchAll((error) => {
      const reason = reasonOf(error)
      if (reason === "AlreadyExists") return Effect.succeed(false)
      const failure = Effect.fail(fileError("write", path)(error))
      return reason === "DiskFull" ? Effect.andThen(Effect.ignore(removeEntry(fs, path)), failure) : failure
    })
  )
}

/** Removes a file of the run's. For use in a finalizer only, as it may act at once. */
export const discard = (fs: FileSystem, path: string): Effect.Effect<void> =>
  shortcuts.of(fs).unlink(path) ? Effect.void : warnOnFailure(removeEntry(fs, path))

const resolveFolders = (fs: FileSystem, path: string): Effect.Effect<string, FileError> => {
  const folder = folderOf(path)
  const known = shortcuts.of(fs).realPath(folder)
  if (known !== undefined) return Effect.succeed(resolveIn(known, baseName(path)))
  return fs.realPath(folder).pipe(
    Effect.catchAll((error) =>
      reasonOf(error) === "NotFound" && folderOf(folder) !== folder
        ? resolveFolders(fs, folder)
        : Effect.fail(fileError("look at", folder)(error))
    ),
    Effect.map((real) => resolveIn(real, baseName(path)))
  )
}

/** Windows finds a file in any letter case, and would give it that case when it is put back. */
const spellAsOnDisk = (fs: FileSystem, path: string): Effect.Effect<string> =>
  Effect.match(fs.realPath(path), {
    onFailure: () => path,
    onSuccess: (real) => pathKey(real) === pathKey(path) ? resolveIn(folderOf(path), baseName(real)) : path
  })

/**
 * One spelling for all the paths to an entry, which need not exist, nor its folders. On Windows, the names that do not
 * exist keep their letter case: compare by `pathKey`.
 */
export const canonicalPath = (fs: FileSystem, path: string): Effect.Effect<string, FileError> =>
  isWindows(fs)
    ? Effect.flatMap(resolveFolders(fs, withSlashes(fs, path)), (resolved) => spellAsOnDisk(fs, resolved))
    : resolveFolders(fs, path)

/** As many as Linux follows. */
const MOST_LINKS = 40

/** Where a write to `path` makes the file that is not there yet: at the end of its links, if it is one. */
export const followLinks = (fs: FileSystem, path: string, linksLeft: number = MOST_LINKS): Effect.Effect<string> =>
  linksLeft === 0 ? Effect.succeed(path) : Effect.matchEffect(fs.readLink(path), {
    onFailure: () => Effect.succeed(path),
    onSuccess: (target) => followLinks(fs, resolveIn(folderOf(path), withSlashes(fs, target)), linksLeft - 1)
  })

/** A copy that can be written to, even when the original is read-only. */
export const copyWritable = (fs: FileSystem, from: string, to: string): Effect.Effect<void, FileError> =>
  fs.copyFile(from, to).pipe(
    Effect.andThen(fs.stat(to)),
    Effect.flatMap(({ mode }) => mode & 0o200 ? Effect.void : fs.chmod(to, mode & 0o7777 | 0o200)),
    Effect.mapError(fileError("copy", from))
  )

/** A clean-up that fails must not cost a finished run its result. */
export const warnOnFailure = <E>(cleanUp: Effect.Effect<void, E>): Effect.Effect<void> =>
  Effect.catchAll(cleanUp, (error) => Effect.logWarning(`Could not clean up. ${messageOf(error)}`))
