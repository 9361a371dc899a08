// npm start [-- forcing.csv]: calibrates the four parameters of the GR4J rainfall-runoff model.
import { FileSystem } from "@effect/platform/FileSystem"
import { InvalidInput } from "effect-partialwrap"
import { leastSquares, matchObservations, minimize, residualModel, scoreModel } from "effect-partialwrap/calibration"
import { nse, plotConvergence, plotFit, writeRuns } from "effect-partialwrap/calibration"
import * as Effect from "effect/Effect"
import { availableParallelism } from "node:os"
import { join, resolve } from "node:path"
import { setUpCatchment, syntheticTruth } from "./gr4j/catchment.ts"
import { parameters, WARM_UP_DAYS } from "./gr4j/model.ts"
import { availableLanguage } from "./programs.ts"
import { runExample } from "./run.ts"

// npm runs scripts in the project's root; INIT_CWD is where the user typed the command.
const here = process.env.INIT_CWD ?? "."
const meanings = { x1: "production store", x2: "groundwater exchange", x3: "routing store", x4: "unit hydrograph" }

runExample((folder) =>
  Effect.gen(function*() {
    const [argument, ...extra] = process.argv.slice(2)
    if (extra.length > 0 || argument?.startsWith("-")) {
      return yield* new InvalidInput({ message: "Usage: npm start [-- forcing.csv]" })
    }
    const file = argument === undefined ? undefined : resolve(here, argument)
    const language = availableLanguage()
    const { days, gauge, model } = yield* setUpCatchment(folder, language, file)

    const truth = Object.values(syntheticTruth).join(", ")
    console.log(`Model   GR4J in ${language}`)
    console.log(`Data    ${file ?? `SYNTHETIC: random weather, and discharge from x = [${truth}] plus noise`}`)
    console.log(`Period  ${days[0].date} to ${days.at(-1)?.date}; the first ${WARM_UP_DAYS} days are warm-up\n`)

    // A global search finds the valley. Least squares then finds its floor, and the standard errors.
    const options = { parameters, concurrency: Math.min(4, availableParallelism()), progress: true }
    const search = yield* minimize(scoreModel(model, gauge, "nse"), { ...options, maxRuns: 100 })
    const fit = yield* leastSquares(residualModel(model, gauge), { ...options, x0: search.parameters, maxRuns: 60 })
    const { calibration } = yield* matchObservations(yield* model(fit.parameters), gauge)
    const { observed, simulated, times } = calibration

    console.log(`\nNSE ${nse(simulated, observed).toFixed(3)} after ${search.runs + fit.runs} runs`)
    for (const name of fit.names) {
      const { standardError, unit, value } = fit.byName[name]
      const estimate = `${value.toFixed(2).padStart(7)} ± ${standardError.toFixed(2).padEnd(6)}`
      console.log(`${name} = ${estimate}${meanings[name]}, ${unit}`)
    }
    for (const note of [...search.notes, ...fit.notes]) console.log(`Note: ${note}`)

    const fs = yield* FileSystem
    const output = resolve(here, "output")
    const plots = {
      "convergence.svg": plotConvergence(search, { label: "1 − NSE" }),
      "fit.svg": plotFit(simulated, observed, { dates: times, label: "Discharge, mm/day" })
    }
    yield* fs.makeDirectory(output, { recursive: true })
    for (const [name, svg] of Object.entries(plots)) yield* fs.writeFileString(join(output, name), svg)
    yield* writeRuns(join(output, "runs.csv"), search)
    console.log(`\nWrote convergence.svg, fit.svg and runs.csv to ${output}`)
    if (file === undefined) console.log("For your own catchment: npm start -- forcing.csv")
  })
)
