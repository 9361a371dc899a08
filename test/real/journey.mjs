// What a new user writes: wrap a program, screen it, calibrate with a journal, save the runs and look at them.
// package.test.ts runs this beside borehole.sh, where only the packed package is installed.
import { Effect } from "effect"
import { exeWrapper, readJournal, standardOutputReader, standardParameterWriter, withJournal } from "effect-partialwrap"
import { minimize } from "effect-partialwrap/calibration"
import { openNetcdf, writeBatchNetcdf } from "effect-partialwrap/netcdf"
import * as NodePlatform from "effect-partialwrap/node"
import { eee } from "effect-partialwrap/screening"
import { readSlice, selvar } from "effect-partialwrap/view"

const names = ["rw", "r", "Tu", "Hu", "Tl", "Hl", "L", "Kw", "elevation", "age"]
const lower = [0.05, 100, 63_070, 990, 63.1, 700, 1120, 9855, 0, 0]
const upper = [0.15, 50_000, 115_600, 1110, 116, 820, 1680, 12_045, 500, 40]
const x0 = lower.map((low, i) => (low + upper[i]) / 2)
const study = { names, lower, upper, x0, concurrency: 2 }
const observedFlow = 120

const flow = exeWrapper({
  command: ["sh", "borehole.sh"],
  parameterFile: "params.txt",
  parameterWriter: standardParameterWriter,
  outputFile: "out.txt",
  outputReader: standardOutputReader,
  isolate: { link: ["borehole.sh"] }
})

const journey = Effect.gen(function*() {
  const { mask } = yield* eee(flow, study)

  const misfit = yield* withJournal((x) => Effect.map(flow(x), (value) => (value - observedFlow) ** 2), {
    file: "runs.jsonl",
    identity: "borehole misfit"
  })
  const best = yield* minimize(misfit, { ...study, mask, target: 1e-4, maxRuns: 300 })

  const { runs } = yield* readJournal("runs.jsonl")
  yield* writeBatchNetcdf("runs.nc", runs.map(({ x }) => x), runs.map(({ result }) => result), {
    names,
    format: "netcdf4"
  })

  const saved = selvar(yield* openNetcdf("runs.nc"), "value")
  const [all, least] = yield* Effect.all([readSlice(["all"], saved), readSlice(["min"], saved)])
  return {
    informative: names.filter((_, i) => mask[i]),
    parameters: best.parameters,
    value: best.value,
    runs: best.runs,
    flow: yield* flow(best.x),
    viewed: { all: all.toList(), least: least.toList() }
  }
})

console.log(JSON.stringify(await journey.pipe(Effect.scoped, Effect.provide(NodePlatform.layer), Effect.runPromise)))
