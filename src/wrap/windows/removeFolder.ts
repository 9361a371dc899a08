// Windows removes no hard link while the file is open under any of its names, as a linked input is in the other runs.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { FileError } from "../../core/errors/errors.ts"
import { removeEntry, warnOnFailure } from "../../core/files/entries.ts"

/** Run folders of which only such links are left, oldest first. */
const postponed = new Set<string>()

const isAboutHardLink = (fs: FileSystem, { cause }: FileError): Effect.Effect<boolean> =>
  cause._tag !== "SystemError" ? Effect.succeed(false) : Effect.match(fs.stat(String(cause.pathOrDescriptor)), {
    onFailure: () => false,
    onSuccess: ({ nlink, type }) => type === "File" && Option.exists(nlink, (count) => count > 1)
  })

const removePostponed = Effect.fnUntraced(function*(fs: FileSystem): Effect.fn.Return<void> {
  for (const folder of postponed) {
    // The later ones link the same files.
    if (yield* Effect.isFailure(removeEntry(fs, folder))) return
    postponed.delete(folder)
  }
})

/** Removes a run's folder, or leaves its hard links to a later run, so that no run waits for another. */
export const removeOrPostpone = Effect.fnUntraced(function*(fs: FileSystem, folder: string): Effect.fn.Return<void> {
  const removal = yield* Effect.either(removeEntry(fs, folder))
  if (removal._tag === "Left" && (yield* isAboutHardLink(fs, removal.left))) postponed.add(folder)
  else yield* warnOnFailure(removal)
  yield* removePostponed(fs)
})
