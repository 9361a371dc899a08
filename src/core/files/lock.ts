// The one lock on files. Fibers of this process queue in memory; the first of them then takes a lock file, which keeps
// other processes off.
import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import { type FileError, fileError } from "../errors/errors.ts"
import { privateIdentity } from "../hooks/privateFileSystem.ts"
import type { Claim } from "./Claim.ts"
import { canonicalPath, followLinks } from "./entries.ts"
import { acquireLockFiles, type LockRules, type Restore } from "./lockFile.ts"
import { onClose } from "./onClose.ts"
import { companionOf, pathKey, withSlashes } from "./paths.ts"

/** Who has a lock that was refused. */
export type Holder = "this process" | "another process"

/** What differs between the uses of the lock. */
interface Policy extends LockRules {
  /** Files for which this gives the same name share a queue. */
  readonly nameQueue: (file: string) => string
}

const FOR_RUN: Policy = {
  purpose: "lock",
  whenHeld: "wait",
  nameQueue: pathKey,
  // A folder that the model has yet to make holds nothing to protect.
  goesWithout: ({ reason }) => reason === "NotFound",
  runsProgram: true
}

const FOR_REPEATED_RUN: Policy = { ...FOR_RUN, mayVanish: true }

const FOR_SOLE_USE: Policy = { ...FOR_RUN, whenHeld: "refuse", goesWithout: () => false, runsProgram: false }

const FOR_WRITE: Policy = {
  // A run holds the lock of its files while a writer or the model saves them, so they would wait for that one for ever.
  purpose: "write",
  whenHeld: "wait",
  // Some file systems ignore letter case. Where they do not, two files merely wait for each other.
  nameQueue: (file) => pathKey(companionOf(file, "write")).toLowerCase(),
  // Whether the folder takes the file itself is for the write to find out.
  goesWithout: ({ action, reason }) => action === "write" && (reason === "NotFound" || reason === "PermissionDenied")
}

/** For each file, the holder and then those who wait, in order of arrival. */
type Queues = Map<string, Set<() => void>>

const machineQueues: Queues = new Map()
const privateQueues = new WeakMap<object, Queues>()

const queuesOf = (fs: FileSystem): Queues => {
  const identity = privateIdentity.of(fs)
  if (identity === undefined) return machineQueues
  if (!privateQueues.has(identity)) privateQueues.set(identity, new Map())
  return privateQueues.get(identity)!
}

/** Not a Semaphore, which wakes every waiter on each release and lets late ones overtake. */
const joinQueue = (queues: Queues, file: string): { turn: Effect.Effect<void> | undefined; leave: () => void } => {
  const queue = queues.get(file) ?? new Set()
  queues.set(file, queue)
  const latch = queue.size === 0 ? undefined : Effect.unsafeMakeLatch(false)
  const wake = (): void => latch?.unsafeOpen()
  queue.add(wake)
  const leave = (): void => {
    queue.delete(wake)
    if (queue.size === 0) queues.delete(file)
    else queue.values().next().value!()
  }
  return { turn: latch?.await, leave }
}

/** Gives the holder if it was refused. The caller is uninterruptible, and `restore` lets the waits be interrupted. */
const lock = Effect.fnUntraced(function*(
  fs: FileSystem,
  files: Iterable<string>,
  policy: Policy,
  restore: Restore
): Effect.fn.Return<Claim | Holder, FileError, Scope> {
  const releases: Array<() => void> = []
  yield* onClose(() => Effect.sync(() => releases.forEach((release) => release())))
  // One order for everyone rules out deadlock.
  const ordered = [...files].sort((a, b) => pathKey(a) < pathKey(b) ? -1 : 1)
  const queues = queuesOf(fs)
  for (const name of ordered.map(policy.nameQueue)) {
    if (policy.whenHeld === "refuse" && queues.has(name)) return "this process"
    const { leave, turn } = joinQueue(queues, name)
    releases.push(leave)
    if (turn !== undefined) yield* restore(turn)
  }
  const shared = privateIdentity.of(fs) === undefined ? ordered : []
  return (yield* acquireLockFiles(fs, shared, policy, restore)) ?? "another process"
})

/**
 * Waits until no other run, in any process, uses these files, and keeps others off them. Takes canonical paths. The
 * caller is uninterruptible, and `restore` lets the waits be interrupted. If the lock files vanish again in the repeat
 * of a run that lost them, that is the program's own doing.
 */
export const lockFiles = (
  fs: FileSystem,
  files: Iterable<string>,
  restore: Restore,
  isRepeat: boolean = false
): Effect.Effect<Claim, FileError, Scope> =>
  lock(fs, files, isRepeat ? FOR_REPEATED_RUN : FOR_RUN, restore) as Effect.Effect<Claim, FileError, Scope>

/** Keeps others off the file at a real path until the scope closes. If it is in use, this gives the holder instead. */
export const tryLockFile = (fs: FileSystem, path: string): Effect.Effect<Claim | Holder, FileError, Scope> =>
  Effect.uninterruptibleMask((restore) => lock(fs, [path], FOR_SOLE_USE, restore))

/** Waits until no other write of a file, by any path or process, is under way, and keeps others off until the scope closes. */
export const lockForWriting: (file: string) => Effect.Effect<Claim, FileError, FileSystem | Scope> = Effect.fnUntraced(
  function*(file) {
    const fs = yield* FileSystem
    // A write goes through a link to the file, so the lock does too.
    const path = yield* Effect.orElse(
      fs.realPath(file),
      () => Effect.flatMap(followLinks(fs, withSlashes(fs, file)), (target) => canonicalPath(fs, target))
    )
    return (yield* Effect.uninterruptibleMask((restore) => lock(fs, [path], FOR_WRITE, restore))) as Claim
  },
  (locking, file) => Effect.mapError(locking, ({ cause }) => fileError("write", file)(cause))
)

/**
 * Changes a file under its write lock. `prepare` reads the file, stages the new content and gives the step that commits
 * it. If another process took the lock meanwhile, as from one that was suspended, the commit would drop that process's
 * change, so `prepare` runs again.
 */
export const withFileLock = <A, E, CommitError, R>(
  file: string,
  prepare: Effect.Effect<Effect.Effect<A, CommitError>, E, R>
): Effect.Effect<A, E | CommitError | FileError, FileSystem | Exclude<R, Scope>> => {
  const attempt = Effect.scoped(Effect.gen(function*() {
    const claim = yield* lockForWriting(file)
    const commit = yield* prepare
    return yield* Effect.whenEffect(commit, claim.confirm())
  }))
  return Effect.flatMap(attempt, Option.match({ onSome: Effect.succeed, onNone: () => withFileLock(file, prepare) }))
}
