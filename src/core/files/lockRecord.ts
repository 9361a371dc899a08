// A lock file is JSON Lines: its holder, and then the notes that the holder adds for whoever takes over from it.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { isRecord } from "effect/Predicate"
import { type FileError, fileError } from "../errors/errors.ts"
import { shortcuts } from "../hooks/shortcuts.ts"
import { timeOf, unlessMissing } from "./entries.ts"
import type { Owner } from "./owner.ts"

export const HEARTBEAT_MILLIS = 2000
/** A holder that has shown no sign of life for this long is taken for dead. */
export const SILENCE_MILLIS = 30_000
/** The record is written right after the file is made, so an empty one is not waited for as long. */
export const EMPTY_MILLIS = 2000

/** The first line of a lock file. */
export interface LockOwner extends Owner {
  /** The id of its claim. */
  readonly claim?: string | undefined
  /** Another process keeps its heartbeat up, and ends its program if it dies. */
  readonly hasKeeper?: boolean | undefined
}

/** A lock file as it was found. */
export interface LockRecord {
  readonly text: string
  readonly owner: LockOwner
  readonly notes: ReadonlyArray<object>
  /** The time of the holder's last heartbeat, by the clock of the file system. */
  readonly lastBeat: number
}

export const formatLine = (entry: object): string => `${JSON.stringify(entry)}\n`

/** A kill can leave a part of a line. */
const parseLine = (line: string): Record<string, unknown> => {
  const entry = Either.getOrUndefined(Either.try((): unknown => JSON.parse(line)))
  return isRecord(entry) ? entry : {}
}

/** `undefined` if there is no such file. */
export const readLockRecord = (fs: FileSystem, lock: string): Effect.Effect<LockRecord | undefined, FileError> =>
  Effect.all([fs.readFileString(lock), fs.stat(lock)]).pipe(
    Effect.map(([text, info]) => {
      const [owner, ...notes] = text.trimEnd().split("\n").map(parseLine)
      return { text, owner, notes, lastBeat: timeOf(info) }
    }),
    unlessMissing,
    Effect.mapError(fileError("read", lock))
  )

/** Does nothing if the file is gone, as when the program has cleared its folder. */
export const appendToLockFile = (fs: FileSystem, lock: string, line: string): Effect.Effect<void, FileError> => {
  if (shortcuts.of(fs).append(lock, line)) return Effect.void
  return fs.writeFileString(lock, line, { flag: "a" }).pipe(
    Effect.whenEffect(fs.exists(lock)),
    unlessMissing,
    Effect.mapError(fileError("write", lock))
  )
}

/** Writes the first byte again: unlike `utimes`, that sets the time by the clock that dated the file's creation. */
export const beat = (fs: FileSystem, lock: string): Effect.Effect<void> =>
  Effect.ignore(fs.writeFileString(lock, "{", { flag: "r+" }))
