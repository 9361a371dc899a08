import * as NodeSink from "@effect/platform-node/NodeSink"
import * as NodeStream from "@effect/platform-node/NodeStream"
import type { StandardCommand } from "@effect/platform/Command"
import * as CommandExecutor from "@effect/platform/CommandExecutor"
import type { PlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import * as Inspectable from "effect/Inspectable"
import * as Sink from "effect/Sink"
import * as Stream from "effect/Stream"
import { directOutput } from "../../../wrap/process/directOutput.ts"
import { commandError, deathBySignal, nobodyToSignal } from "../../commandErrors.ts"
import type { Ending, NativeChild } from "./NativeChild.ts"

export const endOf = (child: NativeChild): Effect.Effect<Ending> =>
  Effect.async((resume) => child.onEnd((ending) => resume(Effect.succeed(ending))))

/** A `NativeChild` as Effect's `Process`. Its members are getters, since most runs use few of them. */
export class NativeProcess extends Inspectable.Class implements CommandExecutor.Process {
  readonly [CommandExecutor.ProcessTypeId]: CommandExecutor.ProcessTypeId = CommandExecutor.ProcessTypeId

  constructor(private readonly child: NativeChild, private readonly command: StandardCommand) {
    super()
    directOutput.offer(this, child)
  }

  get pid(): CommandExecutor.ProcessId {
    return CommandExecutor.ProcessId(this.child.pid)
  }

  get exitCode(): Effect.Effect<CommandExecutor.ExitCode, PlatformError> {
    return Effect.flatMap(endOf(this.child), (ending) =>
      typeof ending === "number"
        ? Effect.succeed(CommandExecutor.ExitCode(ending))
        : Effect.fail(deathBySignal(this.command.command, ending)))
  }

  get isRunning(): Effect.Effect<boolean> {
    return Effect.sync(() => {
      this.child.reap()
      return this.child.ending === undefined
    })
  }

  readonly kill = (signal: CommandExecutor.Signal = "SIGTERM"): Effect.Effect<void, PlatformError> =>
    Effect.suspend(() =>
      this.child.signalGroup(signal)
        ? Effect.asVoid(endOf(this.child))
        : Effect.fail(nobodyToSignal(this.command.command))
    )

  get stdin(): Sink.Sink<void, Uint8Array, never, PlatformError> {
    const socket = this.child.socket(0)
    return socket === undefined ? Sink.drain : NodeSink.fromWritable(() => socket, this.failure("toWritable"))
  }

  get stdout(): Stream.Stream<Uint8Array, PlatformError> {
    const { stdout } = this.command
    return typeof stdout === "string" ? this.output(1) : Stream.transduce(this.output(1), stdout)
  }

  get stderr(): Stream.Stream<Uint8Array, PlatformError> {
    return this.output(2)
  }

  toJSON(): unknown {
    return { _id: "@effect/platform/CommandExecutor/Process", pid: this.child.pid }
  }

  private output(stream: 1 | 2): Stream.Stream<Uint8Array, PlatformError> {
    return Stream.suspend(() => {
      const socket = this.child.socket(stream)
      return socket === undefined || socket.destroyed
        ? Stream.empty
        : NodeStream.fromReadable<PlatformError, Uint8Array>(() => socket, this.failure("fromReadable"))
    })
  }

  private failure(method: string): (cause: unknown) => PlatformError {
    return (cause) => commandError(method, this.command.command, cause instanceof Error ? cause : new Error(`${cause}`))
  }
}
