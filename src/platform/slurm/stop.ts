import type { ExitCode } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { warnOnFailure } from "../../core/files/entries.ts"
import { holdsWithin, JobEnded } from "../../wrap/cluster.ts"
import { silenceJob } from "../../wrap/job/endJob.ts"
import { revokeLease } from "../../wrap/job/lease.ts"
import type { Followed } from "./follow.ts"
import type { Launch } from "./site.ts"

/** How a run's program ended. */
export type Ending = Deferred.Deferred<ExitCode, PlatformError>

interface Started {
  readonly fs: FileSystem
  readonly launch: Launch
  readonly followed: Followed
  readonly ending: Ending
  /** Whether a later run uses the same files. */
  readonly sharesFiles: boolean
}

/** Well above Slurm's usual 30 seconds between SIGTERM and SIGKILL, so that only a dead cluster uses it up. */
const STOP_MILLIS = 120_000

/** Whether the program may still run: a node that Slurm has given up may only be cut off from the controller. */
const mayLiveOn = (ending: Ending): Effect.Effect<boolean> =>
  Effect.gen(function*() {
    if (!(yield* Deferred.isDone(ending))) return true
    const exit = yield* Effect.exit(ending)
    const cause = exit._tag === "Failure" && exit.cause._tag === "Fail" ? exit.cause.error.cause : undefined
    return cause instanceof JobEnded && (cause.reason === "NodeFailure" || cause.reason === "Lost")
  })

/** Gives what cancels a run and waits for its end. Closing the scope does so too, if the run has not ended. */
export const makeStop = (
  { ending, followed, fs, launch, sharesFiles }: Started
): Effect.Effect<Effect.Effect<void>, never, Scope> =>
  Effect.gen(function*() {
    const { folder } = followed.spool
    let isRevoked = false
    const cancel = yield* Effect.cached(Effect.gen(function*() {
      followed.isCancelled = true
      if (followed.job.standing.finalState !== undefined || (yield* launch.cancel)) return
      // The tasks end the program without Slurm, though with no warning.
      isRevoked = true
      yield* warnOnFailure(revokeLease(fs, folder))
    }))
    // Run in full even if the caller gives up, as it does after `killAfter`.
    const stop = Effect.uninterruptible(cancel).pipe(
      Effect.zipRight(holdsWithin(STOP_MILLIS, Deferred.isDone(ending))),
      Effect.asVoid
    )
    yield* Effect.addFinalizer(() =>
      Effect.gen(function*() {
        if (!(yield* Deferred.isDone(ending))) yield* stop
        const isInDoubt = isRevoked || sharesFiles && (yield* mayLiveOn(ending))
        if (isInDoubt) yield* warnOnFailure(silenceJob(fs, folder, Effect.void))
      })
    )
    return stop
  })
