// Removes the run folders that killed processes have left. Folders that were kept on purpose stay.
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { messageOf } from "../../core/errors/errors.ts"
import { timeOf } from "../../core/files/entries.ts"
import { identify, ownerState } from "../../core/files/owner.ts"
import { resolveIn } from "../../core/files/paths.ts"
import { privateIdentity } from "../../core/hooks/privateFileSystem.ts"
import { endJob } from "../job/endJob.ts"
import { SPOOL_PREFIX } from "../job/lease.ts"
import { endProcesses } from "../process/endProcesses.ts"
import { readOwner } from "./folderOwner.ts"
import { ABANDONED_MILLIS, KEPT_MARKER, removeRunFolder, RUN_FOLDER_PREFIX } from "./runFolder.ts"

/** A study looks again this often, since it may share its root with one that is killed. */
const SWEEP_MILLIS = 10_000
/** Mostly spent waiting for programs to end. */
const FOLDERS_AT_ONCE = 16

const sweepFolder = (fs: FileSystem, executor: CommandExecutor, root: string, name: string): Effect.Effect<void> =>
  Effect.gen(function*() {
    const folder = resolveIn(root, name)
    const owner = readOwner(name, yield* identify(fs))
    if (owner === undefined) return
    const state = yield* ownerState(fs, owner)
    if (state === "alive" || (yield* Effect.isSuccess(fs.readLink(folder)))) return
    if (state === "unknown" && !(Date.now() - timeOf(yield* fs.stat(folder)) > ABANDONED_MILLIS)) return

    // After the owner's end, so that it cannot be about to keep the folder.
    const entries = yield* fs.readDirectory(folder)
    if (entries.includes(KEPT_MARKER)) return
    if (name.startsWith(SPOOL_PREFIX)) return yield* endJob(fs, executor, { job: folder })
    for (const spool of entries.filter((entry) => entry.startsWith(SPOOL_PREFIX))) {
      yield* endJob(fs, executor, { job: resolveIn(folder, spool) })
    }
    yield* endProcesses(fs, executor, { id: name, traces: [] })
    yield* removeRunFolder(fs, folder)
  }).pipe(
    // Another sweep may have been quicker, or the folder may be another user's.
    Effect.catchAll((error) => Effect.logDebug(`Left the run folder ${name}. ${messageOf(error)}`))
  )

/** For each maker of folders, when it last swept. */
const lastSweeps = new WeakMap<object, number>()

/** Sweeps `root` on the first call for `maker`, and then now and again. */
export const sweepRunFolders = (
  maker: object,
  fs: FileSystem,
  executor: CommandExecutor,
  root: string
): Effect.Effect<void> =>
  Effect.suspend(() => {
    const now = performance.now()
    const isDue = now - (lastSweeps.get(maker) ?? -Infinity) > SWEEP_MILLIS
    if (!isDue || privateIdentity.of(fs) !== undefined) return Effect.void
    lastSweeps.set(maker, now)
    return fs.readDirectory(root).pipe(
      Effect.map((names) => names.filter((name) => name.startsWith(RUN_FOLDER_PREFIX))),
      Effect.flatMap(Effect.forEach((name) => sweepFolder(fs, executor, root, name), { concurrency: FOLDERS_AT_ONCE })),
      Effect.ignore
    )
  })
