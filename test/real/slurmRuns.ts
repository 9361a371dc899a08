import { expect } from "@effect/vitest"
import { Effect, Layer, Logger } from "effect"
import { exeWrapper, type RunOptions, standardParameterWriter } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import * as Slurm from "effect-partialwrap/slurm"
import { mkdtempSync, readdirSync, readFileSync } from "node:fs"
import { dirname, join } from "node:path"
import { eventually, slurm } from "./slurmCluster.ts"

export const onSlurm = (options: Slurm.SlurmOptions) =>
  Slurm.layer({ allocation: false, pollInterval: "500 millis", fileLatency: "1 second", ...options }).pipe(
    Layer.provideMerge(NodePlatform.layer)
  )
/** In the folder of the running cluster, with a name that needs quoting. */
export const newFolder = () => mkdtempSync(join(dirname(process.env.SLURM_CONF!), "it's 100%j "))
export const emptyQueue = () => eventually("an empty queue", () => slurm("squeue", "-h") === "")
export const sh = (script: string, ...args: Array<string>) => ["sh", "-c", script, "sh", ...args]

/** A model whose result is its program's standard output. */
export const printing = (run: RunOptions) =>
  exeWrapper({
    parameterFile: "in",
    parameterWriter: standardParameterWriter,
    outputFile: "out",
    outputReader: (file: string) => readFileSync(file, "utf8"),
    stdoutFile: "out",
    isolate: true,
    ...run
  })

/** Sends the log to `logs`. */
export const loggingTo = (logs: Array<string>) =>
  Logger.replace(Logger.defaultLogger, Logger.make(({ message }) => logs.push(String(message))))

/** The program's standard output, or the error. */
export const outcome = async (options: Slurm.SlurmOptions, run: RunOptions, logs: Array<string> = []) => {
  const cwd = run.cwd ?? newFolder()
  const result = await printing({ cwd, ...run })([1]).pipe(
    Effect.merge,
    Effect.provide(onSlurm(options)),
    Effect.provide(loggingTo(logs)),
    Effect.runPromise
  )
  expect(readdirSync(cwd)).toEqual([])
  return result
}
