// The stock executor calls `taskkill` with the id of a process that has ended, which by then may be a stranger's.
import * as NodeSink from "@effect/platform-node/NodeSink"
import * as NodeStream from "@effect/platform-node/NodeStream"
import * as Command from "@effect/platform/Command"
import * as Executor from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as FiberId from "effect/FiberId"
import * as Inspectable from "effect/Inspectable"
import * as Option from "effect/Option"
import type { Scope } from "effect/Scope"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import { type ChildProcess, spawn, spawnSync } from "node:child_process"
import type { Readable } from "node:stream"
import { killsSafely } from "../../../wrap/windows/start.ts"
import { commandError, deathBySignal, nobodyToSignal } from "../../commandErrors.ts"
import { platformErrorOf } from "../fileSystemErrors.ts"
import { claimTree, type ProcessTree, type Root, warnWithoutJobs } from "./processTree.ts"
import { windowsSpawnOptions } from "./spawnOptions.ts"

interface Started {
  readonly child: ChildProcess
  readonly tree: ProcessTree
  readonly ended: Effect.Effect<void>
}

const ignore = (): void => {}

/** Node asks Windows through its handle, so this also sees an end of which it has yet to hear. */
const isRunning = (child: ChildProcess): boolean => child.kill(0)

const asRoot = (child: ChildProcess, pid: number): Root => ({
  pid,
  isRunning: () => isRunning(child),
  killWith: (program, args) => {
    // Node cannot close its handle, and so free the id, during a synchronous call.
    if (!isRunning(child)) return
    spawnSync(program, args, { stdio: "ignore", windowsHide: true })
    child.kill()
  }
})

const watch = (command: Command.StandardCommand, child: ChildProcess, pid: number): Started => {
  const tree = claimTree(command, asRoot(child, pid))
  const exit = Deferred.unsafeMake<void>(FiberId.none)
  child.on("exit", () => Deferred.unsafeDone(exit, Effect.void))
  child.stdin?.on("error", ignore)
  // Node throws away the output of a process that ends before anyone listens.
  for (const output of [child.stdout, child.stderr]) output?.on("readable", ignore).on("error", ignore)
  return { child, tree, ended: Deferred.await(exit) }
}

const launch = (command: Command.StandardCommand, line: string): Effect.Effect<Started, PlatformError> =>
  Effect.async((resume) => {
    const fail = (cause: unknown): void => resume(platformErrorOf("Command", "spawn", line, cause as Error))
    try {
      const child = spawn(command.command, command.args, windowsSpawnOptions(command)).on("error", fail)
      if (child.pid !== undefined) resume(Effect.succeed(watch(command, child, child.pid)))
    } catch (cause) {
      fail(cause)
    }
  })

/** As on the stock executor, the tree of a process that still runs, or has failed, is ended. */
const finish = Effect.fnUntraced(function*({ child, ended, tree }: Started): Effect.fn.Return<void> {
  if (child.exitCode !== 0) yield* tree.signal("SIGTERM")
  yield* ended
  tree.release()
  for (const pipe of child.stdio) pipe?.destroy()
})

const asProcess = (
  { child, ended, tree }: Started,
  command: Command.StandardCommand,
  line: string
): Executor.Process => {
  const failure = (method: string) => (cause: unknown): PlatformError => commandError(method, line, cause as Error)
  const read = (pipe: Readable | null): Stream.Stream<Uint8Array, PlatformError> =>
    pipe === null ? Stream.empty : NodeStream.fromReadable(() => pipe, failure("fromReadable"))
  const { pid, stderr, stdin, stdout } = child
  return {
    ...Inspectable.BaseProto,
    toJSON: () => ({ _id: "@effect/platform/CommandExecutor/Process", pid }),
    [Executor.ProcessTypeId]: Executor.ProcessTypeId,
    pid: Executor.ProcessId(pid!),
    isRunning: Effect.sync(() => isRunning(child)),
    exitCode: Effect.flatMap(ended, () =>
      child.exitCode === null
        ? Effect.fail(deathBySignal(line, String(child.signalCode)))
        : Effect.succeed(Executor.ExitCode(child.exitCode))),
    kill: (signal = "SIGTERM") =>
      Effect.flatMap(tree.signal(signal), (wasThere) => wasThere ? ended : Effect.fail(nobodyToSignal(line))),
    stdin: stdin === null ? Sink.drain : NodeSink.fromWritable(() => stdin, failure("toWritable")),
    stdout: typeof command.stdout === "string" ? read(stdout) : Stream.transduce(read(stdout), command.stdout),
    stderr: read(stderr)
  }
}

/** Starts each process in a Job Object of its own. */
export const makeWindowsExecutor = (fs: FileSystem): Executor.CommandExecutor => {
  const start = (command: Command.Command): Effect.Effect<Executor.Process, PlatformError, Scope> =>
    Effect.gen(function*() {
      if (command._tag === "PipedCommand") {
        return yield* start(Command.stdin(command.right, (yield* start(command.left)).stdout))
      }
      yield* warnWithoutJobs
      if (Option.isSome(command.cwd)) yield* fs.access(command.cwd.value)
      const line = [command.command, ...command.args].join(" ")
      const started = yield* Effect.acquireRelease(launch(command, line), finish)
      const process = asProcess(started, command, line)
      if (command.stdin === Stream.empty) started.child.stdin?.end()
      else if (typeof command.stdin !== "string") {
        yield* Effect.forkScoped(Effect.interruptible(Effect.ignore(Stream.run(command.stdin, process.stdin))))
      }
      return process
    })
  return killsSafely.offer(Executor.makeExecutor(start), true)
}
