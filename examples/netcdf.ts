// npx tsx examples/netcdf.ts: calibrates a program that reads and writes netCDF.
import { exeWrapper } from "effect-partialwrap"
import { leastSquares, matchObservations, nse } from "effect-partialwrap/calibration"
import { readObservations, residualModel, seriesReader } from "effect-partialwrap/calibration"
import { netcdfWriter } from "effect-partialwrap/netcdf"
import * as Effect from "effect/Effect"
import { join } from "node:path"
import { command, truth, writeGauges, writeInputs } from "./river/setUp.ts"
import { runExample } from "./run.ts"

const parameters = {
  capacity: { lower: 50, upper: 1000, log: true, unit: "mm" },
  shape: { lower: 0.5, upper: 6 },
  residence: { lower: 1, upper: 30, log: true, unit: "days" }
}

runExample((folder) =>
  Effect.gen(function*() {
    yield* writeInputs(folder)
    yield* writeGauges(folder)

    // The program writes m3 s-1 at three gauges, for four years without leap days.
    const river = exeWrapper({
      command,
      cwd: folder,
      parameterFile: "params.nc",
      parameterWriter: netcdfWriter(parameters),
      outputFile: "discharge.nc",
      outputReader: seriesReader({ variable: "discharge", site: "gauge", units: "liters/s" }),
      isolate: { link: ["forcing.nc"] }
    })

    const gauges = yield* readObservations(join(folder, "gauges.csv"), {
      site: "Gauge",
      time: "Date",
      value: "Q (l/s)",
      from: "1992",
      validate: { from: "1993" },
      skipLeapDays: true,
      // A gauge errs by a share of the flow, so low flows weigh more.
      sigma: { relative: 0.02 }
    })

    const fit = yield* leastSquares(residualModel(river, gauges), { parameters, tolerance: 1e-4, concurrency: 3 })

    console.log(`Data  SYNTHETIC: from the true parameters plus noise. Fitted to 1992 in ${fit.runs} runs`)
    const { series } = yield* matchObservations(yield* river(fit.parameters), gauges)
    for (const { calibration, name, validation } of series) {
      const [fitted, checked] = [calibration, validation].map((year) => nse(year.simulated, year.observed).toFixed(4))
      console.log(`Gauge ${name}: NSE ${fitted} in 1992, and ${checked} in 1993`)
    }
    for (const name of fit.names) {
      const { standardError, value } = fit.byName[name]
      const estimate = `${value.toFixed(2).padStart(6)} ± ${standardError.toFixed(2)}`
      console.log(`${name.padEnd(9)} = ${estimate}  true: ${truth[name]}`)
    }
  })
)
