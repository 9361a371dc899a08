import { CommandExecutor, FileSystem } from "@effect/platform"
import { afterAll, beforeAll, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as NodePlatform from "effect-partialwrap/node"
import * as Slurm from "effect-partialwrap/slurm"
import { chmodSync, readdirSync, statSync } from "node:fs"
import { endJob } from "../../src/wrap/job/endJob.ts"
import { folderWith, isAlive, startScript, textOf, until } from "../support/machine.ts"
import { makeCluster, slurm } from "./slurmCluster.ts"
import { printing, sh } from "./slurmRuns.ts"

const cluster = makeCluster()
beforeAll(cluster.start)
afterAll(cluster.stop)

/** Three processes that ignore SIGTERM: the program, one that has lost its parent, and one without an environment. */
const stubborn = `trap '' TERM
(setsid sleep 100 & echo $! >> pids)
env -i sleep 100 & echo $! >> pids
echo $$ >> pids
wait`
const pidsIn = (cwd: string) => textOf(cwd, "pids").trim().split("\n")

/** The trace of a driver that is killed once `isReady` holds. */
const killDriver = (cwd: string, options: Slurm.SlurmOptions, isReady: () => boolean) =>
  Effect.gen(function*() {
    const script = new URL("slurmDriver.script.ts", import.meta.url)
    const { child, ended } = yield* startScript(script, cwd, stubborn, JSON.stringify(options))
    yield* until(isReady)
    child.kill("SIGKILL")
    return JSON.parse((yield* ended).stdout) as { job: string }
  })

const end = (trace: { job: string }) =>
  Effect.flatMap(
    Effect.all([FileSystem.FileSystem, CommandExecutor.CommandExecutor]),
    ([fs, executor]) => endJob(fs, executor, trace)
  )
const queue = () => slurm("squeue", "-h", "-o", "%i")

it.scopedLive.each([["job", 1], ["job", 3], ["step", 2]] as const)(
  "ends a killed driver's %s of %i tasks without Slurm's commands",
  ([mode, tasks]) =>
    Effect.gen(function*() {
      const allocation = mode === "step" && cluster.allocate()
      const cwd = yield* folderWith()
      yield* end(yield* killDriver(cwd, { allocation, tasks }, () => pidsIn(cwd).length === 3 * tasks))
      expect(pidsIn(cwd).filter(isAlive)).toEqual([])
      expect(readdirSync(cwd)).toEqual(["pids"])
      if (allocation) slurm("scancel", allocation)
      yield* until(() => queue() === "")
    }).pipe(Effect.provide(NodePlatform.layer))
)

it.scopedLive("never lets a killed driver's queued job run its program", () =>
  Effect.gen(function*() {
    const cwd = yield* folderWith()
    chmodSync(cwd, 0o775)
    const trace = yield* killDriver(cwd, { flags: ["--hold"] }, () => queue() !== "")
    expect(statSync(trace.job).mode & 0o777).toBe(0o770)
    yield* end(trace)
    slurm("scontrol", "release", queue())
    yield* until(() => queue() === "")
    expect(readdirSync(cwd)).toEqual([])
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scopedLive("takes a killed driver's job out of the queue, with the Slurm layer", () =>
  Effect.gen(function*() {
    const trace = yield* killDriver(yield* folderWith(), { flags: ["--hold"] }, () => queue() !== "")
    yield* Effect.provide(end(trace), Slurm.layer())
    expect(queue()).toBe("")
  }).pipe(Effect.provide(NodePlatform.layer)))

it.scopedLive("gives the next run in the folder its own result", () =>
  Effect.gen(function*() {
    const cwd = yield* folderWith()
    const { child, ended } = yield* startScript(new URL("slurmStudy.script.ts", import.meta.url), cwd)
    yield* until(() => textOf(cwd, "out"))
    child.kill("SIGKILL")
    yield* ended
    const next = printing({ cwd, command: sh("echo 2 > out; sleep 1"), isolate: false, stdoutFile: undefined })
    expect(yield* next([2])).toBe("2\n")
    expect(readdirSync(cwd).filter((name) => name.includes("partialwrap"))).toEqual([])
  }).pipe(Effect.provide(NodePlatform.layer)))
