import { SystemError } from "@effect/platform/Error"
import { type File, type FileSystem, FileTypeId } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { FileError } from "../errors/errors.ts"
import { positionalCalls } from "../hooks/directCalls.ts"
import type { Claim } from "./Claim.ts"
import { callsOf, type OpenedFile, openForSmallCalls } from "./handles.ts"
import { lockForWriting } from "./lock.ts"

const LOCK_LOST = new SystemError({
  reason: "Busy",
  module: "FileSystem",
  method: "write",
  description: "another process has taken its lock."
})

/** A handle whose calls fail once the claim is lost. */
const guard = (handle: File, claim: Claim): File => {
  const ifHeld = <A, E>(call: Effect.Effect<A, E>): Effect.Effect<A, E | SystemError> =>
    Effect.flatMap(claim.holds(), (holds): Effect.Effect<A, E | SystemError> => holds ? call : Effect.fail(LOCK_LOST))
  const guarded: File = {
    [FileTypeId]: FileTypeId,
    fd: handle.fd,
    stat: handle.stat,
    sync: handle.sync,
    seek: (offset, from) => handle.seek(offset, from),
    read: (buffer) => handle.read(buffer),
    readAlloc: (size) => handle.readAlloc(size),
    write: (bytes) => ifHeld(handle.write(bytes)),
    writeAll: (bytes) => ifHeld(handle.writeAll(bytes)),
    truncate: (length) => ifHeld(handle.truncate(length))
  }
  const { read, write } = callsOf(handle)
  return positionalCalls.offer(guarded, {
    read: (position, target) => ifHeld(read(position, target)),
    write: (position, bytes) => ifHeld(write(position, bytes))
  })
}

const openLocked = Effect.fnUntraced(function*(file: string) {
  const claim = yield* lockForWriting(file)
  const { handle, size } = yield* openForSmallCalls(file, "r+")
  return { handle: guard(handle, claim), size }
})

/**
 * `withFileLock` for a change that is made in the file itself. If another process takes the lock meanwhile, as from
 * one that was suspended, the next call fails and `change` starts again. So it must be safe to stop at any write.
 */
export const changeInPlace = <A, E, R>(
  file: string,
  change: (opened: OpenedFile) => Effect.Effect<A, E, R>
): Effect.Effect<A, E | FileError, FileSystem | Exclude<R, Scope>> => {
  const attempt = Effect.scoped(Effect.flatMap(openLocked(file), change))
  const isOusted = (error: E | FileError): boolean => error instanceof FileError && error.cause === LOCK_LOST
  return Effect.catchIf(attempt, isOusted, () => changeInPlace(file, change))
}
