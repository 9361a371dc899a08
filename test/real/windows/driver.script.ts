// Runs under Wine. Does the jobs in the JSON file that it is given, and prints the outcome of each as a line of JSON.
import { NodeContext } from "@effect/platform-node"
import { Effect, Logger } from "effect"
import { exeWrapper, runBatch, withJournal } from "effect-partialwrap"
import * as Memory from "effect-partialwrap/memory"
import { instructionReader, pestTemplateWriter, writeWithTemplate } from "effect-partialwrap/model-files"
import * as NodePlatform from "effect-partialwrap/node"
import childProcess from "node:child_process"
import { once } from "node:events"
import { readFileSync } from "node:fs"
import { syncBuiltinESMExports } from "node:module"
import { parentPort, Worker, workerData } from "node:worker_threads"
import { readBytes, writeBytes } from "../../../src/core/files/files.ts"

export interface Job {
  /** Of `exeWrapper`, over those that fit model.c. */
  readonly options?: Record<string, unknown>
  readonly xs?: ReadonlyArray<number>
  readonly on?: "/node" | "toSyncFunction" | "NodeContext" | "/memory"
  /** Uses these in place of the plain writer and reader. */
  readonly pest?: { readonly template: string; readonly instructions: string }
  readonly concurrency?: number
  readonly journal?: string
  /** In place of a run: writes the first file from the second, a template. */
  readonly fill?: readonly [string, string]
  /** In place of a run: jobs to do at the same time. */
  readonly together?: ReadonlyArray<Job>
  /** Does the job in a worker thread, which then ends. */
  readonly inWorker?: boolean
  /** Holds up this process after it has started another, as a busy machine may. */
  readonly stallMillis?: number
}

const plainFiles = {
  parameterWriter: (file, [x]) => writeBytes(file, Buffer.from(`${x}\r\n`)),
  outputReader: (file) =>
    Effect.map(readBytes(file), (bytes) => {
      const [result, ...args] = Buffer.from(bytes).toString().split("\r\n").slice(0, -1)
      const value = Number(result.slice("result ".length))
      return args.length === 0 ? value : args.map((line) => line.slice("argument ".length))
    })
}

const memory = Memory.layer({
  programs: { model: ({ args, read, write }) => write(args[1], `result ${Number(read(args[0])) ** 2}\r\n`) }
})
const layers = { "/node": NodePlatform.layer, NodeContext: NodeContext.layer, "/memory": memory }

let stallMillis = 0
const { spawn } = childProcess
childProcess.spawn = (...args) => {
  const child = spawn(...args)
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, stallMillis)
  return child
}
syncBuiltinESMExports()

const describeError = (error) => ({ error: error._tag ?? error.name, message: error.message })

const makeModel = ({ options, pest }: Job) =>
  exeWrapper({
    command: "model.exe",
    parameterFile: "in.txt",
    outputFile: "out.txt",
    ...pest === undefined
      ? plainFiles
      : {
        parameterWriter: pestTemplateWriter(pest.template, ["x"]),
        outputReader: instructionReader(pest.instructions)
      },
    ...options
  })

const runAll = (job: Job) =>
  Effect.gen(function*() {
    if (job.fill) return yield* Effect.as(writeWithTemplate(...job.fill, { x: 3 }), [])
    const model = job.journal ? yield* withJournal(makeModel(job), { file: job.journal }) : makeModel(job)
    const results = yield* runBatch(model, (job.xs ?? [3]).map((x) => [x]), { concurrency: job.concurrency ?? 1 })
    return results.map((result) => result._tag === "Right" ? result.right : describeError(result.left))
  })

const warnings: Array<string> = []
const logger = Logger.replace(
  Logger.defaultLogger,
  Logger.make(({ logLevel, message }) => logLevel._tag === "Warning" && warnings.push(String(message)))
)

const work = async (job: Job) => {
  stallMillis = job.stallMillis ?? 0
  if (job.inWorker) {
    const worker = new Worker(new URL(import.meta.url), { workerData: { ...job, inWorker: false } })
    return (await Promise.all([once(worker, "message"), once(worker, "exit")]))[0][0]
  }
  if (job.together) return (await Promise.all(job.together.map(work))).flat()
  if (job.on !== "toSyncFunction") {
    return Effect.scoped(runAll(job)).pipe(
      Effect.catchAll((error) => Effect.succeed([describeError(error)])),
      Effect.catchAllDefect((defect) => Effect.succeed([{ error: "defect", message: String(defect) }])),
      Effect.provide([layers[job.on ?? "/node"], logger]),
      Effect.runPromise
    )
  }
  const model = makeModel(job)
  const f = NodePlatform.toSyncFunction((x) => Effect.provide(model(x), logger))
  return (job.xs ?? [3]).map((x) => {
    try {
      return f([x])
    } catch (error) {
      return describeError(error)
    }
  })
}

if (parentPort !== null) parentPort.postMessage(await work(workerData))
else {
  // Wine sets this variable itself.
  process.env.TEMP = process.env.PROJECT_TEMP
  for (const job of JSON.parse(readFileSync(process.argv[2], "utf8"))) {
    const results = await work(job)
    console.log(JSON.stringify([...results, ...warnings.splice(0).map((warning) => ({ warning }))]))
  }
}
