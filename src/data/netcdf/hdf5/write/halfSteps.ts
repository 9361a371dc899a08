// A kill can come between two write calls, and can even end one between two pages of the system's cache. For a step
// whose changes lie in one page that is no matter. The others are noted beside the file while they are made, and the
// next append completes one that it finds half made.
//
// The note is JSON: { format, version, steps: [[{ address, before, after }]] }. An address counts from the start of the
// file, and the bytes are in base64.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import * as Encoding from "effect/Encoding"
import { attempt } from "../../../../core/errors/attempt.ts"
import { type FileError, fileError, UnreadableContent } from "../../../../core/errors/errors.ts"
import { createIfAbsent, discard, statIfThere } from "../../../../core/files/entries.ts"
import { type OpenedFile, readAt, writeAt } from "../../../../core/files/handles.ts"
import { companionOf } from "../../../../core/files/paths.ts"
import { parsePlainJson } from "../../../../text/json.ts"
import { type Change, endOf, type Logbook, type Step } from "./Patcher.ts"

const FORMAT = "effect-partialwrap-append"
const VERSION = 1
/** The smallest page of any system. */
const PAGE = 4096

interface Note {
  readonly format: string
  readonly version: number
  readonly steps: ReadonlyArray<ReadonlyArray<{ address: number; before: string; after: string }>>
}

const spansPages = (step: Step): boolean =>
  Math.floor(step[0].address / PAGE) !== Math.floor((endOf(step.at(-1)!) - 1) / PAGE)

const formatNote = (steps: ReadonlyArray<Step>): string => {
  const encode = Encoding.encodeBase64
  const encoded = steps.map((step) =>
    step.map(({ address, after, before }) => ({ address, before: encode(before), after: encode(after) }))
  )
  return JSON.stringify({ format: FORMAT, version: VERSION, steps: encoded } satisfies Note)
}

/** A note that is not whole tells of nothing: its writer was killed before it changed the file. */
const parseNote = (text: string): Note | undefined => {
  const note = Either.getOrUndefined(attempt(() => parsePlainJson(text), UnreadableContent)) as Note | undefined
  return note?.format === FORMAT ? note : undefined
}

const stepsIn = ({ steps }: Note): Array<Step> => {
  const decode = (text: string): Uint8Array => Either.getOrElse(Encoding.decodeBase64(text), () => new Uint8Array(0))
  return steps.map((step) =>
    step.map(({ address, after, before }) => ({ address, before: decode(before), after: decode(after) }))
  )
}

/** The parts of a change that a kill cannot tear. */
function* cutAtPages({ address, after, before }: Change): Generator<Change> {
  for (let from = 0; from < after.length;) {
    const to = from + PAGE - (address + from) % PAGE
    yield { address: address + from, before: before.subarray(from, to), after: after.subarray(from, to) }
    from = to
  }
}

/** A part that is neither as before nor as after means that the file has gone on since, or has not come so far. */
const isHalfMade = Effect.fnUntraced(function*(file: string, { handle, size }: OpenedFile, step: Step) {
  let [isBegun, isUnfinished] = [false, false]
  for (const part of step.flatMap((change) => [...cutAtPages(change)])) {
    if (endOf(part) > size) return false
    const found = new Uint8Array(part.after.length)
    yield* readAt(handle, file, part.address, found)
    const [isBefore, isAfter] = [part.before, part.after].map((side) => found.every((byte, at) => byte === side[at]))
    if (!isBefore && !isAfter) return false
    isBegun ||= !isBefore
    isUnfinished ||= !isAfter
  }
  return isBegun && isUnfinished
})

const complete = Effect.fnUntraced(function*(file: string, opened: OpenedFile, note: Note) {
  if (note.version !== VERSION) {
    const reason = "A later version of effect-partialwrap was stopped while it appended. Append with that version."
    return yield* new UnreadableContent({ file, reason })
  }
  for (const step of stepsIn(note)) {
    if (!(yield* isHalfMade(file, opened, step))) continue
    for (const { address, after } of step) yield* writeAt(opened.handle, file, address, after)
  }
})

/** Completes the step in which an append was killed, and gives the logbook for this one. The caller holds the lock. */
export const openLogbook: (
  file: string,
  opened: OpenedFile
) => Effect.Effect<Logbook, FileError | UnreadableContent, FileSystem> = Effect.fnUntraced(function*(file, opened) {
  const fs = yield* FileSystem
  const noteFile = companionOf(yield* Effect.mapError(fs.realPath(file), fileError("write", file)), "append")
  if ((yield* statIfThere(fs, noteFile)) !== undefined) {
    const note = parseNote(yield* Effect.mapError(fs.readFileString(noteFile), fileError("mend", file)))
    if (note !== undefined) yield* complete(file, opened, note)
    yield* Effect.mapError(fs.remove(noteFile), fileError("mend", file))
  }
  return (steps) => {
    const risky = steps.filter(spansPages)
    if (risky.length === 0) return Effect.succeed(Effect.void)
    return Effect.mapBoth(createIfAbsent(fs, noteFile, formatNote(risky)), {
      onFailure: ({ cause }) => fileError("write", file)(cause),
      onSuccess: () => Effect.suspend(() => discard(fs, noteFile))
    })
  }
})
