// Runs ./model in a folder on each value, as a process of its own: <folder> <options as JSON> <value>...
import { NodeContext, NodeRuntime } from "@effect/platform-node"
import { Effect } from "effect"
import { exeWrapper, subParamsJa } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { standard } from "./standard.ts"

const [cwd, json, ...values] = process.argv.slice(2)
const { stock, ...options } = JSON.parse(json)
const model = exeWrapper({ ...standard, parameterWriter: subParamsJa, cwd, ...options })
const study = Effect.forEach(values, (value) => model([Number(value)])).pipe(
  Effect.tap((results) => console.log(JSON.stringify(results)))
)
if (stock) NodeRuntime.runMain(Effect.provide(study, NodeContext.layer))
else await Effect.runPromise(Effect.provide(study, NodePlatform.layer))
