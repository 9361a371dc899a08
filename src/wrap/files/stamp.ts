// What shows that a file is a run's own, and not one that the user has written in its place.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError } from "../../core/errors/errors.ts"
import { timeOf, unlessMissing } from "../../core/files/entries.ts"
import { companionOf } from "../../core/files/paths.ts"
import { shortcuts } from "../../core/hooks/shortcuts.ts"

/** A file's state. */
export interface Stamp {
  /** Its size and a hash of its content, or for a large one its time. Stored by runs, so its form must stay. */
  readonly text: string
  readonly isEmpty: boolean
  readonly modified: number
}

const HASHED_BYTES = 1 << 20
const FNV_OFFSET = 0x811c9dc5
const FNV_PRIME = 0x01000193

/** Holds the stamp of what a run wrote over the template `file`. */
export const stampFileOf = (file: string): string => companionOf(file, "stamp")

const hashBytes = (bytes: Uint8Array): number => {
  let hash = FNV_OFFSET
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], FNV_PRIME)
  return hash >>> 0
}

/** `undefined` if there is no such file. */
export const takeStamp = (fs: FileSystem, file: string): Effect.Effect<Stamp | undefined, FileError> =>
  fs.stat(file).pipe(
    Effect.flatMap((info) => {
      const { size, type } = info
      const modified = timeOf(info)
      const isEmpty = type === "File" && Number(size) === 0
      const stampWith = (mark: number): Stamp => ({ text: `${size} ${mark}\n`, isEmpty, modified })
      return type !== "File" || size > HASHED_BYTES
        ? Effect.succeed(stampWith(modified))
        : Effect.map(fs.readFile(file), (bytes) => stampWith(hashBytes(bytes)))
    }),
    unlessMissing,
    Effect.mapError(fileError("read", file))
  )

export const writeStampFile = (fs: FileSystem, file: string, { text }: Stamp): Effect.Effect<void, FileError> =>
  Effect.suspend(() =>
    shortcuts.of(fs).create(stampFileOf(file), text)
      ? Effect.void
      : Effect.mapError(fs.writeFileString(stampFileOf(file), text), fileError("write", stampFileOf(file)))
  )

/** The text of the stamp, if a whole one was written. */
export const readStampFile = (fs: FileSystem, file: string): Effect.Effect<string | undefined> =>
  Effect.match(fs.readFileString(stampFileOf(file)), {
    onFailure: () => undefined,
    onSuccess: (text) => text.endsWith("\n") ? text : undefined
  })
