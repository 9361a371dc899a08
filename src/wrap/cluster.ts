import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import { folderOf } from "../core/files/paths.ts"
import { type Hook, makeHook } from "../core/hooks/Hook.ts"
import { sleepForReal } from "../core/hooks/wallClock.ts"
import { jobEndings, type JobFailureReason } from "./errors.ts"
import type { Run } from "./run.ts"

/** What an executor that runs programs on other machines tells the wrapper. */
export interface Cluster {
  /** How long a file written there may take to appear here. */
  readonly latencyMillis: number
  /** The executor of this machine. */
  readonly local: CommandExecutor
  /** Asks the scheduler to end the jobs of a spool folder, whoever submitted them. */
  readonly cancel: (spool: string) => Effect.Effect<unknown>
}

/** Offered by an executor that runs programs on other machines. */
export const cluster: Hook<CommandExecutor, Cluster | undefined> = makeHook("cluster", {
  fallback: undefined,
  isInherited: true
})

/** The `cause` of an executor's error when the scheduler ended the job. */
export class JobEnded extends Error {
  readonly jobId: string
  readonly reason: JobFailureReason

  constructor(jobId: string, reason: JobFailureReason) {
    super(`Job ${jobId} ${jobEndings[reason]}`)
    this.jobId = jobId
    this.reason = reason
  }
}

const LOOK_MILLIS = 200

/** Whether `condition` comes to hold within `millis`. */
export const holdsWithin = <E>(millis: number, condition: Effect.Effect<boolean, E>): Effect.Effect<boolean, E> =>
  Effect.gen(function*() {
    for (let left = millis; !(yield* condition); left -= LOOK_MILLIS) {
      if (left <= 0) return false
      yield* sleepForReal(Math.min(left, LOOK_MILLIS))
    }
    return true
  })

/** Waits for a file that is not there yet, if another machine wrote it. */
export const appearsLate = ({ executor, fs }: Run, file: string): Effect.Effect<boolean> => {
  const latency = cluster.of(executor)?.latencyMillis
  if (latency === undefined) return Effect.succeed(false)
  // Listing the folder makes an NFS client reconsider its cached "no such file".
  const look = Effect.zipRight(Effect.ignore(fs.readDirectory(folderOf(file))), fs.exists(file))
  return holdsWithin(latency, Effect.orElseSucceed(look, () => false))
}
