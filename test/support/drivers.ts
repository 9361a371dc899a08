import { Effect } from "effect"
import { copyFileSync, readdirSync, readFileSync } from "node:fs"
import { join } from "node:path"
import { fileURLToPath } from "node:url"
import { bundled } from "./bundle.ts"
import { folderWith, isAlive, startProgram, textOf, until } from "./machine.ts"

export type Way = "/node" | "no koffi" | "stock" | "runMain" | "promise" | "sync" | "Deno" | "Deno sync"

const script = new URL("driver.script.ts", import.meta.url)
const deno = fileURLToPath(new URL("../../node_modules/.bin/deno", import.meta.url))

/** The command of a process that runs ./model in `cwd`. See the script for the settings. */
export const driverCommand = (way: Way, cwd: string, settings: object = {}) =>
  Effect.gen(function*() {
    let file = bundled(script)
    // Away from node_modules, where it does not find koffi.
    if (way === "no koffi") copyFileSync(file, file = join(yield* folderWith(), "driver.mjs"))
    const runtime = way.startsWith("Deno")
      ? [deno, "run", "--allow-all", "--no-config"]
      : [process.execPath]
    return [...runtime, file, JSON.stringify({ way, cwd, ...settings })]
  })

/** Starts that process, which is killed when the scope closes. */
export const startDriver = (way: Way, cwd: string, settings: object = {}) =>
  Effect.flatMap(driverCommand(way, cwd, settings), ([program, ...args]) => startProgram(program, ...args))

/** The ids that a model has written to the file `ids`, once there are `count`. They are killed when the scope closes. */
export const awaitIds = (cwd: string, count = 1) =>
  Effect.gen(function*() {
    const read = () => textOf(cwd, "ids").match(/\d+(?=\s)/g) ?? []
    yield* until(() => read().length >= count)
    const ids = read().map(Number)
    yield* Effect.addFinalizer(() =>
      Effect.sync(() => ids.filter(isAlive).forEach((id) => process.kill(id, "SIGKILL")))
    )
    return ids
  })

/** The living processes that have this `NAME=value` in their environment. */
export const findMarked = (entry: string) =>
  readdirSync("/proc").filter((pid) => {
    try {
      return readFileSync(`/proc/${pid}/environ`, "latin1").includes(`${entry}\0`)
    } catch {
      return false
    }
  })
