import * as NodeCommandExecutor from "@effect/platform-node/NodeCommandExecutor"
import type { CommandExecutor } from "@effect/platform/CommandExecutor"
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Layer from "effect/Layer"
import { fileSystemLayer } from "./fileSystem.ts"

/** Files and processes of this machine, under Node or Deno. */
export const layer: Layer.Layer<FileSystem | CommandExecutor> = Layer.provideMerge(
  NodeCommandExecutor.layer,
  fileSystemLayer
)
