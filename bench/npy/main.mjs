// One array of doubles, read and written beside numpy. NPY_MB sets its size.
import { Effect, ManagedRuntime } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { load, loadz, save, savez, updatez } from "effect-partialwrap/npz"
import { rmSync } from "node:fs"
import { join } from "node:path"
import { contestant, interleave, printMedians, python, ratio, scratchFolder, target, timed } from "../support.mjs"

const length = Number(process.env.NPY_MB ?? 400) * 1e6 / 8
const folder = scratchFolder()
const numpy = contestant(python, [
  "-uc",
  `
import sys, time, numpy as np
x = np.arange(${length}, dtype="f8")
for line in sys.stdin:
    start = time.perf_counter()
    result = eval(line)
    print((time.perf_counter() - start) * 1000)
    del result`
], { cwd: folder })

const runtime = ManagedRuntime.make(NodePlatform.layer)
const x = new Float64Array(length)
for (let at = 0; at < length; at++) x[at] = at
const check = ({ data }) => {
  if (data.length !== length || data.at(-1) !== length - 1) throw new Error("The array came back changed")
}
const ours = (effect) => {
  globalThis.gc?.()
  return timed(() => runtime.runPromise(effect))
}

const formats = {
  npy: { write: (file) => save(file, x), read: load, theirWrite: "np.save('x.npy', x)", theirRead: "np.load('x.npy')" },
  npz: {
    write: (file) => savez(file, { x }),
    read: (file) => Effect.map(loadz(file), (arrays) => arrays.x),
    theirWrite: "np.savez('x.npz', x=x)",
    theirRead: "np.load('x.npz')['x']"
  }
}

await runtime.runPromise(savez(join(folder, "update.npz"), { x }))
const before = process.resourceUsage().maxRSS
await ours(updatez(join(folder, "update.npz"), { y: [1] }))
target("MB of memory that updatez adds", (process.resourceUsage().maxRSS - before) / 1024, { atMost: 20 })
rmSync(join(folder, "update.npz"))

for (const [format, { read, theirRead, theirWrite, write }] of Object.entries(formats)) {
  const file = join(folder, `x.${format}`)
  const afresh = (measure) => () => (rmSync(file, { force: true }), measure())
  const tasks = {
    write: [afresh(() => ours(write(file))), afresh(() => numpy.ask(theirWrite))],
    read: [() => ours(Effect.map(read(file), check)), () => numpy.ask(theirRead)]
  }
  for (const [task, [us, them]] of Object.entries(tasks)) {
    const name = `${task} ${format}`
    const samples = await interleave({ [name]: us, [`${name}, numpy`]: them }, { rounds: format === "npy" ? 7 : 3 })
    printMedians(samples, "ms")
    const times = ratio(...Object.values(samples))
    if (format === "npy") target(`${name}, times numpy's`, times, { atMost: 1.2 })
    else printMedians({ [`${name}, times numpy's`]: [times] }, "")
  }
  rmSync(file)
}
numpy.end()
await runtime.dispose()
