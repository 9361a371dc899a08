import { ExitCode } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Option from "effect/Option"
import * as Stream from "effect/Stream"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { holdsWithin, JobEnded } from "../../wrap/cluster.ts"
import type { JobFailureReason } from "../../wrap/errors.ts"
import { commandError, deathBySignal } from "../commandErrors.ts"
import { cannotStart } from "./client.ts"
import type { Settings } from "./options.ts"
import { finalStates, reasonInLog } from "./reasons.ts"
import { UNSEEN } from "./scripts.ts"
import type { Spool, TaskEnd } from "./spool.ts"
import type { Job } from "./submit.ts"
import { ENV } from "./taskScript.ts"

export interface Followed {
  readonly job: Job
  readonly spool: Spool
  readonly settings: Settings
  readonly commandLine: string
  /** Whether it was this process that cancelled the job. */
  isCancelled: boolean
}

const FIRST_LOOK_MILLIS = 20
const LONGEST_LOOK_MILLIS = 1000

/** Looks ever less often, until `condition` holds or the job is over. */
const until = ({ job, settings }: Followed, condition: Effect.Effect<boolean>): Effect.Effect<void> =>
  Effect.gen(function*() {
    const longest = Math.min(LONGEST_LOOK_MILLIS, settings.pollMillis)
    for (let pause = FIRST_LOOK_MILLIS; job.finalState() === undefined && !(yield* condition);) {
      yield* sleepForReal(pause = Math.min(pause * 1.25, longest))
    }
  })

const slurmsReason = ({ job }: Followed): Effect.Effect<JobFailureReason | undefined> =>
  Effect.map(job.log, (log) => {
    const stated = finalStates.get(job.finalState() ?? "")
    // Some limits are enforced by cancelling, and then only the log says which.
    return stated === undefined || stated === "Cancelled" ? reasonInLog(log) ?? stated : stated
  })

const endedBy = ({ commandLine, job }: Followed, reason: JobFailureReason): PlatformError =>
  commandError("exitCode", commandLine, new JobEnded(job.id, reason))

/** Waits out the queue. */
export const awaitStart = (followed: Followed): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    const { job, settings, spool } = followed
    yield* until(followed, spool.hasStarted)
    if (yield* spool.hasStarted) return
    const log = (yield* job.log).trim()
    if (!log.includes(UNSEEN)) {
      const reason = yield* slurmsReason(followed)
      if (reason !== undefined) return yield* endedBy(followed, reason)
      if (/Unable to (create|confirm|allocate)|unrecognized option|error: Invalid/.test(log)) {
        return yield* cannotStart(`Slurm refused the step: ${log}`)
      }
      if (yield* holdsWithin(settings.latencyMillis, spool.hasStarted)) return
    }
    return yield* cannotStart(
      `job ${job.id} left no trace in ${spool.cwd}: the nodes cannot see that folder, or cannot write to it. `
        + `Put cwd and isolate.root on a file system that they share.${log === "" ? "" : `\n${log}`}`
    )
  })

/** The complaint of `env`, if it could not run the program. */
const launchFailure = (spool: Spool, { code }: TaskEnd): Effect.Effect<PlatformError | undefined, PlatformError> =>
  code !== 126 && code !== 127 ?
    Effect.succeed(undefined) :
    Effect.map(
      Stream.runHead(spool.output("stderr")),
      (head) =>
        !new TextDecoder().decode(Option.getOrUndefined(head)).startsWith(`${ENV}: `)
          ? undefined
          : cannotStart("the node could not run the program.", code === 127 ? "NotFound" : "PermissionDenied")
    )

/** Waits for the end, and for the output to be there in full. */
export const awaitEnd = (followed: Followed): Effect.Effect<ExitCode, PlatformError> =>
  Effect.gen(function*() {
    const { commandLine, settings: { allocation, latencyMillis, tasks }, spool } = followed
    // Where Slurm may have had a hand in the end, its verdict is worth waiting for.
    const isPlain = (end: TaskEnd): boolean => followed.isCancelled || !end.wasStopped && end.code < 128
    yield* until(
      followed,
      allocation !== undefined
        ? Effect.succeed(false)
        : Effect.map(spool.ends, (ends) => ends.length === tasks && ends.every(isPlain))
    )
    if (followed.isCancelled) return yield* deathBySignal(commandLine, "SIGTERM")

    const isOwnFailure = (end: TaskEnd): boolean => end.code !== 0 && !end.wasStopped
    const reason = yield* slurmsReason(followed)
    // When one task fails, srun cancels the others.
    const isKnockOn = reason === "Cancelled" && tasks > 1 &&
      (yield* spool.ends).some((end) => isOwnFailure(end) && end.signal !== "SIGKILL")
    if (reason !== undefined && !isKnockOn) return yield* endedBy(followed, reason)

    const hasArrived = yield* holdsWithin(
      latencyMillis,
      Effect.flatMap(
        spool.ends,
        (ends) => ends.length === tasks || ends.some(isOwnFailure) ? spool.hasOutputOf(ends) : Effect.succeed(false)
      )
    )
    if (!hasArrived) return yield* endedBy(followed, "Lost")
    const ends = yield* spool.ends
    const failed = ends.find(isOwnFailure) ?? ends.find((end) => end.wasStopped)
    if (failed === undefined) return ends.length === tasks ? ExitCode(0) : yield* endedBy(followed, "Lost")
    if (failed.wasStopped) return yield* deathBySignal(commandLine, "SIGTERM")
    if (failed.signal !== undefined) return yield* deathBySignal(commandLine, failed.signal)
    const failure = yield* launchFailure(spool, failed)
    return failure === undefined ? ExitCode(failed.code) : yield* failure
  })
