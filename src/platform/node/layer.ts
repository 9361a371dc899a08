import * as NodeCommandExecutor from "@effect/platform-node/NodeCommandExecutor"
import { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Context from "effect/Context"
import * as Layer from "effect/Layer"
import process from "node:process"
import { Inflater } from "../../core/hooks/Inflater.ts"
import { StatusLine, type Terminal } from "../../core/hooks/StatusLine.ts"
import { RunGuard } from "../../wrap/RunGuard.ts"
import { fileSystemLayer } from "./fileSystem.ts"
import { inflateAtOnce } from "./inflate.ts"
import { makeTunedExecutor } from "./process/executor.ts"
import { guardAgainstSignals } from "./signals.ts"

const terminalOf = (stream: NodeJS.WriteStream): Terminal | undefined =>
  stream.isTTY && process.env.TERM !== "dumb"
    ? { columns: () => stream.columns || 80, write: (text) => void stream.write(text) }
    : undefined

const executorLayer = Layer.map(
  NodeCommandExecutor.layer,
  (stock) =>
    Context.make(CommandExecutor, makeTunedExecutor(Context.get(stock, CommandExecutor))).pipe(
      Context.add(RunGuard, guardAgainstSignals),
      Context.add(Inflater, inflateAtOnce),
      Context.add(StatusLine, terminalOf(process.stderr))
    )
)

/** Files and processes of this machine, under Node or Deno, tuned for many short runs. */
export const layer: Layer.Layer<FileSystem | CommandExecutor> = Layer.provideMerge(executorLayer, fileSystemLayer)
