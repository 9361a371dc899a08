import * as NodeCommandExecutor from "@effect/platform-node/NodeCommandExecutor"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Context from "effect/Context"
import * as Layer from "effect/Layer"
import process from "node:process"
import { Platform } from "../../core/hooks/Hook.ts"
import { inflater } from "../../core/hooks/inflater.ts"
import { statusLine, type Terminal } from "../../core/hooks/statusLine.ts"
import { runGuard } from "../../wrap/runGuard.ts"
import { fileSystemLayer } from "./fileSystem.ts"
import { inflateAtOnce } from "./inflate.ts"
import { makeTunedExecutor } from "./process/executor.ts"
import { guardAgainstSignals } from "./signals.ts"

const terminalOf = (stream: NodeJS.WriteStream): Terminal | undefined =>
  stream.isTTY && process.env.TERM !== "dumb"
    ? { columns: () => stream.columns || 80, write: (text) => void stream.write(text) }
    : undefined

const makePlatform = (): object => {
  const platform = {}
  runGuard.offer(platform, guardAgainstSignals)
  inflater.offer(platform, inflateAtOnce)
  statusLine.offer(platform, terminalOf(process.stderr))
  return platform
}

const executorLayer = Layer.map(NodeCommandExecutor.layer, (stock) => {
  const executor = makeTunedExecutor(Context.get(stock, CommandExecutor))
  return Context.add(Context.make(CommandExecutor, executor), Platform, makePlatform())
})

/** Files and processes of this machine, under Node or Deno, tuned for many short runs. */
export const layer: Layer.Layer<FileSystem | CommandExecutor> = Layer.provideMerge(executorLayer, fileSystemLayer)
