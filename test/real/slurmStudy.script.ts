// Runs a model in place on Slurm, whose program writes its output for ever, and waits to be killed.
import { Effect } from "effect"
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import * as Slurm from "effect-partialwrap/slurm"

await exeWrapper({
  command: ["sh", "-c", "while sleep 0.05; do echo 1 > out; done"],
  cwd: process.argv[2],
  parameterFile: "in",
  parameterWriter: standardParameterWriter,
  outputFile: "out",
  outputReader: standardOutputReader
})([1]).pipe(
  Effect.provide(Slurm.layer({ fileLatency: "1 second" })),
  Effect.provide(NodePlatform.layer),
  Effect.runPromise
)
