import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { type FileError, fileError, InvalidInput } from "../../core/errors/errors.ts"
import { entryExists, removeEntry } from "../../core/files/entries.ts"
import { companionOf } from "../../core/files/paths.ts"
import { stampFileOf } from "./stamp.ts"

// A file that is in a run's way is renamed, never copied: a rename is atomic, so the backup is whole whenever the
// process dies, and the file comes back with its links, owner and times.

export const backupOf = (file: string): string => companionOf(file, "backup")

/** Moves the file out of the way. The result says whether there was one. */
export const setAside = Effect.fnUntraced(
  function*(fs: FileSystem, file: string): Effect.fn.Return<boolean, FileError | InvalidInput> {
    if (!(yield* entryExists(fs, file))) return false
    const type = Option.getOrUndefined(yield* Effect.option(fs.stat(file)))?.type ?? "File"
    if (type !== "File" && type !== "Directory") {
      return yield* new InvalidInput({ message: `${file} is a ${type}, but a run's files must be ordinary files.` })
    }
    yield* Effect.mapError(fs.rename(file, backupOf(file)), fileError("set aside", file))
    return true
  }
)

/** The stamp goes last, so that a kill leaves no file of ours without it. */
export const putBack = (fs: FileSystem, file: string): Effect.Effect<void, FileError> => {
  const rename = fs.rename(backupOf(file), file)
  // A rename cannot replace a folder.
  const replaceFolder = Effect.whenEffect(
    Effect.andThen(removeEntry(fs, file), rename),
    entryExists(fs, backupOf(file))
  )
  return Effect.orElse(rename, () => replaceFolder).pipe(
    Effect.andThen(removeEntry(fs, stampFileOf(file))),
    Effect.mapError((error) => error._tag === "FileError" ? error : fileError("restore", file)(error))
  )
}

export const dropBackup = (fs: FileSystem, file: string): Effect.Effect<void, FileError> =>
  Effect.andThen(removeEntry(fs, backupOf(file)), removeEntry(fs, stampFileOf(file)))

/** Clears a run's file away without discarding it, since it may be the user's work. */
export const keepFound = Effect.fnUntraced(
  function*(fs: FileSystem, file: string, why: string): Effect.fn.Return<void, FileError> {
    let number = 1
    while (yield* entryExists(fs, companionOf(file, `found-${number}`))) number++
    const kept = companionOf(file, `found-${number}`)
    yield* Effect.mapError(fs.rename(file, kept), fileError("set aside", file))
    yield* Effect.logWarning(`${file} ${why}. It has been renamed to ${kept}, to put things back as they were.`)
  }
)
