// Records a release in test/release/: `node scripts/release/freeze.mjs <release> <its built checkout>`.
import { mkdirSync, writeFileSync } from "node:fs"
import { join, resolve } from "node:path"
import { freezeExamples } from "./examples.mjs"
import { freezeApi } from "./freezeApi.mjs"
import { packStored, releasesFolder, withProject } from "./project.mjs"
import { runSuite, SUITES } from "./suites.mjs"

const [release, checkoutPath] = process.argv.slice(2)
if (checkoutPath === undefined) {
  console.error("Usage: node scripts/release/freeze.mjs <release> <its built checkout>")
  process.exit(1)
}
const checkout = resolve(checkoutPath)
const folder = join(releasesFolder, release)

/** The value of each case. A release that fails its own case has nothing to record. */
const collectValues = (project, suite, step) =>
  Object.entries(runSuite(project, suite, step)).map(([name, { thrown, value }]) => {
    if (thrown !== undefined) throw new Error(`${suite}: ${name} failed: ${thrown}`)
    return [name, value]
  })

const formatOnePerLine = (entries) =>
  `{\n${entries.map(([name, value]) => `${JSON.stringify(name)}: ${JSON.stringify(value)}`).join(",\n")}\n}\n`

mkdirSync(join(folder, "expected"), { recursive: true })
writeFileSync(join(folder, "api.d.ts"), freezeApi(checkout))
writeFileSync(join(folder, "examples.md"), freezeExamples(checkout))

await withProject(release, checkout, (project) => {
  for (const suite of SUITES) collectValues(project, suite, "store")
  packStored(join(project, "stored"), join(folder, "stored"))
  for (const suite of SUITES) {
    const values = collectValues(project, suite, "observe")
    writeFileSync(join(folder, "expected", `${suite}.json`), formatOnePerLine(values))
  }
})
