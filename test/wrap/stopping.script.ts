// Runs a model once with every file descriptor taken, and prints how that ended.
import { Effect } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { closeSync, openSync } from "node:fs"
import { realLayers } from "../support/machine.ts"
import { standard } from "./standard.ts"

const [name, cwd, stage] = process.argv.slice(2)
const held: Array<number> = []
const exhaust = () => {
  try {
    while (held.length < 10_000) held.push(openSync("/dev/null", "r"))
  } catch {
    // The limit is reached.
  }
}
const model = exeWrapper({
  ...standard,
  cwd,
  pid: true,
  parameterWriter: (file: string, x: Array<number>) =>
    stage === "start" ? exhaust() : Effect.zipRight(Effect.sync(exhaust), standard.parameterWriter(file, x))
})
const platform = realLayers.find(([each]) => each === name)![1]
const error = await Effect.runPromise(Effect.provide(Effect.flip(model([1])), platform))
held.forEach((descriptor) => closeSync(descriptor))
console.log(`${error._tag}: ${error.message}`)
