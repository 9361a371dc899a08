// npm start [-- forcing.csv]: runs the GR4J rainfall-runoff model as a function of its four parameters.
import { InvalidInput } from "effect-partialwrap"
import * as Effect from "effect/Effect"
import { resolve } from "node:path"
import { setUpCatchment, syntheticTruth } from "./gr4j/catchment.ts"
import { nashSutcliffe, WARM_UP_DAYS } from "./gr4j/score.ts"
import { availableLanguage } from "./programs.ts"
import { runExample } from "./run.ts"

const candidates = {
  "first guess": [350, 0, 90, 1.7],
  "Léguer optimum": [320.11, 2.42, 69.63, 1.39]
}

runExample((folder) =>
  Effect.gen(function*() {
    const [argument, ...extra] = process.argv.slice(2)
    if (extra.length > 0 || argument?.startsWith("-")) {
      return yield* new InvalidInput({ message: "Usage: npm start [-- forcing.csv]" })
    }
    // npm runs scripts in the project's root; INIT_CWD is where the user typed the command.
    const file = argument === undefined ? undefined : resolve(process.env.INIT_CWD ?? ".", argument)
    const language = availableLanguage()
    const { days, model } = yield* setUpCatchment(folder, language, file)

    const synthetic = `SYNTHETIC: random weather, and discharge from x = [${syntheticTruth.join(", ")}] plus noise`
    console.log(`Model   GR4J in ${language}`)
    console.log(`Data    ${file ?? synthetic}`)
    console.log(`Period  ${days[0].date} to ${days.at(-1)?.date}; NSE leaves out the first ${WARM_UP_DAYS} days\n`)

    for (const [label, x] of Object.entries(candidates)) {
      const discharge = yield* model(x)
      const mean = discharge.reduce((sum, value) => sum + value, 0) / discharge.length
      const nse = nashSutcliffe(days, discharge)
      const score = Number.isNaN(nse) ? "no NSE (too few observations)" : `NSE ${nse.toFixed(3)}`
      console.log(`${label.padEnd(16)}${`[${x.join(", ")}]`.padEnd(30)}mean ${mean.toFixed(3)} mm/day, ${score}`)
    }
    if (file === undefined) console.log("\nFor your own catchment: npm start -- forcing.csv")
  })
)
