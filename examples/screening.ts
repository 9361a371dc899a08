// npx tsx examples/screening.ts [folder for the plots]
import { FileSystem } from "@effect/platform/FileSystem"
import { exeWrapper, type FreeParameter, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import { eee, morris, plotEee, plotMorris, plotSobol, sobol } from "effect-partialwrap/screening"
import * as Effect from "effect/Effect"
import * as Record from "effect/Record"
import { join } from "node:path"
import { modelFile } from "./programs.ts"
import { runExample } from "./run.ts"

const plots = process.argv[2] ?? "output"

const parameters = {
  "well radius": { lower: 0.05, upper: 0.15, unit: "m" },
  "influence radius": { lower: 100, upper: 50_000, unit: "m" },
  "upper transmissivity": { lower: 63_070, upper: 115_600, unit: "m2/yr" },
  "upper head": { lower: 990, upper: 1110, unit: "m" },
  "lower transmissivity": { lower: 63.1, upper: 116, unit: "m2/yr" },
  "lower head": { lower: 700, upper: 820, unit: "m" },
  "well length": { lower: 1120, upper: 1680, unit: "m" },
  "conductivity": { lower: 9855, upper: 12_045, unit: "m/yr" },
  "site elevation": { lower: 0, upper: 500, unit: "m" },
  "casing age": { lower: 0, upper: 40, unit: "yr" }
}

runExample((folder) =>
  Effect.gen(function*() {
    const borehole = exeWrapper({
      command: ["sh", modelFile("borehole.sh")],
      cwd: folder,
      // The program reads them by position, in the order of the record.
      parameters,
      parameterFile: "params.txt",
      parameterWriter: standardParameterWriter,
      outputFile: "out.txt",
      outputReader: standardOutputReader,
      isolate: true
    })
    const options = { seed: 1, concurrency: 4 }

    const screening = yield* eee(borehole, { ...options, parameters })
    console.log(`EEE, ${screening.runs} runs`)
    for (const name of screening.names) console.log(`  ${name.padEnd(22)}${screening.byName[name].status}`)

    // A parameter with a value is held. Those that do not matter get the middle of their range.
    const reduced = Record.map(
      parameters,
      (range, name): FreeParameter & { value?: number } =>
        screening.byName[name].status === "uninformative" ? { ...range, value: (range.lower + range.upper) / 2 } : range
    )
    const allHigh = Record.map(parameters, ({ upper }) => upper)
    const informativeHigh = Record.map(reduced, ({ value }, name) => value ?? allHigh[name])
    console.log(`Flow at the upper bounds, in m3 a year`)
    console.log(`  all parameters        ${(yield* borehole(allHigh)).toFixed(1)}`)
    console.log(`  informative ones      ${(yield* borehole(informativeHigh)).toFixed(1)}`)

    const effects = yield* morris(borehole, { ...options, parameters, trajectories: 10 })
    // Sobol indices take many runs for each parameter, so only those that passed the screening vary.
    const shares = yield* sobol(borehole, { ...options, parameters: reduced, samples: 64 })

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
