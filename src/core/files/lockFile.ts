// Makes lock files, waits for those of others, and takes over from holders that are dead.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { type FileError, fileError } from "../errors/errors.ts"
import { lockKeeper } from "../hooks/lockKeeper.ts"
import { sleepForReal, withRealTimers } from "../hooks/wallClock.ts"
import { Claim } from "./Claim.ts"
import { entryExists, removeEntry, unlessMissing } from "./entries.ts"
import { HEARTBEAT_MILLIS } from "./lockRecord.ts"
import { LockWatch } from "./LockWatch.ts"
import { onClose } from "./onClose.ts"
import { identify } from "./owner.ts"
import { companionOf } from "./paths.ts"

const LONGEST_PAUSE_MILLIS = 50

/** Makes a wait interruptible again. */
export type Restore = <A, E, R>(wait: Effect.Effect<A, E, R>) => Effect.Effect<A, E, R>

/** What differs between the uses of lock files. */
export interface LockRules {
  /** Ends the name of the lock file. Locks for different purposes do not exclude each other. */
  readonly purpose: string
  readonly whenHeld: "wait" | "refuse"
  /** Whether to go on without a lock file that could not be made. */
  readonly goesWithout: (error: FileError) => boolean
  /** The holder runs a program, which goes on while the holder is suspended and after it has died. */
  readonly runsProgram?: boolean
  /** See `Claim`. */
  readonly mayVanish?: boolean
}

/** One attempt to lock some files. */
interface Attempt {
  readonly fs: FileSystem
  readonly files: ReadonlyArray<string>
  readonly rules: LockRules
  readonly restore: Restore
  readonly claim: Claim
  readonly watch: LockWatch
}

/** Where the lock file of a dead run goes, until its program has been ended and its file put back. */
export const remainsOf = (file: string): string => companionOf(file, "remains")

/** Under a second lock, or one waiter could remove the lock that another has just made in the stale one's place. */
const breakStale = ({ fs, restore, rules, watch }: Attempt, file: string): Effect.Effect<void, FileError> =>
  Effect.scoped(Effect.gen(function*() {
    const lock = companionOf(file, rules.purpose)
    const forBreaking: LockRules = { purpose: `${rules.purpose}-break`, whenHeld: "wait", goesWithout: () => false }
    const breaking = (yield* acquireLockFiles(fs, [file], forBreaking, restore))!
    // A holder that found remains and left them has started nothing, so the older ones are those that count.
    const leavesRemains = rules.runsProgram && !(yield* entryExists(fs, remainsOf(file)))
    if ((yield* watch.inspect(lock)) !== "gone" || !(yield* breaking.holds())) return
    if (!leavesRemains) return yield* removeEntry(fs, lock)
    yield* Effect.mapError(unlessMissing(fs.rename(lock, remainsOf(file))), fileError("take over", lock))
  }))

/** Starts the watch on all the locks, so that the silences of dead holders pass side by side. */
const glanceAhead = ({ files, rules, watch }: Attempt): Effect.Effect<void> =>
  Effect.forEach(files, (file) => Effect.ignore(watch.inspect(companionOf(file, rules.purpose))), { discard: true })

/** `false` if it was refused. */
const acquire = Effect.fnUntraced(function*(attempt: Attempt, file: string): Effect.fn.Return<boolean, FileError> {
  const { claim, restore, rules, watch } = attempt
  const lock = companionOf(file, rules.purpose)
  for (let tries = 0;; tries++) {
    if (yield* claim.tryToAdd(file, lock)) return true
    const state = yield* watch.inspect(lock)
    if (state === "alive" && rules.whenHeld === "refuse") return false
    if (tries === 0) {
      yield* Effect.logDebug(`Waiting for another process to release ${lock}`)
      yield* glanceAhead(attempt)
    }
    if (state === "gone") yield* breakStale(attempt, file)
    else yield* restore(sleepForReal(1 + Math.random() * Math.min(tries, LONGEST_PAUSE_MILLIS)))
  }
})

/**
 * Holds the lock files of `files` until the scope closes. `undefined` if a live process holds one and the rules refuse.
 * The caller is uninterruptible, and `restore` lets the waits be interrupted.
 */
export const acquireLockFiles = Effect.fnUntraced(function*(
  fs: FileSystem,
  files: ReadonlyArray<string>,
  rules: LockRules,
  restore: Restore
): Effect.fn.Return<Claim | undefined, FileError, Scope> {
  if (files.length === 0) return new Claim(fs, {}, false)
  const keep = rules.runsProgram ? lockKeeper.of(fs) : undefined
  const claim = new Claim(fs, { ...yield* identify(fs), hasKeeper: keep !== undefined }, rules.mayVanish ?? false)
  const stops: Array<() => void> = []
  yield* withRealTimers((timers) => {
    stops.push(timers.every(HEARTBEAT_MILLIS, () => Effect.runFork(claim.beat())))
    return onClose(() => {
      for (const stop of stops) stop()
      return claim.release()
    })
  })
  const attempt: Attempt = { fs, files, rules, restore, claim, watch: new LockWatch(fs) }
  for (const file of files) {
    if (!(yield* Effect.catchIf(acquire(attempt, file), rules.goesWithout, () => Effect.succeed(true)))) {
      return undefined
    }
    if (keep !== undefined) stops.push(keep(companionOf(file, rules.purpose)))
  }
  return claim
})
