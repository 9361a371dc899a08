import type { Command, StandardCommand } from "@effect/platform/Command"
import {
  type CommandExecutor,
  type ExitCode,
  type Process,
  ProcessId,
  ProcessTypeId
} from "@effect/platform/CommandExecutor"
import { BadArgument, type PlatformError } from "@effect/platform/Error"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Inspectable from "effect/Inspectable"
import type { Scope } from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import { warnOnFailure } from "../../core/files/entries.ts"
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { sweepRunFolders } from "../../wrap/isolate/sweep.ts"
import { silenceJob } from "../../wrap/job/endJob.ts"
import { TrackedRun } from "../../wrap/process/tracking.ts"
import { nobodyToSignal } from "../commandErrors.ts"
import { launchBatch } from "./batch.ts"
import { cannotStart } from "./client.ts"
import { awaitEnd, type Followed } from "./follow.ts"
import type { Site } from "./site.ts"
import { type Channel, makeSpool } from "./spool.ts"
import { launchStep } from "./step.ts"
import { type Ending, makeStop } from "./stop.ts"

const READER_MILLIS = 5

const unsupported = (description: string): BadArgument =>
  new BadArgument({ module: "Command", method: "start", description: `On Slurm, ${description}` })

const processOf = (
  command: StandardCommand,
  followed: Followed,
  ending: Ending,
  stop: Effect.Effect<void>
): Process => {
  let readers = 0
  const output = (channel: Channel): Stream.Stream<Uint8Array, PlatformError> => {
    const counted = Stream.acquireRelease(Effect.sync(() => readers++), () => Effect.sync(() => readers--))
    const bytes = Stream.flatMap(
      counted,
      () => Stream.unwrap(Effect.as(Effect.exit(ending), followed.spool.output(channel)))
    )
    const sink = command[channel]
    return typeof sink === "string" ? bytes : Stream.transduce(bytes, sink)
  }
  // Pauses first, for readers that were forked just now.
  const delivered = Effect.repeat(sleepForReal(READER_MILLIS), { until: () => readers === 0 })
  const pid = ProcessId(Number(followed.job.id))
  const process: Process = {
    ...Inspectable.BaseProto,
    [ProcessTypeId]: ProcessTypeId,
    toJSON: () => ({ _id: "@effect/platform/CommandExecutor/Process", pid }),
    pid,
    exitCode: Effect.flatMap(Effect.exit(ending), (exit) => Effect.zipRight(delivered, exit)),
    // By a look of its own, since this process may have been suspended while the job ended.
    isRunning: Effect.zipWith(
      Deferred.isDone(ending),
      followed.spool.ends,
      (isDone, ends) => !isDone && ends.length < followed.settings.tasks
    ),
    kill: (signal) =>
      Effect.flatMap(Deferred.isDone(ending), (isDone) =>
        isDone
          ? Effect.fail(nobodyToSignal(followed.spool.commandLine))
          : Effect.zipRight(signal === "SIGCONT" ? Effect.exit(ending) : stop, delivered)),
    stdin: Sink.fail(unsupported("give the input beforehand, with Command.feed or Command.stdin.")),
    stdout: output("stdout"),
    stderr: output("stderr")
  }
  return process
}

/** Submits a command and returns once it runs. Closing the scope cancels it. */
export const start = (
  site: Site,
  executor: CommandExecutor,
  command: Command
): Effect.Effect<Process, PlatformError, Scope> =>
  Effect.uninterruptibleMask((restore) =>
    Effect.gen(function*() {
      if (command._tag !== "StandardCommand") return yield* unsupported("write a pipeline as one shell command.")
      if ([command.stdin, command.stdout, command.stderr].includes("inherit")) {
        return yield* unsupported("a job cannot inherit this process's input or output.")
      }
      const { fs, settings } = site
      const tracking = yield* TrackedRun
      const spool = yield* restore(makeSpool(fs, command, settings.lease))
      yield* restore(sweepRunFolders(site, fs, executor, spool.cwd))
      // For the next driver, in case this one is killed.
      yield* Effect.mapError(
        tracking?.note({ job: spool.folder }) ?? Effect.void,
        (error) => cannotStart(error.message)
      )

      const launch = settings.allocation === undefined
        ? launchBatch(site, spool)
        : launchStep(site, spool, settings.allocation)
      const job = yield* Effect.onError(
        restore(launch.start),
        () => warnOnFailure(silenceJob(fs, spool.folder, launch.cancel))
      )

      const followed: Followed = { job, spool, settings, isCancelled: false }
      const ending: Ending = yield* Deferred.make<ExitCode, PlatformError>()
      yield* Effect.forkScoped(Effect.interruptible(Effect.intoDeferred(awaitEnd(followed), ending)))
      const stop = yield* makeStop({ fs, launch, followed, ending, sharesFiles: tracking !== undefined })
      return processOf(command, followed, ending, stop)
    })
  )
