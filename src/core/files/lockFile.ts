import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import { type FileError, fileError, reasonOf } from "../errors/errors.ts"
import { shortcuts } from "../hooks/shortcuts.ts"
import { sleepForReal, withRealTimers } from "../hooks/wallClock.ts"
import { discard, removeEntry } from "./entries.ts"
import { onClose } from "./onClose.ts"
import { ownerRecord, ownerState } from "./owner.ts"

// Where the holder's process cannot be looked up (another machine, no /proc), its heartbeat shows that it lives.
const HEARTBEAT_MILLIS = 2000
const SILENCE_MILLIS = 30_000
/** The record is written right after the file is made, so an empty one is not waited for as long. */
const EMPTY_MILLIS = 2000

/** Makes a wait interruptible again. */
export type Restore = <A, E, R>(wait: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** How a lock looked, and since when. Only this machine's clock is used, since a file server's may differ. */
interface Sighting {
  look: string
  since: number
}

const create = (fs: FileSystem, lock: string, record: string): Effect.Effect<boolean, FileError> =>
  fs.writeFileString(lock, record, { flag: "wx" }).pipe(
    Effect.as(true),
    Effect.catchAll((error) => {
      const reason = reasonOf(error)
      if (reason === "AlreadyExists") return Effect.succeed(false)
      const failure = Effect.fail(fileError("write", lock)(error))
      return reason === "DiskFull" ? Effect.andThen(Effect.ignore(removeEntry(fs, lock)), failure) : failure
    })
  )

const inspect = (
  fs: FileSystem,
  lock: string,
  seen: Sighting
): Effect.Effect<"alive" | "gone" | "unknown", FileError> =>
  Effect.gen(function*() {
    const record = yield* fs.readFileString(lock)
    const state = yield* ownerState(fs, record)
    if (state !== "unknown") return state
    const look = `${record} ${Option.getOrUndefined((yield* fs.stat(lock)).mtime)?.getTime()}`
    if (look === seen.look) {
      return Date.now() - seen.since > (record === "" ? EMPTY_MILLIS : SILENCE_MILLIS) ? "gone" : "unknown"
    }
    const isHeartbeat = record !== "" && seen.look.startsWith(record)
    Object.assign(seen, { look, since: Date.now() })
    return isHeartbeat ? "alive" : "unknown"
  }).pipe(
    Effect.catchAll((error) =>
      reasonOf(error) === "NotFound" ? Effect.succeed("unknown" as const) : Effect.fail(fileError("read", lock)(error))
    )
  )

/** Under a second lock, or one waiter could remove the lock that another has just made in the stale one's place. */
const breakStale = (fs: FileSystem, lock: string, seen: Sighting, restore: Restore): Effect.Effect<void, FileError> =>
  Effect.scoped(Effect.gen(function*() {
    yield* acquireLockFile(fs, `${lock}-break`, "wait", restore)
    if ((yield* inspect(fs, lock, seen)) === "gone") yield* removeEntry(fs, lock)
  }))

const hold = (fs: FileSystem, lock: string): Effect.Effect<void, never, Scope> =>
  withRealTimers((timers) => {
    const beat = (): unknown => Effect.runFork(Effect.ignore(fs.utimes(lock, new Date(), new Date())))
    const stopBeating = timers.every(HEARTBEAT_MILLIS, beat)
    return onClose(() => {
      stopBeating()
      return discard(fs, lock)
    })
  })

/**
 * Holds the lock file `lock` until the scope closes. `false` if a live process holds it and `whenHeld` refuses. The
 * caller is uninterruptible, and `restore` lets the wait be interrupted.
 */
export const acquireLockFile: (
  fs: FileSystem,
  lock: string,
  whenHeld: "wait" | "refuse",
  restore: Restore
) => Effect.Effect<boolean, FileError, Scope> = Effect.fnUntraced(function*(fs, lock, whenHeld, restore) {
  const record = yield* ownerRecord(fs)
  const seen: Sighting = { look: "", since: 0 }
  for (let tries = 0; !(shortcuts.of(fs).create(lock, record) || (yield* create(fs, lock, record))); tries++) {
    const state = yield* inspect(fs, lock, seen)
    if (state === "alive" && whenHeld === "refuse") return false
    if (tries === 0) yield* Effect.logDebug(`Waiting for another process to release ${lock}`)
    if (state === "gone") yield* breakStale(fs, lock, seen, restore)
    else yield* restore(sleepForReal(1 + Math.random() * Math.min(tries, 50)))
  }
  yield* hold(fs, lock)
  return true
})
