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
import { abnormalEnd, exitFailure, startFailure } from "./ending.ts"
import { type Drain, openOutlets, startDrain } from "./output.ts"
import { start, traceProcess } from "./start.ts"
import { killLeftovers, stopGroup } from "./stop.ts"

const waitFor = (
  { plan: { timeout } }: Run,
  process: Process,
  drain: Drain
): Effect.Effect<Either<number, PlatformError> | "timeout", FileError> => {
  let ending: Effect.Effect<Either<number, PlatformError> | "timeout", FileError> = Effect.either(process.exitCode)
  if (drain.failure !== undefined) ending = Effect.raceFirst(ending, drain.failure)
  return timeout === undefined ? ending : Effect.raceFirst(ending, Effect.as(Effect.sleep(timeout), "timeout" as const))
}

const supervise = Effect.fnUntraced(
  function*(run: Run, restore: Restore): Effect.fn.Return<void, RunFailure | StartFailed | FileError, Scope> {
    const outlets = yield* openOutlets(run)
    // Starting is interruptible because a scheduler's queue can take hours. `timeout` counts from after it.
    const process = yield* Effect.mapError(
      restore(start(run)),
      (cause) => startFailure(run, cause)
    )
    const drain = yield* startDrain(process, outlets)
    if (run.logs) {
      yield* Effect.logDebug("Started", ...argvOf(run), `as process ${process.pid} in ${run.folder ?? "."}`)
    }
    const stop = (): Effect.Effect<void> => stopGroup(process, run.plan.killAfter)
    if (run.tracking !== undefined && cluster.of(run.executor) === undefined) {
      yield* Effect.onError(Effect.flatMap(traceProcess(run, process), run.tracking.note), stop)
    }
    const ending = yield* Effect.onError(restore(waitFor(run, process, drain)), stop)
    if (ending === "timeout") yield* stop()
    // A child left in the background could otherwise write into the next run's files.
    yield* Effect.ensuring(restore(drain.rest), killLeftovers(process))
    if (ending === "timeout") return yield* new RunTimedOut({ ...detailsOf(run), timeout: run.plan.timeout! })
    if (ending._tag === "Left") return yield* abnormalEnd(run, ending.left)
    if (ending.right !== 0) return yield* exitFailure(run, ending.right)
  }
)

/** Runs the program to its end. However this ends, no process of its group is left. */
export const execute = (run: Run): Effect.Effect<void, RunFailure | StartFailed | FileError> =>
  Effect.scoped(Effect.uninterruptibleMask((restore) => supervise(run, restore)))
