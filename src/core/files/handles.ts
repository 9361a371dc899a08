import { type File, FileSystem, type OpenFlag } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { type FileError, fileError, UnreadableContent } from "../errors/errors.ts"
import { directOpener } from "../hooks/directOpener.ts"
import { stagingOf } from "./files.ts"
import { onClose } from "./onClose.ts"

/** Node refuses calls of 2 GiB, and an interruption has to wait for the call under way. */
const MOST_BYTES_PER_CALL = 1 << 26

const locks = new WeakMap<File, Effect.Semaphore>()

/** A handle has one cursor, so nothing may come between a seek and its call. Nor may the handle close under a call. */
const atPosition = <A, E>(handle: File, position: number, call: Effect.Effect<A, E>): Effect.Effect<A, E> => {
  let lock = locks.get(handle)
  if (lock === undefined) locks.set(handle, lock = Effect.unsafeMakeSemaphore(1))
  return lock.withPermits(1)(Effect.uninterruptible(Effect.zipRight(handle.seek(position, "start"), call)))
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
export const readAt: (
  handle: File,
  file: string,
  position: number,
  target: Uint8Array
) => Effect.Effect<void, FileError | UnreadableContent> = Effect.fnUntraced(function*(handle, file, position, target) {
  for (let done = 0; done < target.length;) {
    const call = atPosition(handle, position + done, handle.read(target.subarray(done, done + MOST_BYTES_PER_CALL)))
    const count = Number(yield* Effect.mapError(call, fileError("read", file)))
    if (count === 0) {
      const reason = `The file is cut short: it should have at least ${position + target.length} bytes. ` +
        "Copy or make it again."
      return yield* new UnreadableContent({ file, reason })
    }
    done += count
  }
})

/** Writes all of `bytes` from `position` on. Fibers may share the handle, which must not be one that appends. */
export const writeAt: (
  handle: File,
  file: string,
  position: number,
  bytes: Uint8Array
) => Effect.Effect<void, FileError> = Effect.fnUntraced(function*(handle, file, position, bytes) {
  for (let done = 0; done < bytes.length; done += MOST_BYTES_PER_CALL) {
    const call = atPosition(handle, position + done, handle.writeAll(bytes.subarray(done, done + MOST_BYTES_PER_CALL)))
    yield* Effect.mapError(call, fileError("write", file))
  }
})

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
