import * as NodeRuntime from "@effect/platform-node/NodeRuntime"
import { FileSystem } from "@effect/platform/FileSystem"
import * as NodePlatform from "effect-partialwrap/node"
import * as Console from "effect/Console"
import * as Effect from "effect/Effect"
import type * as Layer from "effect/Layer"

/** Runs an example in a temporary folder, which is removed afterwards, on Ctrl-C too. */
export const runExample = (
  example: (folder: string) => Effect.Effect<void, Error, Layer.Layer.Success<typeof NodePlatform.layer>>
) =>
  FileSystem.pipe(
    Effect.flatMap((fs) => fs.makeTempDirectoryScoped({ prefix: "partialwrap-example-" })),
    Effect.flatMap(example),
    Effect.scoped,
    Effect.catchAll((error) => {
      process.exitCode = 1
      return Console.error(error.message)
    }),
    Effect.provide(NodePlatform.layer),
    NodeRuntime.runMain
  )
