import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import { BadArgument, type PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { type FileError, fileError } from "../../core/errors/errors.ts"
import { unlessMissing } from "../../core/files/entries.ts"
import { baseName, isAbsolute } from "../../core/files/paths.ts"
import { cluster, holdsWithin } from "../cluster.ts"
import { removeRunFolder } from "../isolate/runFolder.ts"
import type { JobTrace } from "../process/tracking.ts"
import { type Lease, parseLease, revokeLease, SPOOL_PREFIX, withdrawTickets } from "./lease.ts"

/** Tasks get so many ticks to end by themselves. One that the scheduler kills has no time to say that it has ended. */
const TICKS_BEFORE_CANCEL = 2

const isSpool = (fs: FileSystem, path: string): Effect.Effect<boolean> =>
  isAbsolute(path) && baseName(path).startsWith(SPOOL_PREFIX)
    // What a link leads to is the user's.
    ? Effect.isFailure(fs.readLink(path))
    : Effect.succeed(false)

/** Nothing if the folder is gone, or an earlier driver has begun to remove it. */
const readRevoked = (fs: FileSystem, spool: string): Effect.Effect<Lease | undefined, PlatformError> =>
  Effect.gen(function*() {
    const text = yield* unlessMissing(fs.readFileString(`${spool}/revoked`))
    if (text === undefined) return undefined
    const description = "another version of partialwrap submitted it. Cancel the job, then remove that folder."
    return parseLease(text) ?? (yield* new BadArgument({ module: "FileSystem", method: "readFile", description }))
  })

/** The pulses of those tasks that have not ended. */
const readPulses = (
  fs: FileSystem,
  spool: string,
  ranks: ReadonlyArray<number>
): Effect.Effect<Array<string | undefined>, PlatformError> =>
  Effect.gen(function*() {
    // By listing, because NFS remembers for a while that a name was not there.
    const names = new Set(yield* unlessMissing(fs.readDirectory(spool)))
    const running = ranks.filter((rank) => !names.has(`end.${rank}`))
    return yield* Effect.forEach(running, (rank) => unlessMissing(fs.readFileString(`${spool}/pulse.${rank}`)))
  })

/** Waits until each task has ended or fallen silent. */
const awaitQuiet = (
  pulses: Effect.Effect<Array<string | undefined>, PlatformError>,
  { silenceMillis }: Lease
): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    for (let last = yield* pulses; last.length > 0; last = yield* pulses) {
      const hasChanged = Effect.map(pulses, (now) => now.length !== last.length || now.join() !== last.join())
      if (!(yield* holdsWithin(silenceMillis, hasChanged))) return
    }
  })

/** Returns once no task of the job in `spool` runs or can start. `cancel` asks the scheduler to end the job. */
export const silenceJob = (
  fs: FileSystem,
  spool: string,
  cancel: Effect.Effect<unknown>
): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    yield* revokeLease(fs, spool)
    const lease = yield* readRevoked(fs, spool)
    if (lease === undefined) return
    const pulses = readPulses(fs, spool, yield* withdrawTickets(fs, spool, lease))
    const haveEnded = Effect.map(pulses, (running) => running.length === 0)
    if (!(yield* holdsWithin(TICKS_BEFORE_CANCEL * lease.tickMillis, haveEnded))) {
      yield* Effect.logInfo(`Waiting up to ${Math.ceil(lease.silenceMillis / 1000)} s for the job of ${spool} to end.`)
    }
    yield* cancel
    yield* awaitQuiet(pulses, lease)
  })

/**
 * Ends the job of a driver that is gone, and removes its spool folder. Returns once the job can never write again.
 * It needs no scheduler, and can be interrupted and called again at any point.
 */
export const endJob = (
  fs: FileSystem,
  executor: CommandExecutor,
  { job: spool }: JobTrace
): Effect.Effect<void, FileError> =>
  Effect.gen(function*() {
    if (!(yield* isSpool(fs, spool))) return
    yield* silenceJob(fs, spool, cluster.of(executor)?.cancel(spool) ?? Effect.void)
    // First, so that a folder which is half removed does not pass for that of a silent job.
    yield* unlessMissing(fs.remove(`${spool}/revoked`))
    yield* removeRunFolder(fs, spool)
  }).pipe(Effect.mapError(fileError("end the job of an earlier process through", spool)))
