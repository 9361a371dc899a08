// A study as a process of its own. Its argument is JSON: the wrapper's options, and those named below.
import { NodeContext, NodeRuntime } from "@effect/platform-node"
import { Effect, Logger } from "effect"
import { exeWrapper, subParamsJa, withJournal } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { writeFileSync } from "node:fs"
import { standard } from "./standard.ts"

const { announces, journal, plainWriter, stock, values, writerHangs, ...options } = JSON.parse(process.argv[2])

const hangingWriter = (file: string) => {
  writeFileSync(file, "half of")
  console.log("writing")
  return Effect.never
}

const parameterWriter = writerHangs ? hangingWriter : plainWriter ? standard.parameterWriter : subParamsJa
const model = exeWrapper({ ...standard, parameterWriter, ...options })

const study = Effect.gen(function*() {
  if (announces) console.error("ready")
  const run = journal === undefined ? model : yield* withJournal(model, { file: journal, identity: "driver" })
  console.log(JSON.stringify(yield* Effect.forEach(values as Array<number>, (value) => run([value]))))
}).pipe(
  Effect.scoped,
  Effect.catchAll((error) => Effect.sync(() => console.log(JSON.stringify(error.message)))),
  Effect.provide(Logger.replace(Logger.defaultLogger, Logger.withConsoleError(Logger.logfmtLogger)))
)

if (stock) NodeRuntime.runMain(Effect.provide(study, NodeContext.layer), { disablePrettyLogger: true })
else await Effect.runPromise(Effect.provide(study, NodePlatform.layer))
