// Passes on each file that the runs of a journal announce, once.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { DecisiveFile, Declaration, FileListener } from "../../../core/model/decisiveFiles.ts"
import { RUN_FOLDER_PREFIX } from "../../../wrap/isolate/runFolder.ts"

/** A plain function may make a new wrapper, in a new folder, for each run. */
const MOST_FILES = 2000

/** Not `Effect.cached`, which would pass the interruption of the first caller on to all later ones. */
const runOnce = (work: Effect.Effect<void>): Effect.Effect<void> => {
  let isDone = false
  const unlessDone = Effect.suspend(() => isDone ? Effect.void : Effect.map(work, () => void (isDone = true)))
  return Effect.unsafeMakeSemaphore(1).withPermits(1)(unlessDone)
}

/** Every run that announces a file waits until `admit` is done with it. */
export const makeListener = (
  fs: FileSystem,
  journal: string,
  admit: (file: DecisiveFile) => Effect.Effect<void>
): FileListener => {
  const heard = new WeakSet<Declaration>()
  const admissions = new Map<string, Effect.Effect<void>>()
  const warnOfLimit = runOnce(
    Effect.logWarning(`The runs of the journal ${journal} have named ${MOST_FILES} files. It watches no further ones.`)
  )

  const admitOnce = (file: DecisiveFile): Effect.Effect<void> => {
    // What lies in a run's folder is a copy of an entry of `isolate`, which is watched itself.
    if (file.path.includes(RUN_FOLDER_PREFIX)) return Effect.void
    if (!admissions.has(file.path) && admissions.size < MOST_FILES) admissions.set(file.path, runOnce(admit(file)))
    return admissions.get(file.path) ?? warnOfLimit
  }

  return (declaration) =>
    heard.has(declaration) ? Effect.void : Effect.provideService(declaration, FileSystem, fs).pipe(
      Effect.flatMap(Effect.forEach(admitOnce)),
      Effect.map(() => void heard.add(declaration))
    )
}
