// A kill can end a write call between two pages of the system's cache. For a change within a page that is no matter.
// One that spans pages would be left torn, so it is noted beside the file while it is made, and the next append takes
// a torn one back.
//
// The note is JSON: { format, version, changes: [{ address, before, after }] }. An address counts from the start of the
// file, and the bytes are in base64.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Encoding from "effect/Encoding"
import { attempt } from "../../../../core/errors/attempt.ts"
import { type FileError, fileError, UnreadableContent } from "../../../../core/errors/errors.ts"
import { createIfAbsent, discard, removeEntry, statIfThere } from "../../../../core/files/entries.ts"
import { type OpenedFile, readAt, writeAt } from "../../../../core/files/handles.ts"
import { companionOf } from "../../../../core/files/paths.ts"
import { parsePlainJson } from "../../../../text/json.ts"
import type { Change, Safeguard } from "./Patcher.ts"

const FORMAT = "effect-partialwrap append"
const VERSION = 1
/** The smallest page of any system. */
const PAGE = 4096

interface Note {
  readonly format: string
  readonly version: number
  readonly changes: ReadonlyArray<{ readonly address: number; readonly before: string; readonly after: string }>
}

const spansPages = ({ address, after }: Change): boolean => address % PAGE + after.length > PAGE

const formatNote = (changes: ReadonlyArray<Change>): string => {
  const encoded = changes.map(({ address, after, before }) => (
    { address, before: Encoding.encodeBase64(before), after: Encoding.encodeBase64(after) }
  ))
  return JSON.stringify({ format: FORMAT, version: VERSION, changes: encoded } satisfies Note)
}

/** A note that is not whole tells of nothing: its writer was killed before it changed the file. */
const parseNote = (text: string): Note | undefined => {
  const note = Either.getOrUndefined(attempt(() => parsePlainJson(text), UnreadableContent)) as Note | undefined
  return note?.format === FORMAT ? note : undefined
}

const decode = (text: string): Uint8Array => Either.getOrElse(Encoding.decodeBase64(text), () => new Uint8Array(0))

/** Whether the bytes are of both sides of a change, and of nothing else. */
const isTorn = (found: Uint8Array, { after, before }: Change): boolean =>
  found.every((byte, at) => byte === before[at] || byte === after[at]) &&
  [before, after].every((side) => found.some((byte, at) => byte !== side[at]))

const takeBackTorn = Effect.fnUntraced(function*(file: string, { handle, size }: OpenedFile, note: Note) {
  if (note.version !== VERSION) {
    const reason = "A later version of effect-partialwrap was stopped while it appended. Append with that version."
    return yield* new UnreadableContent({ file, reason })
  }
  for (const { address, after, before } of note.changes) {
    const change = { address, before: decode(before), after: decode(after) }
    const found = new Uint8Array(change.before.length)
    if (address + found.length > size) continue
    yield* readAt(handle, file, address, found)
    if (isTorn(found, change)) yield* writeAt(handle, file, address, change.before)
  }
})

/** Mends what a killed append has torn, and gives the safeguard for this one. The caller holds the file's lock. */
export const guardAgainstTearing: (
  file: string,
  opened: OpenedFile
) => Effect.Effect<Safeguard, FileError | UnreadableContent, FileSystem> = Effect.fnUntraced(function*(file, opened) {
  const fs = yield* FileSystem
  const noteFile = companionOf(yield* Effect.mapError(fs.realPath(file), fileError("write", file)), "append")
  const mend = Effect.gen(function*() {
    if ((yield* statIfThere(fs, noteFile)) === undefined) return
    const note = parseNote(yield* Effect.mapError(fs.readFileString(noteFile), fileError("mend", file)))
    if (note !== undefined) yield* takeBackTorn(file, opened, note)
    yield* Effect.mapError(removeEntry(fs, noteFile), ({ cause }) => fileError("mend", file)(cause))
  })
  yield* mend
  return (changes, writing) => {
    const risky = changes.filter(spansPages)
    if (risky.length === 0) return writing
    return createIfAbsent(fs, noteFile, formatNote(risky)).pipe(
      Effect.mapError(({ cause }) => fileError("write", file)(cause)),
      Effect.zipRight(Effect.onError(writing, () => Effect.ignore(mend))),
      Effect.flatMap(() => discard(fs, noteFile))
    )
  }
})
