import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError } from "../errors/errors.ts"
import { privateIdentity } from "../hooks/privateFileSystem.ts"
import { lockAgainstOtherProcesses, type Restore } from "./lockFile.ts"
import { onClose } from "./onClose.ts"

/** For each file, the holder and then those who wait, in order of arrival. */
type Queues = Map<string, Set<() => void>>

const machineQueues: Queues = new Map()
const privateQueues = new WeakMap<object, Queues>()

const queuesOf = (fs: FileSystem): Queues => {
  const identity = privateIdentity(fs)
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

/**
 * Waits until no other run, in any process, uses these files, and keeps others off them. Takes canonical paths. The
 * caller is uninterruptible, and `restore` lets the waits be interrupted.
 */
export const lockFiles = Effect.fnUntraced(function*(
  fs: FileSystem,
  files: Iterable<string>,
  restore: Restore
): Effect.fn.Return<void, FileError, Scope> {
  const releases: Array<() => void> = []
  yield* onClose(() => Effect.sync(() => releases.forEach((release) => release())))
  // One order for everyone rules out deadlock.
  const ordered = [...files].sort()
  for (const file of ordered) {
    const { leave, turn } = joinQueue(queuesOf(fs), file)
    releases.push(leave)
    if (turn !== undefined) yield* restore(turn)
  }
  if (privateIdentity(fs) !== undefined) return
  for (const file of ordered) {
    // A folder that the model has yet to make holds nothing to protect.
    yield* Effect.catchAll(
      lockAgainstOtherProcesses(fs, file, "wait", restore),
      (error) => error.reason === "NotFound" ? Effect.void : Effect.fail(error)
    )
  }
})
