import * as CommandExecutor from "@effect/platform/CommandExecutor"
import * as Deferred from "effect/Deferred"
import * as Effect from "effect/Effect"
import * as Exit from "effect/Exit"
import * as Fiber from "effect/Fiber"
import * as Inspectable from "effect/Inspectable"
import * as Mailbox from "effect/Mailbox"
import type { Scope } from "effect/Scope"
import * as Sink from "effect/Sink"
import { deathBySignal, nobodyToSignal } from "../commandErrors.ts"
import { concatenate } from "./inode.ts"
import type { Ending, Stdio } from "./runProgram.ts"

const harmlessSignals: ReadonlyArray<CommandExecutor.Signal> = ["SIGCHLD", "SIGCONT", "SIGURG", "SIGWINCH"]

/** Runs `main` as a process. As on the stock executor, closing the scope sends SIGTERM and waits for the exit. */
export const startProcess = (
  pid: number,
  commandLine: string,
  main: (stdio: Stdio) => Effect.Effect<Ending>
): Effect.Effect<CommandExecutor.Process, never, Scope> =>
  Effect.uninterruptible(Effect.gen(function*() {
    const stdout = yield* Mailbox.make<Uint8Array>()
    const stderr = yield* Mailbox.make<Uint8Array>()
    const inputClosed = yield* Deferred.make<void>()
    const ending = yield* Deferred.make<Ending>()
    const input: Array<Uint8Array> = []
    const ignoredSignals = new Set(harmlessSignals)
    let killedBy: CommandExecutor.Signal = "SIGKILL"

    const fiber = yield* Effect.forkDaemon(Effect.interruptible(main({
      stdin: Effect.map(Deferred.await(inputClosed), () => concatenate(input.splice(0))),
      stdout: (bytes) => void stdout.unsafeOffer(bytes),
      stderr: (bytes) => void stderr.unsafeOffer(bytes),
      ignoredSignals
    })))
    fiber.addObserver((exit) => {
      stdout.unsafeDone(Exit.void)
      stderr.unsafeDone(Exit.void)
      Deferred.unsafeDone(ending, Exit.succeed(Exit.getOrElse(exit, () => killedBy)))
    })

    const kill = (signal: CommandExecutor.Signal = "SIGTERM"): Effect.Effect<void> =>
      Effect.suspend(() => {
        if (signal !== "SIGKILL" && ignoredSignals.has(signal)) return Effect.void
        killedBy = signal
        return Fiber.interruptFork(fiber)
      }).pipe(Effect.zipRight(Deferred.await(ending)), Effect.asVoid)

    yield* Effect.addFinalizer(() => kill())
    // Lets the program run up to its first wait, so that it has chosen which signals to ignore.
    yield* Effect.yieldNow()

    return {
      ...Inspectable.BaseProto,
      [CommandExecutor.ProcessTypeId]: CommandExecutor.ProcessTypeId,
      toJSON: () => ({ _id: "@effect/platform/CommandExecutor/Process", pid }),
      pid: CommandExecutor.ProcessId(pid),
      exitCode: Effect.flatMap(
        Deferred.await(ending),
        (end) =>
          typeof end === "number"
            ? Effect.succeed(CommandExecutor.ExitCode(end))
            : Effect.fail(deathBySignal(commandLine, end))
      ),
      isRunning: Effect.negate(Deferred.isDone(ending)),
      kill: (signal) =>
        Effect.flatMap(
          Deferred.isDone(ending),
          (done) => done ? Effect.fail(nobodyToSignal(commandLine)) : kill(signal)
        ),
      stdin: Sink.forEach((bytes: Uint8Array) => Effect.sync(() => input.push(Uint8Array.from(bytes)))).pipe(
        Sink.ensuring(Deferred.succeed(inputClosed, undefined))
      ),
      stdout: Mailbox.toStream(stdout),
      stderr: Mailbox.toStream(stderr)
    } satisfies CommandExecutor.Process
  }))
