import { type File, FileSystem, type OpenFlag } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { type FileError, fileError, UnreadableContent } from "../errors/errors.ts"
import { directOpener, type PositionalCalls, positionalCalls } from "../hooks/directCalls.ts"
import { stagingOf } from "./files.ts"
import { onClose } from "./onClose.ts"

/** Node refuses calls of 2 GiB, and an interruption has to wait for the call under way. */
const MOST_BYTES_PER_CALL = 1 << 26

/** A handle has one cursor, so nothing may come between a seek and its call. Nor may the handle close under a call. */
const callAfterSeeking = (handle: File): PositionalCalls => {
  const alone = Effect.unsafeMakeSemaphore(1).withPermits(1)
  const at = <A, E>(position: number, call: () => Effect.Effect<A, E>): Effect.Effect<A, E> =>
    alone(Effect.uninterruptible(Effect.flatMap(Effect.suspend(() => handle.seek(position, "start")), call)))
  return {
    read: (position, target) => Effect.map(at(position, () => handle.read(target)), Number),
    write: (position, bytes) => Effect.as(at(position, () => handle.writeAll(bytes)), bytes.length)
  }
}

const seekers = new WeakMap<File, PositionalCalls>()

/** The calls that a handle offers, or else the same by way of its cursor. */
export const callsOf = (handle: File): PositionalCalls => {
  const offered = positionalCalls.of(handle)
  if (offered !== undefined) return offered
  if (!seekers.has(handle)) seekers.set(handle, callAfterSeeking(handle))
  return seekers.get(handle)!
}

/** A handle, and the size in bytes that its file had on opening. */
export interface OpenedFile {
  readonly handle: File
  readonly size: number
}

type Opening = Effect.Effect<OpenedFile, FileError, FileSystem | Scope>

const openBy = (choose: (fs: FileSystem) => FileSystem["open"], file: string, flag: OpenFlag): Opening =>
  Effect.flatMap(FileSystem, (fs) => choose(fs).call(fs, file, { flag })).pipe(
    Effect.flatMap((handle) => Effect.map(handle.stat, ({ size }) => ({ handle, size: Number(size) }))),
    Effect.mapError(fileError(flag === "r" ? "read" : "write", file))
  )

/** Opens a file until the scope closes. */
export const openFile = (file: string, flag: OpenFlag = "r"): Opening => openBy((fs) => fs.open, file, flag)

/** `openFile` for many small calls, none of which has to run beside other work. */
export const openForSmallCalls = (file: string, flag: OpenFlag): Opening =>
  openBy((fs) => directOpener.of(fs) ?? fs.open, file, flag)

/** Makes a file longer, with zeros, or shorter. */
export const resize = (handle: File, file: string, size: number): Effect.Effect<void, FileError> =>
  Effect.mapError(Effect.uninterruptible(handle.truncate(size)), fileError("write", file))

/** Fills `target` from `position` on, or fails because the file is cut short. Fibers may share the handle. */
export const readAt = (
  handle: File,
  file: string,
  position: number,
  target: Uint8Array
): Effect.Effect<void, FileError | UnreadableContent> =>
  target.length === 0 ? Effect.void : Effect.matchEffect(
    callsOf(handle).read(position, target.subarray(0, MOST_BYTES_PER_CALL)),
    {
      onFailure: (error) => Effect.fail(fileError("read", file)(error)),
      onSuccess: (count) => {
        if (count > 0) return readAt(handle, file, position + count, target.subarray(count))
        const reason = `The file is cut short: it should have at least ${position + target.length} bytes. ` +
          "Copy or make it again."
        return Effect.fail(new UnreadableContent({ file, reason }))
      }
    }
  )

/** Writes all of `bytes` from `position` on. Fibers may share the handle, which must not be one that appends. */
export const writeAt = (
  handle: File,
  file: string,
  position: number,
  bytes: Uint8Array
): Effect.Effect<void, FileError> =>
  bytes.length === 0 ? Effect.void : Effect.matchEffect(
    callsOf(handle).write(position, bytes.subarray(0, MOST_BYTES_PER_CALL)),
    {
      onFailure: (error) => Effect.fail(fileError("write", file)(error)),
      onSuccess: (count) => writeAt(handle, file, position + count, bytes.subarray(count))
    }
  )

/** A file in the making. */
export interface StagedFile {
  /** An empty file beside the target. */
  readonly temporary: string
  /** Puts it in the target's place. Close its handles first: Windows renames no open file. */
  readonly commit: Effect.Effect<void, FileError>
}

/**
 * `replaceFile` for content that is written piece by piece: it keeps permissions and writes through symbolic links.
 * Unless it was committed, the temporary file goes when the scope closes.
 */
export const stagedFile: (file: string) => Effect.Effect<StagedFile, FileError, FileSystem | Scope> = Effect.fnUntraced(
  function*(file) {
    const fs = yield* FileSystem
    const { commit, discard, temporary, write } = yield* stagingOf(fs, file)
    let isCommitted = false
    yield* onClose(() => isCommitted ? Effect.void : discard)
    yield* write(new Uint8Array(0))
    return { temporary, commit: Effect.uninterruptible(Effect.map(commit, () => void (isCommitted = true))) }
  },
  Effect.uninterruptible
)
