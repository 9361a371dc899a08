import type { StandardCommand } from "@effect/platform/Command"
import type { Signal } from "@effect/platform/CommandExecutor"
import * as Effect from "effect/Effect"
import * as HashMap from "effect/HashMap"
import * as Option from "effect/Option"
import { join } from "node:path"
import process from "node:process"
import { sleepForReal } from "../../../core/hooks/wallClock.ts"
import { RUN_VARIABLE } from "../../../wrap/process/tracking.ts"
import type { EndRun } from "../../../wrap/windows/endRun.ts"
import { JobObject } from "./JobObject.ts"
import { loadKernel } from "./kernel.ts"

/** A process on Windows with its descendants: what a process group is elsewhere. */
export interface ProcessTree {
  /** Ends them all and waits for that, since Windows has no gentler signal. `false` if nobody was left. */
  readonly signal: (signal: Signal) => Effect.Effect<boolean>
  /** Ends the care for the tree, and leaves running whatever still does. */
  readonly release: () => void
}

/** The process at the root of a tree, as its executor knows it. */
export interface Root {
  readonly pid: number
  readonly isRunning: () => boolean
  /** Runs a program that takes the root's id, but only if the root still runs, and then ends the root itself. */
  readonly killWith: (program: string, args: ReadonlyArray<string>) => void
}

const POLL_MILLIS = 2
/** A process that is stuck in a driver cannot be ended, and must not hold up the study for ever. */
const MOST_WAIT_MILLIS = 10_000

const NO_KOFFI = "The optional package koffi could not be loaded. Without it, what a model has started lives on after "
  + "its run or after this process is killed, and can write into a later run. Install koffi, or use isolate."

let hasWarned = false

/** Says once that trees cannot be held together, if that is so. */
export const warnWithoutJobs: Effect.Effect<void> = Effect.suspend(() => {
  if (hasWarned || loadKernel() !== undefined) return Effect.void
  hasWarned = true
  return Effect.logWarning(NO_KOFFI)
})

const endJob = Effect.fnUntraced(function*(job: JobObject, isActive: () => boolean): Effect.fn.Return<void> {
  job.terminate()
  const deadline = performance.now() + MOST_WAIT_MILLIS
  while (isActive() && performance.now() < deadline) yield* sleepForReal(POLL_MILLIS)
})

/** A driver that was killed has taken its processes with it, but one that is only held up has not. */
export const endRun: EndRun = Effect.fnUntraced(function*(id) {
  const job = JobObject.find(id)
  if (job !== undefined) yield* Effect.ensuring(endJob(job, () => job.isActive), Effect.sync(() => job.close()))
  return loadKernel() !== undefined
})

const endWithTaskkill = (root: Root): void => {
  // By its full path, since Windows would look in the current folder first.
  const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe")
  root.killWith(taskkill, ["/pid", String(root.pid), "/T", "/F"])
}

/** Takes charge of a process that has just started. Node's handle to it must still be open. */
export const claimTree = ({ env }: StandardCommand, root: Root): ProcessTree => {
  let job = JobObject.around(root.pid, Option.getOrUndefined(HashMap.get(env, RUN_VARIABLE)))
  const hasActiveJob = (): boolean => job?.isActive ?? false
  return {
    signal: (signal) =>
      Effect.suspend(() => {
        if (!hasActiveJob() && !root.isRunning()) return Effect.succeed(false)
        // This one only asks who is there.
        if (signal === "SIGCONT") return Effect.succeed(true)
        const end = job === undefined ? Effect.sync(() => endWithTaskkill(root)) : endJob(job, hasActiveJob)
        return Effect.as(end, true)
      }),
    release: () => {
      job?.close()
      job = undefined
    }
  }
}
