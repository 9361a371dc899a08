// For each line with a number of runs, prints the milliseconds per run. The argument holds the settings as JSON.
import { NodeContext } from "@effect/platform-node"
import { Effect, ManagedRuntime } from "effect"
import { exeWrapper, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import assert from "node:assert"
import { createInterface } from "node:readline"
import { timed } from "../support.mjs"

const { concurrency = 1, heldBytes = 0, stock, ...options } = JSON.parse(process.argv[2])
globalThis.held = new Uint8Array(heldBytes).fill(1)

const runtime = ManagedRuntime.make(stock ? NodeContext.layer : NodePlatform.layer)
const model = exeWrapper({
  command: "./model",
  parameterFile: "params.txt",
  parameterWriter: standardParameterWriter,
  outputFile: "out.txt",
  outputReader: standardOutputReader,
  ...options
})

for await (const line of createInterface({ input: process.stdin })) {
  const values = Array.from({ length: Number(line) }, (_, value) => value)
  const runs = Effect.forEach(values, (value) => model([value, 1, 2]), { concurrency })
  let results
  const elapsed = await timed(async () => results = await runtime.runPromise(runs))
  assert.deepEqual(results, values.map((value) => value * value + 5))
  console.log(elapsed / values.length)
}
