// Reads and writes a temperature field beside Python's netCDF4, each with its default masking and filling.
// NETCDF_MB sets the size, NETCDF_ROUNDS the rounds, and NETCDF_KINDS chooses among "classic,deflated".
import { NdArray, readVariable } from "effect-partialwrap/netcdf"
import { deepStrictEqual } from "node:assert"
import { rmSync, writeFileSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { contestant, interleave, printMedians, python, ratio, scratchFolder, target, timed } from "../support.mjs"
import { kinds, run, SIDE, write } from "./files.mjs"

const steps = Math.ceil(Number(process.env.NETCDF_MB ?? 400) / 4)
const rounds = Number(process.env.NETCDF_ROUNDS ?? 3)
const chosen = process.env.NETCDF_KINDS?.split(",") ?? Object.keys(kinds)
const folder = scratchFolder()
const beside = (name) => fileURLToPath(new URL(name, import.meta.url))

/** Waves with noise, to a hundredth of a kelvin, which deflate about as well as a model's output. */
const field = () => {
  const data = new Float32Array(steps * SIDE * SIDE)
  for (let at = 0, state = 1; at < data.length; at++) {
    state = Math.imul(state, 1_664_525) + 1_013_904_223 | 0
    data[at] = Math.round(28_000 + 2000 * Math.sin(at / 160.3) + state / 2 ** 26) / 100
  }
  return new NdArray({ dtype: "float32", shape: [steps, SIDE, SIDE], data })
}

const peakOf = async (action, kind, file) => {
  // A child starts with its parent's peak, so a shell stands between.
  const args = [process.execPath, "--expose-gc", beside("memory.mjs"), `${folder}/tiny-${kind}.nc`, file]
  const child = contestant("sh", ["-c", '"$@"; exit', "sh", ...args])
  return child.ask(action).finally(child.end)
}

const values = field()
writeFileSync(`${folder}/values.bin`, values.data)
const baseline = contestant(python, [beside("baseline.py"), folder, String(steps), String(SIDE)])
console.log(`${4 * steps} MB of float32 in ${steps} time steps`)

for (const kind of chosen) {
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

if (chosen.includes("classic")) {
  const half = Math.ceil(steps / 2)
  await write(`${folder}/half.nc`, kinds.classic, values.slice({ stop: half }))
  const small = await peakOf("copy", "classic", `${folder}/half.nc`)
  const large = await peakOf("copy", "classic", `${folder}/ours-classic.nc`)
  printMedians({ [`copy of ${4 * half} MB, peak`]: [small], [`copy of ${4 * steps} MB, peak`]: [large] }, "MB")
  target("more memory for each further MB copied, MB", (large - small) / (4 * (steps - half)), { atMost: 0.1 })
}
