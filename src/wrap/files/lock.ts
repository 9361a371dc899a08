import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import type { FileError } from "../../core/errors.ts"
import { privateIdentity } from "../../core/privateFileSystem.ts"
import { lockAgainstOtherProcesses } from "./lockFile.ts"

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
const waitInLine = (queues: Queues, file: string): Effect.Effect<void, never, Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.suspend(() => {
      const queue = queues.get(file) ?? new Set()
      queues.set(file, queue)
      const turn = Effect.unsafeMakeLatch(queue.size === 0)
      const wake = (): void => turn.unsafeOpen()
      queue.add(wake)
      const leave = Effect.sync(() => {
        queue.delete(wake)
        if (queue.size === 0) queues.delete(file)
        else queue.values().next().value!()
      })
      return Effect.andThen(Effect.addFinalizer(() => leave), restore(turn.await))
    })
  )

/** Waits until no other run, in any process, uses these files, and keeps others off them. Takes canonical paths. */
export const lockFiles = (fs: FileSystem, files: Iterable<string>): Effect.Effect<void, FileError, Scope> =>
  Effect.gen(function*() {
    // One order for everyone rules out deadlock.
    const ordered = [...files].sort()
    for (const file of ordered) yield* waitInLine(queuesOf(fs), file)
    if (privateIdentity(fs) !== undefined) return
    for (const file of ordered) {
      // A folder that the model has yet to make holds nothing to protect.
      yield* Effect.catchIf(
        lockAgainstOtherProcesses(fs, file, "wait"),
        (error) => error.reason === "NotFound",
        () => Effect.void
      )
    }
  })
