// How busy the slots stay on uneven runs of a real program, and the memory of a long stream.
import { Effect, Stream } from "effect"
import {
  exeWrapper,
  functionWrapper,
  runBatch,
  standardOutputReader,
  standardParameterWriter,
  streamBatch
} from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { target, timed } from "../support.mjs"

const SLOTS = 4
const sleeper = exeWrapper({
  command: ["sh", "-c", "read seconds < in; echo $seconds > out; exec sleep $seconds"],
  parameterFile: "in",
  parameterWriter: standardParameterWriter,
  outputFile: "out",
  outputReader: standardOutputReader,
  isolate: true
})
// From 0.1 to 1 s, in an order that the golden ratio scatters.
const seconds = Array.from({ length: 160 }, (_, run) => 0.1 + 0.9 * (run * 0.6180339887 % 1))
const batch = Effect.flatMap(runBatch(sleeper, seconds.map((value) => [value]), { concurrency: SLOTS }), Effect.all)
const millis = await timed(() => batch.pipe(Effect.provide(NodePlatform.layer), Effect.runPromise))
const asleep = seconds.reduce((sum, value) => sum + value)
target("% of the slots' time spent in the model", 100 * asleep / (SLOTS * millis / 1000), { atLeast: 95 })

function* vectors(count) {
  for (let run = 0; run < count; run++) yield [run, 1, 2]
}
const heaps = []
let done = 0
const measure = () => {
  globalThis.gc()
  heaps.push(process.memoryUsage().heapUsed / 1e6)
}
const runs = streamBatch(functionWrapper((x) => Math.hypot(...x)), vectors(1e6), { concurrency: 8 })
const streamed = await timed(() =>
  Effect.runPromise(Stream.runForEach(runs, () => Effect.sync(() => ++done % 1e5 === 0 && measure())))
)
console.log(
  `A million function runs: ${(streamed / 1000).toFixed(1)} s; heap in MB: ${
    heaps.map((heap) => heap.toFixed(1)).join(" ")
  }`
)
target("largest heap : heap after 100,000 runs", Math.max(...heaps) / heaps[0], { atMost: 1.1 })
