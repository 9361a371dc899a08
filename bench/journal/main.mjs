// Opening a journal takes time linear in its size, and not much longer than parsing its lines does.
import * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import { appendFileSync, createReadStream, writeFileSync } from "node:fs"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { headerLine, runLine } from "../../dist/batch/journal/lines.js"
import { withJournal } from "../../dist/index.js"
import { layer } from "../../dist/node.js"
import { interleave, printMedians, ratio, scratchFolder, target, timed } from "../support.mjs"

const folder = scratchFolder()
const vector = (index) => [index, Math.sin(index), Math.cos(index), Math.sqrt(index)]

const journalOf = (runs) => {
  const file = join(folder, `${runs}.jsonl`)
  writeFileSync(file, headerLine("bench"))
  for (let from = 0; from < runs; from += 10_000) {
    const line = (_, at) => runLine(vector(from + at), { result: (from + at) / 7 }, Date.now(), 1)
    appendFileSync(file, Buffer.concat(Array.from({ length: 10_000 }, line)))
  }
  return { file, runs }
}

const open = ({ file, runs }) =>
  timed(async () => {
    const last = await withJournal(() => Effect.die("a recorded run was run again"), { file, identity: "bench" }).pipe(
      Effect.flatMap((model) => model(vector(runs - 1))),
      Effect.scoped,
      Effect.provide(layer),
      Effect.runPromise
    )
    if (last !== (runs - 1) / 7) throw new Error(`The journal answered ${last}`)
  })

const parseLines = ({ file }) =>
  timed(async () => {
    for await (const line of createInterface({ input: createReadStream(file) })) JSON.parse(line)
  })

const [small, large] = [journalOf(100_000), journalOf(1_000_000)]
const samples = await interleave(
  {
    "open 100,000 runs": () => open(small),
    "open 1,000,000 runs": () => open(large),
    "readline and JSON.parse, 1,000,000 runs": () => parseLines(large)
  },
  { rounds: 3, warmUp: 0 }
)

printMedians(samples, "ms")
const [openSmall, openLarge, baseline] = Object.values(samples)
target("time per run, 1,000,000 against 100,000", ratio(openLarge, openSmall) / 10, { atMost: 1.5 })
target("opening against parsing alone", ratio(openLarge, baseline), { atMost: 5 })
