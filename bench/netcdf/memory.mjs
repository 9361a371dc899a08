// Answers the name of some work with the megabytes by which that raises the peak memory of this fresh process.
import { copyFile, netcdfWriter, readVariable } from "effect-partialwrap/netcdf"
import * as Effect from "effect/Effect"
import { once } from "node:events"
import { createInterface } from "node:readline"
import { run } from "./files.mjs"

const [tiny, file] = process.argv.slice(2)
const [action] = await once(createInterface({ input: process.stdin }), "line")
const update = (target) => (input) => run(netcdfWriter([target], { templateFile: input })(`${input}.copy`, [1.5]))
const work = {
  step: (input) => run(readVariable(input, "tas", { select: { time: -1 } })),
  copy: (input) => run(copyFile(input, `${input}.copy`)),
  write: (input) =>
    run(Effect.gen(function*() {
      const output = yield* copyFile(input, `${input}.copy`, { replaceVar: { tas: { tas: 280 } }, noClose: true })
      const record = yield* readVariable(input, "tas", { select: { time: 0 } })
      for (let time = 0; time < output.dimensions.time.size; time++) {
        yield* output.write("tas", record, { select: { time } })
      }
    })),
  set: update({ name: "tas", select: [-1, 0, 0] }),
  scale: update({ name: "tas", mode: "scale" })
}[action]

// Loading code is not what is measured.
await work(tiny)
globalThis.gc()
const before = process.memoryUsage.rss()
await work(file)
console.log((process.resourceUsage().maxRSS * 1024 - before) / 1e6)
