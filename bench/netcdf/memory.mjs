// Answers "step" or "copy" with the megabytes by which that raises the peak memory of this fresh process.
import { copyFile, readVariable } from "effect-partialwrap/netcdf"
import { once } from "node:events"
import { createInterface } from "node:readline"
import { run } from "./files.mjs"

const [tiny, file] = process.argv.slice(2)
const [action] = await once(createInterface({ input: process.stdin }), "line")
const work = {
  step: (input) => run(readVariable(input, "tas", { select: { time: -1 } })),
  copy: (input) => run(copyFile(input, `${input}.copy`))
}[action]

// Loading code is not what is measured.
await work(tiny)
globalThis.gc()
const before = process.memoryUsage.rss()
await work(file)
console.log((process.resourceUsage().maxRSS * 1024 - before) / 1e6)
