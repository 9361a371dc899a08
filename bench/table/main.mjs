// A million rows of four columns against numpy.loadtxt, and the forms that it cannot read against a plain table, in CPU time.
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
const ROUNDS = { rounds: Number(process.env.ROUNDS ?? 9), warmUp: 1 }

const timeReading = async (path, options) => {
  const start = process.cpuUsage()
  const table = await Effect.runPromise(Effect.provide(readTable(path, options), NodePlatform.layer))
  if (table.rowCount !== 1e6) throw new Error(`Read ${table.rowCount} rows`)
  const { system, user } = process.cpuUsage(start)
  return (system + user) / 1000
}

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
          ours: () => timeReading(file, { columns })
        },
        ROUNDS
      )
      const label = `${name}, "${separator}", ${columns ? "one column" : "all"}: time / loadtxt`
      target(label, ratio(samples.ours, samples.numpy), { atMost: 1 })
    }
  }
}
numpy.end()

// In fields of 8 characters, -100.000 touches the number before it.
const writeFixed = (name, width, blockRows) => {
  const line = (cells) => `${cells.map((cell) => cell.padStart(width)).join("")}\n`
  const row = (_, at) => line([1, 2, 3, 4].map((k) => (150 * Math.sin(4 * at + k)).toFixed(3)))
  const rows = Array.from({ length: 10_000 }, row).join("")
  const path = join(scratchFolder(), name)
  writeFileSync(path, "")
  for (let done = 0; done < 1e6; done += 10_000) {
    appendFileSync(path, `${done % blockRows === 0 ? `Results\n${line(["a", "b", "c", "d"])}` : ""}${rows}`)
  }
  return () => timeReading(path, { columns: ["c"], block: "all" })
}
const forms = await interleave(
  {
    plain: writeFixed("plain", 9, 1e6),
    touching: writeFixed("touching", 8, 1e6),
    blocks: writeFixed("blocks", 9, 1e4)
  },
  ROUNDS
)
target("numbers that touch: time / plain", ratio(forms.touching, forms.plain), { atMost: 3 })
target("100 blocks: time / plain", ratio(forms.blocks, forms.plain), { atMost: 3 })
