// Runs each block of examples.md in a folder of its own, among its stand-ins.
import * as ds from "effect-partialwrap/dataset"
import { once } from "node:events"
import { mkdirSync, readdirSync, writeFileSync } from "node:fs"
import { basename, delimiter, dirname } from "node:path"
import { fileURLToPath } from "node:url"
import { run } from "./run.mjs"
import { standIns } from "./standIns.mjs"

const folder = new URL("examples/", import.meta.url)

const { PATH } = process.env
delete process.env.SLURM_JOB_ID

const writeFile = (path, text, options) => {
  mkdirSync(dirname(path), { recursive: true })
  writeFileSync(path, text, options)
}

/** Makes the folder and moves into it. Its programs come first on the path, so that no real Slurm is called. */
const enterFolder = async (path, { datasets = {}, files = {}, programs = {} }) => {
  mkdirSync(path)
  process.chdir(path)
  process.env.PATH = path + delimiter + PATH
  for (const [file, text] of Object.entries(files)) writeFile(file, text)
  for (const [file, script] of Object.entries(programs)) {
    writeFile(file, `#!/bin/sh\nset -e\n${script}\n`, { mode: 0o755 })
  }
  for (const [file, variables] of Object.entries(datasets)) {
    mkdirSync(dirname(file), { recursive: true })
    await run(ds.write(file, ds.make({ variables, attributes: { title: "Input" } })))
  }
}

/** Waits for what an example started and did not await, as with `runMain`. */
const waitUntilIdle = async () => {
  const idle = once(process, "beforeExit")
  setImmediate(() => {})
  await idle
}

const runExample = async (name) => {
  const { outcome, ...inputs } = standIns[name] ?? {}
  await enterFolder(fileURLToPath(new URL(name, folder)), inputs)

  const printed = []
  console.log = (...values) => void printed.push(values)
  const { example } = await import(new URL(`${name}.mjs`, folder))
  await waitUntilIdle()
  if (outcome !== undefined) return outcome(example.defined, printed)

  const values = example.values.filter((value) => value !== undefined)
  if (printed.length + values.length === 0) {
    throw new Error("The example shows nothing: give it an outcome in standIns.mjs.")
  }
  return { printed, values }
}

const names = readdirSync(folder).map((file) => basename(file, ".mjs"))

export const cases = Object.fromEntries(names.map((name) => [name, { observe: () => runExample(name) }]))
