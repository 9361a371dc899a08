import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type * as Either from "effect/Either"
import { attempt } from "../../core/errors/attempt.ts"
import { type FileError, fileError, UnreadableContent } from "../../core/errors/errors.ts"
import type { JournalRun } from "./lines.ts"
import { type Scan, scanFile, Scanner } from "./Scanner.ts"

/** The content of a journal. */
export interface Journal {
  /** Absent, like `version`, while the file has no header yet. */
  readonly identity: string | undefined
  readonly version: number | undefined
  /** The names of the entries of `x`, if the model knew them. */
  readonly names?: ReadonlyArray<string>
  /** In the order in which they finished. A vector that failed may come again. */
  readonly runs: ReadonlyArray<JournalRun>
  /** Whether an incomplete last line was left out. */
  readonly torn: boolean
}

const journalOf = ({ header, torn }: Scan, runs: ReadonlyArray<JournalRun>): Journal => ({
  identity: header?.identity,
  version: header?.version,
  ...header?.names && { names: header.names },
  runs,
  torn
})

/** The runs in the text or bytes of a journal. */
export const parseJournal = (content: string | Uint8Array): Either.Either<Journal, UnreadableContent> =>
  attempt(() => {
    const runs: Array<JournalRun> = []
    const scanner = new Scanner((run) => runs.push(run))
    scanner.push(typeof content === "string" ? new TextEncoder().encode(content) : content)
    return journalOf(scanner.end(), runs)
  }, UnreadableContent)

/** The runs in a journal file. It takes no lock and changes nothing, so a batch may be writing meanwhile. */
export const readJournal = (file: string): Effect.Effect<Journal, FileError | UnreadableContent, FileSystem> =>
  Effect.scoped(Effect.gen(function*() {
    const handle = yield* Effect.mapError((yield* FileSystem).open(file), fileError("read", file))
    const runs: Array<JournalRun> = []
    return journalOf(yield* scanFile(handle, file, new Scanner((run) => runs.push(run))), runs)
  }))
