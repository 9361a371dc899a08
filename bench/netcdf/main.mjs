// Reads and writes a temperature field beside Python's netCDF4, each with its default masking and filling.
// NETCDF_MB sets the size, NETCDF_ROUNDS the rounds, and NETCDF_KINDS chooses among "classic,deflated,growth".
import { NdArray, readVariable } from "effect-partialwrap/netcdf"
import { deepStrictEqual } from "node:assert"
import { rmSync, writeFileSync } from "node:fs"
import { contestant, interleave, printMedians, python, ratio, scratchFolder, target, timed } from "../support.mjs"
import { beside, kinds, makeField, run, SIDE, write } from "./files.mjs"
import { measureGrowth } from "./growth.mjs"

const steps = Math.ceil(Number(process.env.NETCDF_MB ?? 400) / 4)
const rounds = Number(process.env.NETCDF_ROUNDS ?? 3)
const chosen = process.env.NETCDF_KINDS?.split(",") ?? [...Object.keys(kinds), "growth"]
const chosenKinds = Object.keys(kinds).filter((kind) => chosen.includes(kind))
const folder = scratchFolder()

const peakOf = async (action, kind, file) => {
  // A child starts with its parent's peak, so a shell stands between.
  const args = [process.execPath, "--expose-gc", beside("memory.mjs"), `${folder}/tiny-${kind}.nc`, file]
  const child = contestant("sh", ["-c", '"$@"; exit', "sh", ...args])
  return child.ask(action).finally(child.end)
}

const values = new NdArray({ dtype: "float32", shape: [steps, SIDE, SIDE], data: makeField(steps * SIDE * SIDE) })
writeFileSync(`${folder}/values.bin`, values.data)
const baseline = contestant(python, [beside("baseline.py"), folder, String(steps), String(SIDE)])
console.log(`${4 * steps} MB of float32 in ${steps} time steps`)

for (const kind of chosenKinds) {
  const ours = `${folder}/ours-${kind}.nc`
  const writing = await interleave(
    {
      [`write ${kind}`]: () => (rmSync(ours, { force: true }), timed(() => write(ours, kinds[kind], values))),
      [`write ${kind}, netCDF4`]: () => baseline.ask(`write ${kind}`)
    },
    { rounds }
  )
  // Each side reads the other's file, and checks the values.
  const reading = await interleave(
    {
      [`read ${kind}`]: async () => {
        globalThis.gc?.()
        let read
        const millis = await timed(async () => read = await run(readVariable(`${folder}/python-${kind}.nc`, "tas")))
        deepStrictEqual(Buffer.compare(Buffer.from(read.data.buffer), Buffer.from(values.data.buffer)), 0)
        return millis
      },
      [`read ${kind}, netCDF4`]: () => baseline.ask(`read ${kind}`)
    },
    { rounds }
  )
  for (const samples of [writing, reading]) {
    printMedians(samples, "ms")
    const atMost = kind === "classic" ? 1.2 : 1.5
    target(`${Object.keys(samples)[0]} / netCDF4`, ratio(...Object.values(samples)), { atMost })
  }

  const corner = values.slice({ stop: 1 }, { stop: 2 }, { stop: 2 })
  const storage = kinds[kind].storage && { ...kinds[kind].storage, chunks: corner.shape }
  await write(`${folder}/tiny-${kind}.nc`, { ...kinds[kind], storage }, corner)
  target(`one time step of ${kind}, MB`, await peakOf("step", kind, ours), { atMost: 20 })
}
baseline.end()

const half = Math.ceil(steps / 2)
for (const kind of chosenKinds) {
  await write(`${folder}/half.nc`, kinds[kind], values.slice({ stop: half }))
  for (const action of ["copy", "write", "set", "scale"]) {
    const small = await peakOf(action, kind, `${folder}/half.nc`)
    const large = await peakOf(action, kind, `${folder}/ours-${kind}.nc`)
    const title = `${action} ${kind}`
    printMedians({ [`${title}, ${4 * half} MB, peak`]: [small], [`${title}, ${4 * steps} MB, peak`]: [large] }, "MB")
    // With deflate, a peak varies by some 20 MB with the moments of garbage collection. Holding the file would give 1.
    const atMost = kind === "classic" ? 0.1 : 0.25
    target(`${title}, MB more for each MB more`, (large - small) / (4 * (steps - half)), { atMost })
  }
}

if (chosen.includes("growth")) await measureGrowth(folder, 4 * steps, rounds)
