import { FileSystem } from "@effect/platform"
import { NodeContext } from "@effect/platform-node"
import { Effect, Schedule } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import { spawn, spawnSync } from "node:child_process"
import { mkdirSync, readFileSync, writeFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { fileURLToPath } from "node:url"
import { bundled } from "./bundle.ts"

/** The layers that run real processes. */
export const realLayers = [["/node", NodePlatform.layer], ["NodeContext", NodeContext.layer]] as const

/** A temporary folder with these files. Those that start with `#!` are executable. */
export const folderWith = (files: Record<string, string> = {}) =>
  Effect.gen(function*() {
    const folder = yield* (yield* FileSystem.FileSystem).makeTempDirectoryScoped({ prefix: "partialwrap test " })
    for (const [name, text] of Object.entries(files)) {
      mkdirSync(dirname(join(folder, name)), { recursive: true })
      writeFileSync(join(folder, name), text, { mode: text.startsWith("#!") ? 0o755 : 0o644 })
    }
    return folder
  })

export const textOf = (...path: Array<string>) => readFileSync(join(...path), "utf8")

/** Waits until `condition` holds. A throw counts as not yet. */
export const until = (condition: () => unknown) =>
  Effect.try(condition).pipe(
    Effect.filterOrFail(Boolean),
    Effect.retry(Schedule.spaced("10 millis")),
    Effect.timeout("60 seconds")
  )

/** A zombie has ended, though nobody has collected it yet. */
export const isAlive = (pid: number | string) =>
  /^\s*[^Z\s]/.test(spawnSync("ps", ["-o", "stat=", "-p", String(pid).trim()], { encoding: "utf8" }).stdout)

/** Runs a TypeScript file in a Node process of its own, which is killed when the scope closes. */
export const startScript = (script: URL, ...args: Array<string>) =>
  startProgram(process.execPath, bundled(script), ...args)

/** Runs a program, which is killed when the scope closes. */
export const startProgram = (program: string, ...args: Array<string>) =>
  Effect.acquireRelease(
    Effect.sync(() => {
      const cwd = fileURLToPath(new URL("../..", import.meta.url))
      const child = spawn(program, args, { cwd })
      const output = { stdout: "", stderr: "" }
      child.stdout.on("data", (chunk) => output.stdout += chunk)
      child.stderr.on("data", (chunk) => output.stderr += chunk)
      const closed = new Promise<{ code: number | null; signal: string | null } & typeof output>((resolve) =>
        child.on("close", (code, signal) => resolve({ code, signal, ...output }))
      )
      return { child, output, ended: Effect.promise(() => closed) }
    }),
    ({ child }) => Effect.sync(() => child.kill("SIGKILL"))
  )
