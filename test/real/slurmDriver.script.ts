// Starts a shell line on Slurm, prints the trace of its job, and waits for its end.
import { Command } from "@effect/platform"
import { Console, Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import * as Slurm from "effect-partialwrap/slurm"
import { TrackedRun } from "../../src/wrap/process/tracking.ts"

const [cwd, line, options] = process.argv.slice(2)

await Command.make("sh", "-c", line).pipe(
  Command.workingDirectory(cwd),
  Command.exitCode,
  Effect.provideService(TrackedRun, { id: "run", note: (trace) => Console.log(JSON.stringify(trace)) }),
  Effect.provide(Slurm.layer({ fileLatency: "1 second", ...JSON.parse(options) })),
  Effect.provide(NodePlatform.layer),
  Effect.runPromise
)
