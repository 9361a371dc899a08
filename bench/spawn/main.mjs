// One run of a tiny C model: write the parameters, start, wait, read, delete. Needs cc and Python.
import { execFileSync } from "node:child_process"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { contestant, interleave, printMedians, python, ratio, scratchFolder, target } from "../support.mjs"

const here = (name) => fileURLToPath(new URL(name, import.meta.url))
const cwd = scratchFolder()
for (const name of ["model", "loop"]) execFileSync("cc", ["-O2", here(`${name}.c`), "-o", join(cwd, name)])

const node = (settings) => contestant(process.execPath, [here("loop.mjs"), JSON.stringify(settings)], { cwd })
const contestants = {
  "C posix_spawn": contestant("./loop", [], { cwd }),
  "Python": contestant(python, [here("loop.py"), "1"], { cwd }),
  "JavaScript without Effect, locks or checks": contestant(process.execPath, [here("bare.mjs")], { cwd }),
  "/node": node({}),
  "/node, 1 GB held": node({ heldBytes: 2 ** 30 }),
  "/node, isolated": node({ isolate: true }),
  "Python, pool of 2": contestant(python, [here("loop.py"), "2"], { cwd }),
  "/node, 2 at once": node({ pid: true, concurrency: 2 }),
  "NodeContext.layer": node({ stock: true })
}
const runsOf = (name) => name === "NodeContext.layer" ? 20 : 150
const samples = await interleave(
  Object.fromEntries(Object.entries(contestants).map(([name, { ask }]) => [name, () => ask(runsOf(name))])),
  { rounds: Number(process.env.ROUNDS ?? 15), warmUp: 6 }
)
for (const { end } of Object.values(contestants)) end()

printMedians(samples, "ms a run")
const compare = (name, baseline, atMost) =>
  target(`${name} : ${baseline}`, ratio(samples[name], samples[baseline]), { atMost })
compare("/node", "Python", 1)
compare("/node, 2 at once", "Python, pool of 2", 1)
compare("/node, 1 GB held", "/node", 1.1)
compare("/node, isolated", "/node", 1.3)
