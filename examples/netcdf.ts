// npx tsx examples/netcdf.ts: calibrates a program that reads and writes netCDF.
import { exeWrapper } from "effect-partialwrap"
import { leastSquares, nse, residuals } from "effect-partialwrap/calibration"
import { fieldReader } from "effect-partialwrap/cf"
import { netcdfWriter } from "effect-partialwrap/netcdf"
import * as Effect from "effect/Effect"
import { command, gaugeRecord, truth, writeInputs } from "./river/setUp.ts"
import { runExample } from "./run.ts"

const names = ["capacity", "shape", "residence"] as const

runExample((folder) =>
  Effect.gen(function*() {
    yield* writeInputs(folder)
    const observed = yield* gaugeRecord(folder)

    // The program writes m3 s-1 at three gauges, for four years without leap days.
    const model = exeWrapper({
      command,
      cwd: folder,
      parameterFile: "params.nc",
      parameterWriter: netcdfWriter(names),
      outputFile: "discharge.nc",
      outputReader: fieldReader("discharge", { slice: { gauge: 4712, time: "1992" }, units: "liters/s", length: 365 }),
      isolate: { link: ["forcing.nc"] }
    })

    // The gauge errs by a share of the flow, so low flows weigh more.
    const sigma = observed.map((flow) => 0.02 * flow)
    const fit = yield* leastSquares(
      (x) => Effect.map(model(x), (discharge) => residuals(discharge, observed, { sigma })),
      { names, lower: [50, 0.5, 1], upper: [1000, 6, 30], log: [true, false, true], tolerance: 1e-4, concurrency: 3 }
    )

    console.log("Data  SYNTHETIC: gauge 4712 in 1992, in liters/s, from the true parameters plus noise")
    console.log(`NSE ${nse(yield* model(fit.x), observed).toFixed(4)} after ${fit.runs} runs`)
    names.forEach((name, i) =>
      console.log(
        `${name.padEnd(9)} = ${fit.x[i].toFixed(2).padStart(6)} ± ${fit.standardErrors[i].toFixed(2)}  true: ${
          truth[name]
        }`
      )
    )
  })
)
