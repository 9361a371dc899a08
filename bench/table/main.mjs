// A million rows of four columns, against numpy.loadtxt, in CPU time.
import { Effect } from "effect"
import { readTable } from "effect-partialwrap/model-files"
import * as NodePlatform from "effect-partialwrap/node"
import { appendFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { contestant, interleave, python, ratio, scratchFolder, target } from "../support.mjs"

const file = join(scratchFolder(), "table.txt")
const numpy = contestant(python, [
  "-uc",
  `
import json, sys, time, numpy
for line in sys.stdin:
    file, separator, columns = json.loads(line)
    start = time.process_time()
    numpy.loadtxt(file, delimiter=separator.strip() or None, usecols=columns)
    print(1000 * (time.process_time() - start))
`
])
const formats = {
  short: (x) => x.toFixed(3),
  "17 digits": (x) => x.toExponential(16),
  "19 digits": (x) => x.toExponential(18)
}

for (const [name, format] of Object.entries(formats)) {
  for (const separator of [",", " "]) {
    const row = (_, at) => `${[1, 2, 3, 4].map((k) => format(100 * Math.sin(4 * at + k))).join(separator)}\n`
    const block = Array.from({ length: 10_000 }, row).join("")
    writeFileSync(file, "")
    for (let count = 0; count < 100; count++) appendFileSync(file, block)
    for (const columns of [[2], undefined]) {
      const samples = await interleave(
        {
          numpy: () => numpy.ask(JSON.stringify([file, separator, columns])),
          ours: async () => {
            const start = process.cpuUsage()
            const table = await Effect.runPromise(Effect.provide(readTable(file, { columns }), NodePlatform.layer))
            if (table.rowCount !== 1e6) throw new Error(`Read ${table.rowCount} rows`)
            const { system, user } = process.cpuUsage(start)
            return (system + user) / 1000
          }
        },
        { rounds: Number(process.env.ROUNDS ?? 3), warmUp: 1 }
      )
      const label = `${name}, "${separator}", ${columns ? "one column" : "all"}: time / loadtxt`
      target(label, ratio(samples.ours, samples.numpy), { atMost: 1 })
    }
  }
}
numpy.end()
