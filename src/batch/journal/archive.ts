import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError } from "../../core/errors/errors.ts"
import { createIfAbsent } from "../../core/files/entries.ts"

/** The end of a path from the last dot of its name on, which may be nothing. */
const EXTENSION = /(?<![\\/])\.[^.\\/]*$|$/

/**
 * Renames `runs.jsonl` to the first free name of `runs.old-1.jsonl`, `runs.old-2.jsonl` and so on, and gives that name.
 * A rename is atomic, so after a kill the journal is whole under one of the two.
 */
export const archiveJournal = (fs: FileSystem, path: string): Effect.Effect<string, FileError> =>
  Effect.uninterruptible(Effect.gen(function*() {
    for (let number = 1;; number++) {
      const archive = path.replace(EXTENSION, `.old-${number}$&`)
      // A rename would replace whatever is there, so the name is taken first.
      if (!(yield* createIfAbsent(fs, archive, ""))) continue
      const renaming = Effect.mapError(fs.rename(path, archive), fileError("rename", path))
      yield* Effect.tapError(renaming, () => Effect.ignore(fs.remove(archive)))
      return archive
    }
  }))
