// Opening a journal takes time linear in its size, and not much longer than parsing its lines does.
// Watching the files of a model adds little to a run, and a large file costs its reading only once.
import * as Effect from "effect/Effect"
import { Buffer } from "node:buffer"
import { randomBytes } from "node:crypto"
import { appendFileSync, createReadStream, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { createInterface } from "node:readline"
import { headerLine, runLine } from "../../dist/batch/journal/lines.js"
import { exeWrapper, standardOutputReader, subParamsJa, withJournal } from "../../dist/index.js"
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

const inScope = (effect) => effect.pipe(Effect.scoped, Effect.provide(layer), Effect.runPromise)
let journals = 0

const RUNS = 200
writeFileSync(join(folder, "model"), '#!/bin/sh\nread x < in; echo "$x" > out\n', { mode: 0o755 })
writeFileSync(join(folder, "in"), "#JA0000#\n")
const program = exeWrapper({
  command: "./model",
  cwd: folder,
  parameterFile: "in",
  parameterWriter: subParamsJa,
  outputFile: "out",
  outputReader: standardOutputReader
})

const runAll = (ignore) => {
  const opening = withJournal(program, { file: join(folder, `watch-${journals++}.jsonl`), ignore })
  const vectors = Array.from({ length: RUNS }, (_, run) => [run])
  return timed(() => inScope(Effect.flatMap(opening, (model) => Effect.forEach(vectors, (x) => model(x)))))
}

const data = join(folder, "data")
writeFileSync(data, Buffer.alloc(400e6, randomBytes(1e6)))
const openWithData = (name) => {
  const opening = withJournal(() => Effect.succeed(1), { file: join(folder, name), dependsOn: [data] })
  return timed(() => inScope(Effect.flatMap(opening, (model) => model([1]))))
}

const watching = await interleave(
  {
    [`${RUNS} runs, with program and template watched`]: () => runAll([]),
    [`${RUNS} runs, with both ignored`]: () => runAll([folder]),
    "a new journal with a file of 400 MB": () => openWithData(`new-${journals++}.jsonl`),
    "resuming it": () => openWithData("resumed.jsonl"),
    "reading that file": () => timed(() => readFileSync(data))
  },
  { rounds: 5 }
)

printMedians(watching, "ms")
const [watched, ignored, first, resumed, reading] = Object.values(watching)
target("runs with their files watched against ignored", ratio(watched, ignored), { atMost: 1.2 })
target("the first fingerprint against reading the file", ratio(first, reading), { atMost: 4 })
target("resuming against reading the file", ratio(resumed, reading), { atMost: 0.1 })
