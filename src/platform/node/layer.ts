import * as NodeCommandExecutor from "@effect/platform-node/NodeCommandExecutor"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import { FileSystem } from "@effect/platform/FileSystem"
import * as Context from "effect/Context"
import * as Effect from "effect/Effect"
import * as Layer from "effect/Layer"
import process from "node:process"
import { deflater } from "../../core/hooks/deflater.ts"
import { Platform } from "../../core/hooks/Hook.ts"
import { inflater } from "../../core/hooks/inflater.ts"
import { statusLine, type Terminal } from "../../core/hooks/statusLine.ts"
import { exitDelay, impatience, runGuard } from "../../wrap/runGuard.ts"
import { fileSystemLayer } from "./fileSystem.ts"
import { makeTunedExecutor } from "./process/executor.ts"
import { awaitRepeatedSignal, delayExit, guardAgainstSignals } from "./signals.ts"
import { makeWindowsExecutor } from "./windows/executor.ts"
import { deflateAtOnce, inflateAtOnce } from "./zlib.ts"

/** A terminal that was closed fails the write, even before its SIGHUP arrives. That must not end the process. */
const writeOrDrop = (stream: NodeJS.WriteStream, text: string): void =>
  void stream.write(text, (error) => {
    if (error && stream.listenerCount("error") === 0) stream.once("error", () => {})
  })

const terminalOf = (stream: NodeJS.WriteStream): Terminal | undefined =>
  stream.isTTY && process.env.TERM !== "dumb"
    ? { columns: () => stream.columns || 80, write: (text) => writeOrDrop(stream, text) }
    : undefined

const makePlatform = (): object => {
  const platform = {}
  runGuard.offer(platform, guardAgainstSignals)
  exitDelay.offer(platform, delayExit)
  impatience.offer(platform, awaitRepeatedSignal)
  deflater.offer(platform, deflateAtOnce)
  inflater.offer(platform, inflateAtOnce)
  statusLine.offer(platform, terminalOf(process.stderr))
  return platform
}

const machineExecutor: Layer.Layer<CommandExecutor, never, FileSystem> = process.platform === "win32"
  ? Layer.effect(CommandExecutor, Effect.map(FileSystem, makeWindowsExecutor))
  : Layer.provide(
    Layer.effect(CommandExecutor, Effect.map(CommandExecutor, makeTunedExecutor)),
    NodeCommandExecutor.layer
  )

const executorLayer = Layer.map(machineExecutor, (context) => Context.add(context, Platform, makePlatform()))

/** Files and processes of this machine, under Node or Deno, tuned for many short runs. */
export const layer: Layer.Layer<FileSystem | CommandExecutor> = Layer.provideMerge(executorLayer, fileSystemLayer)
