import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError } from "../../core/errors/errors.ts"
import { lockAgainstOtherProcesses } from "../../core/files/lockFile.ts"
import { onClose } from "../../core/files/onClose.ts"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import { JournalInUse } from "./errors.ts"

const machine = {}
const openJournals = new WeakMap<object, Set<string>>()

/** Keeps every other writer off `file`, whose real path is `path`, until the scope closes. */
export const becomeSoleWriter = (
  fs: FileSystem,
  file: string,
  path: string
): Effect.Effect<void, FileError | JournalInUse, Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.gen(function*() {
      const volume = privateIdentity(fs) ?? machine
      const open = openJournals.get(volume) ?? new Set()
      if (open.has(path)) return yield* new JournalInUse({ file, by: "this process" })
      openJournals.set(volume, open.add(path))
      yield* onClose(() => Effect.sync(() => open.delete(path)))
      if (volume === machine && !(yield* lockAgainstOtherProcesses(fs, path, "refuse", restore))) {
        return yield* new JournalInUse({ file, by: "another process" })
      }
    })
  )
