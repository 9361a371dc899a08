// Holds the build in dist/ to each release in test/release/. Arguments pick parts, such as `api journals`.
import { readdirSync } from "node:fs"
import { root } from "../entry-points.mjs"
import { checkApi } from "./compareApi.mjs"
import { compileExamples } from "./examples.mjs"
import { releasesFolder, withProject } from "./project.mjs"
import { checkSuite, SUITES } from "./suites.mjs"

const checks = {
  api: checkApi,
  types: compileExamples,
  ...Object.fromEntries(SUITES.map((suite) => [suite, (project) => checkSuite(project, suite)]))
}

const parts = process.argv.length > 2 ? process.argv.slice(2) : Object.keys(checks)
const unknown = parts.find((part) => !Object.hasOwn(checks, part))
if (unknown !== undefined) {
  console.error(`There is no part "${unknown}". Choose from: ${Object.keys(checks).join(", ")}`)
  process.exit(1)
}

const releases = readdirSync(releasesFolder, { withFileTypes: true }).filter((entry) => entry.isDirectory())
for (const { name: release } of releases) {
  await withProject(release, root, async (project) => {
    for (const part of parts) {
      const { checked, faults } = await checks[part](project)
      console.log([...faults, `${release} ${part}: ${checked}, ${faults.length} faults`].join("\n"))
      if (faults.length > 0) process.exitCode = 1
    }
  })
}
