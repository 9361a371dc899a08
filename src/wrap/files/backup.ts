import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import { type FileError, fileError, InvalidInput } from "../../core/errors/errors.ts"
import { entryExists, exists, removeEntry } from "../../core/files/entries.ts"
import { companionOf } from "../../core/files/paths.ts"

// A file that is in a run's way is renamed, never copied: a rename is atomic, so the backup is whole whenever the
// process dies, and the file comes back with its links, owner and times.

export const backupOf = (file: string): string => companionOf(file, "backup")
const stampOf = (file: string): string => companionOf(file, "stamp")

const HASHED_BYTES = 1 << 20

const fingerprint = (fs: FileSystem, file: string): Effect.Effect<string, FileError> =>
  Effect.mapError(
    Effect.gen(function*() {
      const { mtime, size, type } = yield* fs.stat(file)
      if (type !== "File" || size > HASHED_BYTES) return `${size} ${Option.getOrUndefined(mtime)?.getTime()}\n`
      const bytes = yield* fs.readFile(file)
      let hash = 0x811c9dc5
      for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193)
      return `${size} ${hash >>> 0}\n`
    }),
    fileError("read", file)
  )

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

/** Notes what a run wrote over a template, so that `recover` can tell it from a later edit by the user. */
export const stamp = (fs: FileSystem, file: string): Effect.Effect<void, FileError> =>
  Effect.whenEffect(
    Effect.flatMap(
      fingerprint(fs, file),
      (print) => Effect.mapError(fs.writeFileString(stampOf(file), print), fileError("write", stampOf(file)))
    ),
    exists(fs, file)
  )

export const putBack = (fs: FileSystem, file: string): Effect.Effect<void, FileError> => {
  const rename = fs.rename(backupOf(file), file)
  // A rename cannot replace a folder.
  const replaceFolder = Effect.whenEffect(
    Effect.andThen(removeEntry(fs, file), rename),
    entryExists(fs, backupOf(file))
  )
  return removeEntry(fs, stampOf(file)).pipe(
    Effect.andThen(Effect.orElse(rename, () => replaceFolder)),
    Effect.mapError((error) => error._tag === "FileError" ? error : fileError("restore", file)(error))
  )
}

export const dropBackup = (fs: FileSystem, file: string): Effect.Effect<void, FileError> =>
  Effect.andThen(removeEntry(fs, backupOf(file)), removeEntry(fs, stampOf(file)))

const wasEdited = (fs: FileSystem, file: string): Effect.Effect<boolean, FileError> =>
  Effect.gen(function*() {
    const stamped = yield* Effect.orElseSucceed(fs.readFileString(stampOf(file)), () => "")
    if (!stamped.endsWith("\n") || !(yield* exists(fs, file))) return false
    const now = yield* fingerprint(fs, file)
    return now !== stamped && now !== (yield* fingerprint(fs, backupOf(file)))
  })

/** Undoes what a killed run left of this file. The caller holds the file's lock. */
export const recover = (fs: FileSystem, file: string): Effect.Effect<void, FileError | InvalidInput> =>
  Effect.gen(function*() {
    if (!(yield* entryExists(fs, backupOf(file)))) return
    if (yield* wasEdited(fs, file)) {
      return yield* new InvalidInput({
        message: `${file} was changed after a run on it was killed. Its content from before that run is in `
          + `${backupOf(file)}. Delete the one that you do not want, and run again.`
      })
    }
    yield* putBack(fs, file)
    yield* Effect.logDebug(`Recovered ${file} from a run that was killed`)
  })
