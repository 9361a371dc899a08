// npm start [-- forcing.csv]: calibrates the four parameters of the GR4J rainfall-runoff model.
import { FileSystem } from "@effect/platform/FileSystem"
import { InvalidInput } from "effect-partialwrap"
import { leastSquares, minimize, nse, plotConvergence, plotFit, residuals } from "effect-partialwrap/calibration"
import * as Effect from "effect/Effect"
import { availableParallelism } from "node:os"
import { join, resolve } from "node:path"
import { setUpCatchment, syntheticTruth } from "./gr4j/catchment.ts"
import { parameters, warmUp } from "./gr4j/model.ts"
import { availableLanguage } from "./programs.ts"
import { runExample } from "./run.ts"

// npm runs scripts in the project's root; INIT_CWD is where the user typed the command.
const here = process.env.INIT_CWD ?? "."
const meanings = ["production store, mm", "groundwater exchange, mm/day", "routing store, mm", "unit hydrograph, days"]

runExample((folder) =>
  Effect.gen(function*() {
    const [argument, ...extra] = process.argv.slice(2)
    if (extra.length > 0 || argument?.startsWith("-")) {
      return yield* new InvalidInput({ message: "Usage: npm start [-- forcing.csv]" })
    }
    const file = argument === undefined ? undefined : resolve(here, argument)
    const language = availableLanguage()
    const { days, model } = yield* setUpCatchment(folder, language, file)
    const observed = days.map((day) => day.observed)
    if (new Set(observed.slice(warmUp).filter(Number.isFinite)).size < 5) {
      const message = `${file} has too little discharge to calibrate on, after the ${warmUp} days of warm-up.`
      return yield* new InvalidInput({ message })
    }

    const synthetic = `SYNTHETIC: random weather, and discharge from x = [${syntheticTruth.join(", ")}] plus noise`
    console.log(`Model   GR4J in ${language}`)
    console.log(`Data    ${file ?? synthetic}`)
    console.log(`Period  ${days[0].date} to ${days.at(-1)?.date}; the first ${warmUp} days are warm-up\n`)

    // A global search finds the valley. Least squares then finds its floor, and the standard errors.
    const options = { ...parameters, concurrency: Math.min(4, availableParallelism()), progress: true }
    const search = yield* minimize(
      (x) => Effect.map(model(x), (discharge) => 1 - nse(discharge, observed, { warmUp })),
      { ...options, maxRuns: 100 }
    )
    const fit = yield* leastSquares(
      (x) => Effect.map(model(x), (discharge) => residuals(discharge, observed, { warmUp })),
      { ...options, x0: search.x, maxRuns: 60 }
    )
    const discharge = yield* model(fit.x)

    console.log(`\nNSE ${nse(discharge, observed, { warmUp }).toFixed(3)} after ${search.runs + fit.runs} runs`)
    fit.names.forEach((name, i) =>
      console.log(
        `${name} = ${fit.x[i].toFixed(2).padStart(7)} ± ${fit.standardErrors[i].toFixed(2).padEnd(6)}${meanings[i]}`
      )
    )

    const fs = yield* FileSystem
    const plots = resolve(here, "output")
    const dates = days.map((day) => day.date)
    yield* fs.makeDirectory(plots, { recursive: true })
    yield* fs.writeFileString(join(plots, "convergence.svg"), plotConvergence(search, { label: "1 − NSE" }))
    yield* fs.writeFileString(
      join(plots, "fit.svg"),
      plotFit(discharge, observed, { dates, warmUp, label: "Discharge, mm/day" })
    )
    console.log(`\nWrote convergence.svg and fit.svg to ${plots}`)
    if (file === undefined) console.log("For your own catchment: npm start -- forcing.csv")
  })
)
