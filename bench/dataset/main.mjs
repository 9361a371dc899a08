// Merges a folder of daily files and takes monthly means, beside xarray, and again on a quarter of the input.
// DATASET_FILES sets the number of files and DATASET_ROUNDS the rounds.
import * as ds from "effect-partialwrap/dataset"
import * as NodePlatform from "effect-partialwrap/node"
import * as Effect from "effect/Effect"
import { deepStrictEqual } from "node:assert"
import { writeFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { contestant, interleave, printMedians, python, ratio, scratchFolder, target, timed } from "../support.mjs"

const [STEPS, SIDE] = [3600, 80]
const files = Number(process.env.DATASET_FILES ?? 1000)
const rounds = Number(process.env.DATASET_ROUNDS ?? 3)
const folder = scratchFolder()
const run = (effect) => Effect.runPromise(Effect.provide(effect, NodePlatform.layer))

const values = new Float32Array(STEPS * SIDE * SIDE)
for (let at = 0; at < values.length; at++) values[at] = at % 97 === 0 ? NaN : 280 + at % 1013 / 50
writeFileSync(`${folder}/field.bin`, values)
const script = fileURLToPath(new URL("baseline.py", import.meta.url))
const xarray = contestant(python, [script, folder, ...[files, STEPS, SIDE].map(String)])

const compare = async (name, whole, quarter, question) => {
  const samples = await interleave(
    {
      [name]: () => timed(whole),
      [`${name}, a quarter`]: () => timed(quarter),
      [`${name}, xarray`]: () => xarray.ask(question)
    },
    { rounds }
  )
  printMedians(samples, "ms")
  const [ours, small, theirs] = Object.values(samples)
  target(`${name} / xarray`, ratio(ours, theirs), { atMost: 1 })
  target(`${name} / a quarter (linear is 4)`, ratio(ours, small), { atMost: 6 })
}

for (const format of ["NETCDF3_CLASSIC", "NETCDF4"]) {
  await xarray.ask(`write ${format}`)
  const merge = (size, count) => async () => {
    const { data } = (await run(ds.readdir(`${folder}/${format}-${size}`, { merge: "time" }))).dataset.variables.tas
    deepStrictEqual([data.shape[0], data.get(-1, 0, 0)], [count, count - 1])
  }
  await compare(`merge ${files} ${format}`, merge("all", files), merge("quarter", files >> 2), `merge ${format}`)
}

const monthlyMeans = (steps) => {
  const data = new ds.NdArray({
    dtype: "float32",
    shape: [steps, SIDE, SIDE],
    data: values.subarray(0, steps * SIDE * SIDE)
  })
  const field = ds.make({ variables: { tas: { dims: ["time", "y", "x"], data } } })
  const months = Array.from({ length: steps }, (_, day) => Math.floor(day / 30) % 12)
  return () => Effect.runSync(ds.groupBy(field, "time", months, "mean"))
}
const means = monthlyMeans(STEPS)
await compare(`grouped mean of ${Math.round(values.byteLength / 1e6)} MB`, means, monthlyMeans(STEPS / 4), "group all")
writeFileSync(`${folder}/means.bin`, means().variables.tas.data.data)
await xarray.ask("check means")
xarray.end()
