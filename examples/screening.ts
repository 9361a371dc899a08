// npx tsx examples/screening.ts [folder for the plots]
import { FileSystem } from "@effect/platform/FileSystem"
import { exeMaskWrapper, exeWrapper, standardOutputReader, standardParameterWriter, toMasked } from "effect-partialwrap"
import { eee, morris, plotEee, plotMorris, plotSobol, sobol } from "effect-partialwrap/screening"
import * as Effect from "effect/Effect"
import { join } from "node:path"
import { modelFile } from "./programs.ts"
import { runExample } from "./run.ts"

const plots = process.argv[2] ?? "output"

const bounds = {
  "well radius": [0.05, 0.15],
  "influence radius": [100, 50_000],
  "upper transmissivity": [63_070, 115_600],
  "upper head": [990, 1110],
  "lower transmissivity": [63.1, 116],
  "lower head": [700, 820],
  "well length": [1120, 1680],
  "conductivity": [9855, 12_045],
  "site elevation": [0, 500],
  "casing age": [0, 40]
}
const names = Object.keys(bounds)
const lower = Object.values(bounds).map(([low]) => low)
const upper = Object.values(bounds).map(([, high]) => high)
const x0 = lower.map((low, i) => (low + upper[i]) / 2)

runExample((folder) =>
  Effect.gen(function*() {
    const program = {
      command: ["sh", modelFile("borehole.sh")],
      cwd: folder,
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.txt",
      outputReader: standardOutputReader,
      isolate: true
    }
    const borehole = exeWrapper(program)
    const study = { lower, upper, names, seed: 1, concurrency: 4 }

    const screening = yield* eee(borehole, study)
    console.log(`EEE, ${screening.runs} runs`)
    names.forEach((name, i) => console.log(`  ${name.padEnd(22)}${screening.status[i]}`))

    // The masked model takes only the parameters that matter, and holds the others at x0.
    const { mask } = screening
    const reduced = exeMaskWrapper({ ...program, x0, mask })
    console.log(`Flow at the upper bounds, in m3 a year`)
    console.log(`  all parameters        ${(yield* borehole(upper)).toFixed(1)}`)
    console.log(`  informative ones      ${(yield* reduced(toMasked(upper, mask))).toFixed(1)}`)

    const effects = yield* morris(borehole, { ...study, trajectories: 10 })
    // Sobol indices take many runs for each parameter, so only those that passed the screening vary.
    const shares = yield* sobol(borehole, { ...study, x0, mask, samples: 64 })

    const fs = yield* FileSystem
    yield* fs.makeDirectory(plots, { recursive: true })
    const drawings = { eee: plotEee(screening), morris: plotMorris(effects), sobol: plotSobol(shares) }
    for (const [name, svg] of Object.entries(drawings)) {
      const file = join(plots, `${name}.svg`)
      yield* fs.writeFileString(file, svg)
      console.log(`Wrote ${file}`)
    }
  })
)
