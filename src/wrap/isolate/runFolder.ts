import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Exit } from "effect/Exit"
import type { Scope } from "effect/Scope"
import { type FileError, fileError, reasonOf } from "../../core/errors/errors.ts"
import { removeEntry, warnOnFailure } from "../../core/files/entries.ts"
import { onClose } from "../../core/files/onClose.ts"
import { isAbsolute, resolveIn } from "../../core/files/paths.ts"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import { withRealTimers } from "../../core/hooks/wallClock.ts"
import { isWindows } from "../../core/hooks/windows.ts"
import { removeOrPostpone } from "../windows/removeFolder.ts"
import { makeOwnMark } from "./folderOwner.ts"

export const RUN_FOLDER_PREFIX = "partialwrap-run-"

/** A file that says that its folder stays, although the name bears its maker's mark. */
export const KEPT_MARKER = ".partialwrap-kept"

const HOUR_MILLIS = 3_600_000
/** Where its maker cannot be looked up, a folder is abandoned after so long without a sign of life. */
export const ABANDONED_MILLIS: number = 24 * HOUR_MILLIS

/** Where a run folder goes, and what becomes of it. */
interface FolderOptions {
  /** By default the system's temporary folder. */
  readonly root: string | undefined
  readonly prefix: string
  /** Asked when the scope closes. By default it is removed. */
  readonly isKept?: (exit: Exit<unknown, unknown>) => boolean
  /** It stays even if this process is killed. */
  readonly outlivesKill?: boolean
}

const makeFolder = (fs: FileSystem, root: string | undefined, prefix: string): Effect.Effect<string, FileError> => {
  const make = fs.makeTempDirectory({ prefix, ...root === undefined ? {} : { directory: root } })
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
  isWindows(fs) ? removeOrPostpone(fs, folder) : Effect.catchAll(
    removeEntry(fs, folder),
    () => warnOnFailure(Effect.zipRight(Effect.ignore(unlockFolders(fs, folder)), removeEntry(fs, folder)))
  )

const showLife = (fs: FileSystem, folder: string): Effect.Effect<void, never, Scope> =>
  withRealTimers((timers) => {
    const touch = (): unknown => Effect.runFork(Effect.ignore(fs.utimes(folder, new Date(), new Date())))
    const stop = timers.every(HOUR_MILLIS, touch)
    return onClose(() => Effect.sync(stop))
  })

const keepFolder = (fs: FileSystem, folder: string, isMarked: boolean): Effect.Effect<void> => {
  const marker = resolveIn(folder, KEPT_MARKER)
  const mark = isMarked ? Effect.mapError(fs.writeFileString(marker, ""), fileError("write", marker)) : Effect.void
  return Effect.zipRight(warnOnFailure(mark), Effect.logInfo(`Kept the run's folder: ${folder}`))
}

/** A new, empty folder for as long as the scope lasts, as an absolute path. After a kill, a later run sweeps it away. */
export const acquireRunFolder = Effect.fnUntraced(function*(
  fs: FileSystem,
  { isKept, outlivesKill, prefix, root }: FolderOptions
): Effect.fn.Return<string, FileError, Scope> {
  const isMarked = !outlivesKill && privateIdentity.of(fs) === undefined
  const folder = yield* makeFolder(fs, root, isMarked ? prefix + (yield* makeOwnMark(fs)) : prefix)
  yield* onClose((exit) => isKept?.(exit) ? keepFolder(fs, folder, isMarked) : removeRunFolder(fs, folder))
  if (isMarked) yield* showLife(fs, folder)
  return folder
}, Effect.uninterruptible)

/** Whether a folder that was made at the time `made` has been swept away while this process was suspended. */
export const wasSwept = (fs: FileSystem, folder: string, made: number): Effect.Effect<boolean> =>
  Effect.suspend(() =>
    Date.now() - made < ABANDONED_MILLIS / 2
      ? Effect.succeed(false)
      : Effect.negate(Effect.orElseSucceed(fs.exists(folder), () => true))
  )
