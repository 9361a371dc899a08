// The process in which a suite runs: `node runCases.mjs <store|observe> <suite's module> <file for the outcomes>`.
import { writeFileSync } from "node:fs"
import { pathToFileURL } from "node:url"
import { toPlain } from "./outcomes.mjs"

const [step, suite, outcomesFile] = process.argv.slice(2)
const { cases } = await import(pathToFileURL(suite))

const outcomes = {}
for (const [name, steps] of Object.entries(cases)) {
  try {
    outcomes[name] = { value: toPlain(await steps[step]?.()) }
  } catch (error) {
    outcomes[name] = { thrown: String(error?.stack ?? error).split("\n").slice(0, 4).join("\n") }
  }
}
writeFileSync(outcomesFile, JSON.stringify(outcomes))
