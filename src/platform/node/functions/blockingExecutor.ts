import * as Command from "@effect/platform/Command"
import * as Executor from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Inspectable from "effect/Inspectable"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import process from "node:process"
import { killsSafely } from "../../../wrap/windows/start.ts"
import { commandError, deathBySignal, nobodyToSignal } from "../../commandErrors.ts"
import { platformErrorOf } from "../fileSystemErrors.ts"
import { findRunId } from "../process/watchdog.ts"
import { warnWithoutJobs } from "../windows/processTree.ts"
import { windowsSpawnOptions } from "../windows/spawnOptions.ts"
import { claimFromWorker } from "../windows/workerTree.ts"
import type { BlockingLoop } from "./BlockingLoop.ts"
import { type Connect, startProcessWorker } from "./processWorker.ts"
import { WorkerChild } from "./WorkerChild.ts"

const hasGroups = process.platform !== "win32"

const signalGroup = (pid: number, signal: Executor.Signal): boolean => {
  try {
    return process.kill(-pid, signal)
  } catch {
    return false
  }
}

/** Whether anyone was there to signal. */
const signalAll = ({ pid, tree }: WorkerChild, signal: Executor.Signal): Effect.Effect<boolean> =>
  tree?.signal(signal) ?? Effect.sync(() => signalGroup(pid!, signal))

const spawnOptionsOf = (command: Command.StandardCommand): object =>
  !hasGroups ? windowsSpawnOptions(command) : ({
    cwd: Option.getOrUndefined(command.cwd),
    env: { ...command.extendEnv ? process.env : {}, ...Object.fromEntries(command.env) },
    shell: command.shell,
    detached: true,
    stdio: [command.stdin, command.stdout, command.stderr].map((end) => end === "inherit" ? end : "pipe")
  })

const processOf = (
  child: WorkerChild,
  pid: number,
  command: Command.StandardCommand,
  line: string
): Executor.Process => {
  const ended = child.until(() => child.exit)
  const write = (bytes: Uint8Array): Effect.Effect<void, PlatformError> =>
    Effect.flatMap(
      child.write(bytes),
      (error) => error === undefined ? Effect.void : Effect.fail(commandError("toWritable", line, new Error(error)))
    )
  const stdout = child.output("stdout")
  return {
    ...Inspectable.BaseProto,
    toJSON: () => ({ _id: "@effect/platform/CommandExecutor/Process", pid }),
    [Executor.ProcessTypeId]: Executor.ProcessTypeId,
    pid: Executor.ProcessId(pid),
    isRunning: Effect.map(child.catchUp, () => child.exit === undefined),
    exitCode: Effect.flatMap(ended, () => {
      const { code, signal } = child.exit!
      return code === null ? Effect.fail(deathBySignal(line, String(signal))) : Effect.succeed(Executor.ExitCode(code))
    }),
    kill: (signal = "SIGTERM") =>
      Effect.flatMap(signalAll(child, signal), (wasThere) => wasThere ? ended : Effect.fail(nobodyToSignal(line))),
    stdin: Sink.ensuring(Sink.forEach(write), Effect.sync(() => child.send({ type: "endInput" }))),
    stdout: typeof command.stdout === "string" ? stdout : Stream.transduce(stdout, command.stdout),
    stderr: child.output("stderr")
  }
}

const finish = (child: WorkerChild): Effect.Effect<void> =>
  Effect.suspend(() => {
    if (child.pid === undefined) return Effect.void
    const signalled = child.exit === undefined || child.exit.code ? signalAll(child, "SIGTERM") : Effect.void
    return Effect.zipRight(signalled, child.until(() => child.exit))
  }).pipe(Effect.map(() => child.release()))

/** A `CommandExecutor` for fibers on `loop`. Its worker thread starts with the first process. */
export const makeBlockingExecutor = (loop: BlockingLoop, fs: FileSystem): Executor.CommandExecutor => {
  let connect: Connect | undefined

  const start = (command: Command.Command): Effect.Effect<Executor.Process, PlatformError, Scope> =>
    Effect.gen(function*() {
      if (command._tag === "PipedCommand") {
        const source = yield* start(command.left)
        return yield* start(Command.stdin(command.right, source.stdout))
      }
      const line = [command.command, ...command.args].join(" ")
      if (!hasGroups) yield* warnWithoutJobs
      if (Option.isSome(command.cwd)) yield* fs.access(command.cwd.value)
      const launch = Effect.try({
        try: () => {
          const child = new WorkerChild(loop, connect ??= startProcessWorker(loop))
          child.send({
            type: "start",
            file: command.command,
            args: command.args,
            options: spawnOptionsOf(command),
            runId: findRunId(command)
          })
          return child
        },
        catch: (cause) => commandError("spawn", line, cause as Error)
      })
      const child = yield* Effect.acquireRelease(
        launch.pipe(
          Effect.tap((child) => child.until(() => child.pid ?? child.failure)),
          Effect.tap((child) => void (child.tree = claimFromWorker(child, command)))
        ),
        finish
      )
      if (child.pid === undefined) return yield* platformErrorOf("Command", "spawn", line, child.failure!)
      const started = processOf(child, child.pid, command, line)
      if (command.stdin === Stream.empty) child.send({ type: "endInput" })
      else if (typeof command.stdin !== "string") {
        yield* Effect.forkScoped(Effect.interruptible(Effect.ignore(Stream.run(command.stdin, started.stdin))))
      }
      return started
    })

  return killsSafely.offer(Executor.makeExecutor(start), true)
}
