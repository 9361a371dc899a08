// Files that grow record by record, beside Python's netCDF4, which also checks what we wrote.
import { appendNetcdf, copyFile, createNetcdf } from "effect-partialwrap/netcdf"
import * as Effect from "effect/Effect"
import { copyFileSync, statSync, writeFileSync } from "node:fs"
import { contestant, interleave, printMedians, python, ratio, target, timed } from "../support.mjs"
import { beside, makeField, run } from "./files.mjs"

const APPENDS = 200
const names = ["tas", "pr"]

/** Deflated chunks that span time. A row of them fits into the cache in the first case, and not in the second. */
const spanning = {
  "58 MB": { format: "netcdf4", names, side: 100, steps: 730, chunks: [365, 20, 20] },
  "144 MB": { format: "netcdf4", names, side: 300, steps: 200, chunks: [200, 30, 30] }
}

const appended = {
  "classic": { format: "classic" },
  "netcdf4": { format: "netcdf4" },
  "deflated": { format: "netcdf4", chunks: [1, 50, 50] },
  "deflated over time": { format: "netcdf4", chunks: [32, 25, 25] }
}

/** Each record is another stretch of the same field. */
const recordOf = (field, step, side) => field.subarray(step * 1001).subarray(0, side * side)

const writeRecords = (file, field, { chunks, format, side, steps }) =>
  run(Effect.gen(function*() {
    const output = yield* createNetcdf(file, { format })
    for (const [name, size] of Object.entries({ time: "unlimited", y: side, x: side })) {
      yield* output.defineDimension(name, size)
    }
    yield* output.defineVariable("time", { dtype: "float64", dimensions: ["time"] })
    const storage = { chunks, deflate: 4, shuffle: true }
    for (const name of names) {
      yield* output.defineVariable(name, { dtype: "float32", dimensions: ["time", "y", "x"], storage })
    }
    for (let time = 0; time < steps; time++) {
      yield* output.write("time", time, { select: { time } })
      for (const name of names) yield* output.write(name, recordOf(field, time, side), { select: { time } })
    }
    yield* output.commit
  }))

const appendRecords = (file, field, { side, steps }) =>
  run(Effect.gen(function*() {
    for (let time = steps; time < steps + APPENDS; time++) {
      const record = recordOf(field, time, side)
      yield* appendNetcdf(file, { time, ...Object.fromEntries(names.map((name) => [name, record])) })
    }
  }))

/** `megabytes` is the size of the large files that get appended to. */
export const measureGrowth = async (folder, megabytes, rounds) => {
  const largeSteps = Math.ceil(megabytes * 1e6 / (names.length * 4 * 50 * 50))
  const field = makeField(1001 * Math.max(1000, largeSteps + APPENDS) + 300 * 300)
  writeFileSync(`${folder}/field.bin`, field)
  const baseline = contestant(python, [beside("growth.py"), `${folder}/field.bin`])
  const ask = (...request) => baseline.ask(JSON.stringify(request))
  const [ours, theirs, start] = ["ours", "theirs", "start"].map((name) => `${folder}/growth-${name}.nc`)

  const compare = async (title, measureOurs, measureTheirs, expected, atMost = 2) => {
    const samples = await interleave({ [title]: measureOurs, [`${title}, netCDF4`]: measureTheirs }, { rounds })
    await ask("check", ours, expected)
    printMedians(samples, "ms")
    target(`${title} / netCDF4`, ratio(...Object.values(samples)), { atMost })
  }

  for (const [size, file] of Object.entries(spanning)) {
    const write = () => timed(() => writeRecords(ours, field, file))
    await compare(`${size} by records, chunks over time`, write, () => ask("records", theirs, file), file)
    copyFileSync(theirs, start)
    const copy = () => timed(() => run(copyFile(start, ours)))
    await compare(`${size} copied, chunks over time`, copy, () => ask("copy", theirs, { ...file, source: start }), file)
  }

  for (const [kind, storage] of Object.entries(appended)) {
    for (const [size, steps] of [["small", 1], [`${megabytes} MB`, largeSteps]]) {
      const file = { ...storage, names, side: 50, steps }
      await ask("records", start, file)
      await compare(
        `${APPENDS} appends, ${kind}, ${size}`,
        () => (copyFileSync(start, ours), timed(() => appendRecords(ours, field, file))),
        () => (copyFileSync(start, theirs), ask("append", theirs, { ...file, count: APPENDS })),
        { ...file, steps: steps + APPENDS },
        // Each append takes a lock, which Python does not. That counts most beside a classic append, its cheapest.
        kind === "classic" ? 8 : 3
      )
      if (steps === 1) {
        target("size of that file / netCDF4's", statSync(ours).size / statSync(theirs).size, { atMost: 1.2 })
      }
    }
  }
  baseline.end()
}
