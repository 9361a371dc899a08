// A suite is a module in a release's folder. Each of its `cases` can `store` files, and `observe` what a build does.
import { spawnSync } from "node:child_process"
import { existsSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { listDifferences } from "./outcomes.mjs"

export const SUITES = ["examples", "journals", "courses", "identities", "files"]

const NEVER_RETIRED = ["journals", "identities"]
const RUNNER = fileURLToPath(new URL("runCases.mjs", import.meta.url))
const HUNG_AFTER_MILLIS = 300_000
const DIFFERENCES_SHOWN = 3

const readJson = (file) => JSON.parse(readFileSync(file, "utf8"))

/** Takes one step of each case, among the stored files. Gives each one's `value`, or what was `thrown`. */
export const runSuite = (project, suite, step) => {
  const outcomesFile = join(project, `${suite}.outcomes.json`)
  const ended = spawnSync(process.execPath, [RUNNER, step, join(project, `${suite}.mjs`), outcomesFile], {
    cwd: join(project, "stored"),
    encoding: "utf8",
    timeout: HUNG_AFTER_MILLIS
  })
  if (ended.status !== 0) throw new Error(`${suite} ended with ${ended.signal ?? ended.status}:\n${ended.stderr}`)
  return readJson(outcomesFile)
}

/** The cases that were changed on purpose. What is promised for good has none. */
const listRetired = (project, suite) => {
  const file = join(project, "retired.json")
  return existsSync(file) && !NEVER_RETIRED.includes(suite) ? Object.keys(readJson(file)[suite] ?? {}) : []
}

/** Compares what the project's build does with what the release did. */
export const checkSuite = (project, suite) => {
  const released = readJson(join(project, "expected", `${suite}.json`))
  const outcomes = runSuite(project, suite, "observe")
  const retired = listRetired(project, suite)
  const names = Object.keys({ ...released, ...outcomes }).filter((name) => !retired.includes(name))
  const faults = names.flatMap((name) => {
    const { thrown, value } = outcomes[name] ?? {}
    if (thrown !== undefined) return [`${name} failed: ${thrown}`]
    return listDifferences(released[name], value, name).slice(0, DIFFERENCES_SHOWN)
  })
  return { checked: `${names.length} cases${retired.length > 0 ? ` (and ${retired.length} retired)` : ""}`, faults }
}
