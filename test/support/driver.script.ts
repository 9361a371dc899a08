// Runs ./model on each of `values` in one of the ways to run, and prints the results or the errors' tags as JSON.
// The argument holds the settings as JSON. Those that are not named below are options of exeWrapper.
import { FileSystem } from "@effect/platform"
import { NodeContext, NodeRuntime } from "@effect/platform-node"
import { Effect } from "effect"
import { exeWrapper, subParamsJa, withJournal } from "effect-partialwrap"
import { layer, toPromiseFunction, toSyncFunction } from "effect-partialwrap/node"
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import process from "node:process"
import { setTimeout as sleep } from "node:timers/promises"
import { fileURLToPath } from "node:url"
import { isMainThread, parentPort, Worker } from "node:worker_threads"
import { standard } from "../wrap/standard.ts"

const { chatters, hangs, slowJournal, values = [1], way, workers, ...options } = JSON.parse(process.argv[2])
const inFolder = (name: string) => join(options.cwd, name)
const model = exeWrapper({
  ...standard,
  parameterWriter: subParamsJa,
  outputReader: (file: string) =>
    hangs
      ? Effect.uninterruptible(
        Effect.zipRight(Effect.sync(() => writeFileSync(inFolder("hung"), "")), Effect.sleep("1 hour"))
      )
      : Number(readFileSync(file, "utf8").trim().split("\n").at(-1)),
  ...options
}) as unknown as (x: ArrayLike<number>) => Effect.Effect<number, { _tag: string }, FileSystem.FileSystem>

/** A journal on a disk that takes its time over each run. */
const openSlowJournal = Effect.updateService(
  withJournal(model, { file: inFolder("journal"), identity: "test" }),
  FileSystem.FileSystem,
  (fs) => ({
    ...fs,
    open: (...args) =>
      Effect.map(fs.open(...args), (file) =>
        Object.assign(Object.create(file), {
          writeAll: (bytes: Uint8Array) =>
            existsSync(inFolder("ids"))
              ? Effect.delay(file.writeAll(bytes), (writeFileSync(inFolder("appending"), ""), 400))
              : file.writeAll(bytes)
        }))
  })
)

const study = (list: ArrayLike<number>) =>
  Effect.scoped(Effect.gen(function*() {
    const f = slowJournal ? yield* openSlowJournal : model
    const run = (value: number) =>
      Effect.catchAll(f([value]) as ReturnType<typeof model>, (error) => Effect.succeed(error._tag))
    return JSON.stringify(yield* Effect.forEach(Array.from(list), run))
  }))

const drive = async () => {
  const printed = Effect.map(study(values), console.log)
  if (chatters) setInterval(() => process.stdout.write("."), 5).unref()
  if (way.endsWith("sync")) console.log(toSyncFunction(study)(values))
  else if (way === "promise") console.log(await toPromiseFunction(study)(values))
  else if (way === "stock") NodeRuntime.runMain(Effect.provide(printed, NodeContext.layer))
  else if (way === "runMain") {
    const farewell = Effect.delay(Effect.sync(() => console.log("finalized")), 100)
    NodeRuntime.runMain(Effect.provide(Effect.ensuring(printed, farewell), layer))
  } else await Effect.runPromise(Effect.provide(printed, layer))
}

/** Starts a worker for each entry of `workers`, which says how it is to end. Prints what they have left open. */
const driveWorkers = async () => {
  const descriptors = []
  for (const end of workers as Array<string>) {
    const isCutShort = end !== "return" && end !== "terminate when idle"
    writeFileSync(inFolder("seconds"), isCutShort ? "60" : "0")
    rmSync(inFolder("started"), { force: true })
    const worker = new Worker(fileURLToPath(import.meta.url), { argv: [process.argv[2]] })
    const exited = new Promise((resolve) => worker.on("error", () => {}).on("exit", resolve))
    if (end === "terminate when idle") worker.on("message", () => worker.terminate())
    if (isCutShort) {
      while (!existsSync(inFolder("started"))) await sleep(5)
      if (end === "terminate") await worker.terminate()
      else worker.postMessage(end)
    }
    await exited
    descriptors.push(readdirSync("/proc/self/fd").length)
  }
  console.log(JSON.stringify({ descriptors }))
  await sleep(60_000)
}

if (!isMainThread) {
  parentPort!.on("message", (end) => end === "exit" ? process.exit(0) : JSON.parse("an uncaught error")).unref()
  await drive()
  parentPort!.postMessage("done")
} else await (workers ? driveWorkers() : drive())
