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
import { finalStates, FORGOTTEN, reasonInLog } from "./reasons.ts"
import { UNSEEN } from "./scripts.ts"
import type { Job } from "./site.ts"
import type { Spool, TaskEnd } from "./spool.ts"
import { ENV } from "./taskScript.ts"

/** A run that has started. */
export interface Followed {
  readonly job: Job
  readonly spool: Spool
  readonly settings: Settings
  /** Whether it was this process that cancelled the job. */
  isCancelled: boolean
}

const FIRST_LOOK_MILLIS = 20
const LONGEST_LOOK_MILLIS = 1000

/** How `srun` turns down a step, as opposed to reporting on its tasks. */
const REFUSAL = /Unable to (create|confirm|allocate)|unrecognized option|error: invalid|srun: fatal|^env: /im

/** Looks ever less often, until `condition` holds or the job is over. */
const until = ({ standing }: Job, settings: Settings, condition: Effect.Effect<boolean>): Effect.Effect<void> =>
  Effect.gen(function*() {
    const longest = Math.min(LONGEST_LOOK_MILLIS, settings.pollMillis)
    for (let pause = FIRST_LOOK_MILLIS; standing.finalState === undefined && !(yield* condition);) {
      yield* sleepForReal(pause = Math.min(pause * 1.25, longest))
    }
  })

const slurmsReason = (job: Job): Effect.Effect<JobFailureReason | undefined> =>
  Effect.map(job.log, (log) => {
    const stated = finalStates.get(job.standing.finalState ?? "")
    // Some limits are enforced by cancelling, and then only the log says which.
    return stated === undefined || stated === "Cancelled" ? reasonInLog(log) ?? stated : stated
  })

const endedBy = (job: Job, reason: JobFailureReason, commandLine: string): PlatformError =>
  commandError("exitCode", commandLine, new JobEnded(job.id, reason))

/** Waits until the job has started, or will never start. */
export const awaitTurn = (job: Job, spool: Spool, settings: Settings): Effect.Effect<void> =>
  until(job, settings, Effect.map(spool.hasStarted, (has) => has || job.standing.obstacle !== undefined))

/** Waits out the queue, and fails with the cause if the job does not start. */
export const awaitStart = (job: Job, spool: Spool, settings: Settings): Effect.Effect<void, PlatformError> =>
  Effect.gen(function*() {
    yield* awaitTurn(job, spool, settings)
    const { finalState, obstacle } = job.standing
    if (yield* spool.hasStarted) return
    if (obstacle !== undefined) return yield* cannotStart(`job ${job.id} would wait for ever: ${obstacle}`)
    const log = (yield* job.log).trim()
    if (!log.includes(UNSEEN)) {
      const reason = yield* slurmsReason(job)
      if (reason !== undefined) return yield* endedBy(job, reason, spool.commandLine)
      if (REFUSAL.test(log)) return yield* cannotStart(`Slurm refused the step: ${log}`)
      if (yield* holdsWithin(settings.latencyMillis, spool.hasStarted)) return
      // A controller that crashes forgets the jobs that it took last.
      if (finalState === FORGOTTEN) return yield* endedBy(job, "Lost", spool.commandLine)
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
    const { job, settings, spool } = followed
    const { allocation, latencyMillis, tasks } = settings
    const { commandLine } = spool
    // Where Slurm may have had a hand in the end, its verdict is worth waiting for.
    const isPlain = (end: TaskEnd): boolean => followed.isCancelled || !end.wasStopped && end.code < 128
    yield* until(
      job,
      settings,
      allocation !== undefined
        ? Effect.succeed(false)
        : Effect.map(spool.ends, (ends) => ends.length === tasks && ends.every(isPlain))
    )
    if (followed.isCancelled) return yield* deathBySignal(commandLine, "SIGTERM")

    const isOwnFailure = (end: TaskEnd): boolean => end.code !== 0 && !end.wasStopped
    const reason = yield* slurmsReason(job)
    // When one task fails, srun cancels the others.
    const isKnockOn = reason === "Cancelled" && tasks > 1 &&
      (yield* spool.ends).some((end) => isOwnFailure(end) && end.signal !== "SIGKILL")
    if (reason !== undefined && !isKnockOn) return yield* endedBy(job, reason, commandLine)

    const hasArrived = yield* holdsWithin(
      latencyMillis,
      Effect.flatMap(
        spool.ends,
        (ends) => ends.length === tasks || ends.some(isOwnFailure) ? spool.hasOutputOf(ends) : Effect.succeed(false)
      )
    )
    if (!hasArrived) return yield* endedBy(job, "Lost", commandLine)
    const ends = yield* spool.ends
    const failed = ends.find(isOwnFailure) ?? ends.find((end) => end.wasStopped)
    if (failed === undefined) return ends.length === tasks ? ExitCode(0) : yield* endedBy(job, "Lost", commandLine)
    if (failed.wasStopped) return yield* deathBySignal(commandLine, "SIGTERM")
    if (failed.signal !== undefined) return yield* deathBySignal(commandLine, failed.signal)
    const failure = yield* launchFailure(spool, failed)
    return failure === undefined ? ExitCode(failed.code) : yield* failure
  })
