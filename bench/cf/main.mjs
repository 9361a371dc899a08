// Reads and writes every field of files with many small variables, beside Python's netCDF4, in CPU time.
// CF_FIELDS sets the number of fields, and CF_ROUNDS the rounds.
import { Effect } from "effect"
import * as cf from "effect-partialwrap/cf"
import { layer } from "effect-partialwrap/node"
import { strictEqual } from "node:assert"
import { fileURLToPath } from "node:url"
import { contestant, interleave, printMedians, python, ratio, scratchFolder, target } from "../support.mjs"

const GROWTH = 4
const many = Number(process.env.CF_FIELDS ?? 1600)
const few = Math.round(many / GROWTH)
const rounds = Number(process.env.CF_ROUNDS ?? 3)
const folder = scratchFolder()
const baseline = contestant(python, [fileURLToPath(new URL("baseline.py", import.meta.url)), folder, few, many])

const run = (effect) => Effect.runPromise(Effect.provide(effect, layer))

const cpuTime = async (effect) => {
  globalThis.gc?.()
  const start = process.cpuUsage()
  await run(effect)
  const { system, user } = process.cpuUsage(start)
  return (system + user) / 1000
}

const readEach = (file, count) =>
  Effect.gen(function*() {
    const arrays = yield* Effect.forEach(yield* cf.read(file), (field) => field.array)
    strictEqual(arrays.at(-1).data[0], count - 1)
  })

/** Copies of one field that differ in their time, so that each needs names of its own. */
const shifted = (field, count) =>
  Array.from({ length: count }, (_, at) => field.updateCoord("time", (time) => time.map((value) => value + at)))

for (const [format, extension] of [["NETCDF3_64BIT_OFFSET", "nc3"], ["NETCDF4", "nc"]]) {
  await baseline.ask(`make ${format}`)
  const measures = {
    "read, netCDF4": () => baseline.ask(`read ${format}`),
    "write, netCDF4": () => baseline.ask(`write ${format}`)
  }
  for (const count of [few, many]) {
    const [file, copy] = [`${folder}/${format}-${count}.nc`, `${folder}/copy.${extension}`]
    const fields = await run(Effect.flatMap(cf.read(file), Effect.forEach((field) => field.load)))
    const clashing = shifted(fields[0], count)
    measures[`read ${count}`] = () => cpuTime(readEach(file, count))
    measures[`write ${count}`] = () => cpuTime(cf.write(copy, fields))
    if (extension === "nc3") measures[`renumber ${count}`] = () => cpuTime(cf.write(copy, clashing))
  }
  const samples = await interleave(measures, { rounds })
  console.log(`\n${format}`)
  printMedians(samples, "ms")
  for (const action of ["read", "write", "renumber"].filter((action) => `${action} ${many}` in samples)) {
    // Linear growth gives 4, and quadratic growth 16.
    const growth = ratio(samples[`${action} ${many}`], samples[`${action} ${few}`])
    target(`${action}: ${many} fields against ${few}`, growth, { atMost: 1.5 * GROWTH })
  }
  // Each field opens and closes its file, whereas netCDF4 holds one handle.
  target("read: against netCDF4", ratio(samples[`read ${many}`], samples["read, netCDF4"]), { atMost: 20 })
  target("write: against netCDF4", ratio(samples[`write ${many}`], samples["write, netCDF4"]), { atMost: 6 })
}
baseline.end()
