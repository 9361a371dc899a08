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
import { sleepForReal } from "../../core/hooks/wallClock.ts"
import { holdsWithin } from "../../wrap/cluster.ts"
import { sweepRunFolders } from "../../wrap/isolate/sweep.ts"
import { TrackedRun } from "../../wrap/process/tracking.ts"
import { nobodyToSignal } from "../commandErrors.ts"
import { cannotStart } from "./client.ts"
import { awaitEnd, awaitStart, type Followed } from "./follow.ts"
import { type Channel, makeSpool } from "./spool.ts"
import { type Site, submitBatch, submitStep } from "./submit.ts"

type Ending = Deferred.Deferred<ExitCode, PlatformError>

/** Well above Slurm's usual 30 seconds between SIGTERM and SIGKILL, so that only a dead cluster uses it up. */
const STOP_MILLIS = 120_000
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
    isRunning: Effect.negate(Deferred.isDone(ending)),
    kill: (signal) =>
      Effect.flatMap(Deferred.isDone(ending), (isDone) =>
        isDone
          ? Effect.fail(nobodyToSignal(followed.commandLine))
          : Effect.zipRight(signal === "SIGCONT" ? Effect.exit(ending) : stop, delivered)),
    stdin: Sink.fail(unsupported("give the input beforehand, with Command.feed or Command.stdin.")),
    stdout: output("stdout"),
    stderr: output("stderr")
  }
  return process
}

/** Tells the next driver of a job, in case this one is killed. */
const noteJob = (spool: string): Effect.Effect<void, PlatformError> =>
  Effect.flatMap(TrackedRun, (tracking) => tracking?.note({ job: spool }) ?? Effect.void).pipe(
    Effect.mapError((error) => cannotStart(error.message))
  )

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
      const spool = yield* restore(makeSpool(fs, command, settings.lease))
      yield* restore(sweepRunFolders(site, fs, executor, spool.cwd))
      yield* noteJob(spool.folder)
      const job = yield* settings.allocation === undefined
        ? submitBatch(site, spool)
        : submitStep(site, spool, settings.allocation)
      const commandLine = [command.command, ...command.args].join(" ")
      const followed: Followed = { job, spool, settings, commandLine, isCancelled: false }
      const ending: Ending = yield* Deferred.make<ExitCode, PlatformError>()
      const cancel = yield* Effect.cached(Effect.suspend(() => {
        followed.isCancelled = true
        return job.finalState() === undefined ? job.cancel : Effect.void
      }))
      // Run in full even if the caller gives up, as it does after `killAfter`.
      const stop = Effect.zipRight(
        Effect.uninterruptible(cancel),
        Effect.asVoid(holdsWithin(STOP_MILLIS, Deferred.isDone(ending)))
      )

      yield* Effect.onError(restore(awaitStart(followed)), () => cancel)
      yield* Effect.forkScoped(Effect.interruptible(Effect.intoDeferred(awaitEnd(followed), ending)))
      yield* Effect.addFinalizer(() => Effect.unlessEffect(stop, Deferred.isDone(ending)))
      return processOf(command, followed, ending, stop)
    })
  )
