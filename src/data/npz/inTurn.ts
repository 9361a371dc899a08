import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { baseName, folderOf, resolveIn } from "../../core/files/paths.ts"

const queues = new Map<string, { readonly lock: Effect.Semaphore; users: number }>()

/** The same for every spelling of a path, before and after the file is made. */
const keyOf = (fs: FileSystem, file: string): Effect.Effect<string> =>
  fs.realPath(file).pipe(
    Effect.orElse(() => Effect.map(fs.realPath(folderOf(file)), (folder) => resolveIn(folder, baseName(file)))),
    Effect.orElseSucceed(() => file),
    // Some file systems ignore letter case. Where they do not, two files merely wait for each other.
    Effect.map((path) => path.toLowerCase())
  )

/** Runs `work` when no other work of this process on the file is under way. */
export const inTurn = <A, E, R>(file: string, work: Effect.Effect<A, E, R>): Effect.Effect<A, E, R | FileSystem> =>
  Effect.flatMap(Effect.flatMap(FileSystem, (fs) => keyOf(fs, file)), (key) =>
    Effect.acquireUseRelease(
      Effect.sync(() => {
        const queue = queues.get(key) ?? { lock: Effect.unsafeMakeSemaphore(1), users: 0 }
        queues.set(key, queue)
        queue.users++
        return queue
      }),
      ({ lock }) => lock.withPermits(1)(work),
      (queue) => Effect.sync(() => --queue.users === 0 && queues.delete(key))
    ))
