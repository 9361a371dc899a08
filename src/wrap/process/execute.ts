import type { Process } from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import type { Scope } from "effect/Scope"
import type { FileError } from "../../core/errors/errors.ts"
import type { Restore } from "../../core/files/lockFile.ts"
import { cluster } from "../cluster.ts"
import { type RunFailure, RunTimedOut, type StartFailed } from "../errors.ts"
import { argvOf, detailsOf, type Run } from "../run.ts"
import { awaitLateness, setDeadline } from "./deadline.ts"
import { abnormalEnd, exitFailure, startFailure } from "./ending.ts"
import { type Footprint, takeFootprint } from "./footprint.ts"
import { killLeftovers } from "./leftovers.ts"
import { type Drain, openOutlets, startDrain } from "./output.ts"
import { start } from "./start.ts"
import { stop } from "./stop.ts"

type Waiting = Effect.Effect<Either<number, PlatformError> | "timeout", FileError>

const waitFor = (process: Process, drain: Drain, lateness: Effect.Effect<void> | undefined): Waiting => {
  let ending: Waiting = Effect.either(process.exitCode)
  if (drain.failure !== undefined) ending = Effect.raceFirst(ending, drain.failure)
  return lateness === undefined ? ending : Effect.raceFirst(ending, Effect.as(lateness, "timeout" as const))
}

/** An executor on a cluster notes its job itself. */
const noteTrace = (run: Run, process: Process, footprint: Footprint | undefined): Effect.Effect<void, FileError> =>
  run.tracking === undefined || cluster.of(run.executor) !== undefined
    ? Effect.void
    : run.tracking.note({ process: process.pid, started: footprint?.started })

const supervise = Effect.fnUntraced(
  function*(run: Run, restore: Restore): Effect.fn.Return<void, RunFailure | StartFailed | FileError, Scope> {
    const outlets = yield* openOutlets(run)
    const startedAt = performance.now()
    // Starting is interruptible because a scheduler's queue can take hours. `timeout` counts from after it.
    const process = yield* Effect.mapError(restore(start(run)), (cause) => startFailure(run, cause))
    const deadline = yield* setDeadline(run)
    const drain = yield* startDrain(process, outlets)
    const footprint = yield* takeFootprint(run, process)
    if (run.logs) {
      yield* Effect.logDebug("Started", ...argvOf(run), `as process ${process.pid} in ${run.folder ?? "."}`)
    }

    const stopProgram = (): Effect.Effect<void> => stop(process, footprint, run.plan.killAfter)
    const lateness = deadline && awaitLateness(run, process, footprint, deadline)
    const waiting = Effect.zipRight(noteTrace(run, process, footprint), restore(waitFor(process, drain, lateness)))
    const ending = yield* Effect.onError(waiting, stopProgram)
    if (ending === "timeout") yield* stopProgram()
    yield* Effect.ensuring(restore(drain.rest), killLeftovers(process, footprint, startedAt))

    if (ending === "timeout") return yield* new RunTimedOut({ ...detailsOf(run), timeout: run.plan.timeout! })
    if (ending._tag === "Left") return yield* abnormalEnd(run, ending.left)
    if (ending.right !== 0) return yield* exitFailure(run, ending.right)
  }
)

/** Runs the program to its end. However this ends, no process of its group or session is left. */
export const execute = (run: Run): Effect.Effect<void, RunFailure | StartFailed | FileError> =>
  Effect.scoped(Effect.uninterruptibleMask((restore) => supervise(run, restore)))
