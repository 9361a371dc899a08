import { afterAll, afterEach, beforeAll, describe, expect, it, vi } from "@effect/vitest"
import { Effect, Either, Fiber } from "effect"
import { runBatch } from "effect-partialwrap"
import { spawn, spawnSync } from "node:child_process"
import { existsSync, readdirSync, writeFileSync } from "node:fs"
import { bundled } from "../support/bundle.ts"
import { isAlive, textOf } from "../support/machine.ts"
import { eventually, makeCluster, slurm } from "./slurmCluster.ts"
import { emptyQueue, loggingTo, newFolder, onSlurm, outcome, printing, sh } from "./slurmRuns.ts"
import { requireProgram } from "./support.ts"

const cluster = makeCluster()
beforeAll(cluster.start)
afterAll(cluster.stop)
const allocations: Array<string> = []
afterEach(async () => {
  for (const allocation of allocations.splice(0)) slurm("scancel", allocation)
  vi.unstubAllEnvs()
  await emptyQueue()
})

const allocate = () => {
  const allocation = cluster.allocate()
  allocations.push(allocation)
  return allocation
}
const queue = (format: string) => slurm("squeue", "-h", "-o", format)
const logged = (logs: Array<string>, pattern: RegExp) =>
  eventually(`the log to say ${pattern}`, () => logs.some((line) => pattern.test(line)))

/** A command that counts its runs. */
const counting = (rest = "") => {
  const file = `${newFolder()}/runs`
  return { command: sh(`echo run >> "$1"; ${rest} echo fine`, file), runs: () => textOf(file) }
}

/** Puts a script in the place of one of Slurm's commands. `real` is that command, and `first` succeeds once. */
const wrap = (program: string, script: string) => {
  const folder = newFolder()
  const helpers = `real() { ${requireProgram(program)} "$@"; }\nfirst() { mkdir "$0.called" 2> /dev/null; }`
  writeFileSync(`${folder}/${program}`, `#!/bin/sh\n${helpers}\n${script}\n`, { mode: 0o755 })
  vi.stubEnv("PATH", `${folder}:${process.env.PATH}`)
}
const TIMED_OUT = "Socket timed out on send/recv operation"

describe("a controller that is away", () => {
  it("takes a job once, though its answer comes too late", async () => {
    const [{ command, runs }, logs] = [counting(), []]
    const jobs = () => slurm("squeue", "-h", "--states=all").split("\n").filter(Boolean).length
    const before = jobs()
    cluster.signalDaemon("controller", "SIGSTOP")
    const result = outcome({}, { command }, logs)
    await logged(logs, /sbatch.*Socket timed out/).finally(() => cluster.signalDaemon("controller", "SIGCONT"))
    expect(await result).toBe("fine\n")
    await emptyQueue()
    expect([runs(), jobs() - before]).toEqual(["run\n", 1])
  })

  it.each(["job", "step"])("gets a %s after its restart", async (mode) => {
    const allocation = mode === "step" && allocate()
    const [{ command, runs }, logs] = [counting(), []]
    await cluster.stopDaemon("controller", "SIGTERM")
    const result = outcome({ allocation }, { command }, logs)
    await logged(logs, /try again.*Unable to contact/).finally(cluster.startController)
    expect([await result, runs()]).toEqual(["fine\n", "run\n"])
  })

  it.each(["job", "step"])("does not keep a %s from being stopped", async (mode) => {
    const allocation = mode === "step" && allocate()
    const pid = `${newFolder()}/pid`
    const model = printing({ cwd: newFolder(), command: sh(`echo $$ > "$1"; exec sleep 100`, pid) })
    await Effect.gen(function*() {
      const run = yield* Effect.fork(model([1]))
      yield* Effect.promise(() => eventually("the program", () => existsSync(pid)))
      yield* Effect.promise(() => cluster.stopDaemon("controller", "SIGTERM"))
      yield* Fiber.interrupt(run)
      const lives = isAlive(textOf(pid))
      cluster.startController()
      expect(lives).toBe(false)
    }).pipe(Effect.provide(onSlurm({ allocation })), Effect.provide(loggingTo([])), Effect.runPromise)
  })
})

describe("a passing error", () => {
  it.each([
    ["first", "real --hold"],
    ["second", "real"]
  ])("runs the program once, when the lost job is not found and the %s job is held", async (held, lost) => {
    const again = held === "second" ? "real --hold" : "real"
    wrap(
      "sbatch",
      `if first; then ${lost} --begin=now+2 "$@" > /dev/null; echo ${TIMED_OUT} >&2; exit 1; fi; ${again} "$@"`
    )
    wrap("squeue", `case "$*" in *--name=*) ;; *) real "$@" ;; esac`)
    const { command, runs } = counting("sleep 1;")
    expect([await outcome({}, { command }), runs()]).toEqual(["fine\n", "run\n"])
  })

  it("runs the program once, when two jobs start", async () => {
    wrap("sbatch", `real "$@" > /dev/null; real "$@" > /dev/null; echo ${TIMED_OUT} >&2; exit 1`)
    const { command, runs } = counting("sleep 2;")
    expect([await outcome({ tasks: 2 }, { command }), runs()]).toEqual(["fine\nfine\n", "run\nrun\n"])
  })

  it("is waited out by the srun of a batch job", async () => {
    wrap("srun", `if first; then echo Unable to confirm allocation for job 1: ${TIMED_OUT} >&2; exit 1; fi; real "$@"`)
    expect(await outcome({ tasks: 2 }, { command: sh("echo fine") })).toBe("fine\nfine\n")
  })
})

describe("a job that waits", () => {
  it.each(
    [
      [{ partition: "short", time: "10 minutes" }, /PartitionTimeLimit\. Lower the option time/],
      [{ partition: "short", tasks: 2, flags: ["--nodes=2"] }, /PartitionNodeLimit\. Ask/],
      [{ cpus: 64 }, /PartitionConfig\. No nodes/]
    ] as const
  )("fails and is cancelled with %j", async (options, reason) => {
    expect(await outcome(options, { command: ["true"] }))
      .toMatchObject({ _tag: "StartFailed", reason: expect.stringMatching(reason) })
    expect(queue("%i")).toBe("")
  })

  it("fails as a step with more memory than its allocation has", async () => {
    expect(await outcome({ allocation: allocate(), memory: "9G" }, { command: ["true"] }))
      .toMatchObject({ _tag: "StartFailed", reason: expect.stringMatching(/no room.*Check memory/) })
  })

  it("waits as a step while a stranger's step holds the allocation", async () => {
    const allocation = allocate()
    spawn("srun", [`--jobid=${allocation}`, "--nodes=2", "--ntasks=4", "sleep", "8"], { stdio: "ignore" })
    await eventually("that step", () => slurm("squeue", "-hs", "-o", "%j") === "sleep")
    expect(await outcome({ allocation }, { command: sh("echo fine") })).toBe("fine\n")
  })

  it("fails when the job that it depends on has failed", async () => {
    const failing = slurm("sbatch", "--parsable", "--output=/dev/null", "--wrap=sleep 1; exit 1")
    expect(await outcome({ flags: [`--dependency=afterok:${failing}`] }, { command: ["true"] }))
      .toMatchObject({ _tag: "StartFailed", reason: expect.stringContaining("DependencyNeverSatisfied") })
  })

  it("goes on waiting for drained nodes, also if one of its partitions is too short", async () => {
    const logs: Array<string> = []
    slurm("scontrol", "update", "NodeName=n1,n2", "State=DRAIN", "Reason=test")
    const results = [{}, { partition: "main,short", time: "10 minutes" } as const]
      .map((options) => outcome(options, { command: sh("echo fine") }, logs))
    await logged(logs, /Jobs wait/)
    await Effect.runPromise(Effect.sleep("3 seconds"))
    slurm("scontrol", "update", "NodeName=n1,n2", "State=RESUME")
    expect(await Promise.all(results)).toEqual(["fine\n", "fine\n"])
  })

  it.each([
    ["job", "Jobs wait in Slurm's queue: Resources"],
    ["step", "Steps wait for free CPUs or memory"]
  ])("says once why each %s of a batch waits", async (mode, message) => {
    const allocation = mode === "step" && allocate()
    const logs: Array<string> = []
    const model = printing({ cwd: newFolder(), command: ["sleep", "2"] })
    const results = await runBatch(model, [[1], [2], [3], [4], [5]], { concurrency: 5 }).pipe(
      Effect.provide(onSlurm({ allocation, cpus: 2 })),
      Effect.provide(loggingTo(logs)),
      Effect.runPromise
    )
    expect(results.every(Either.isRight)).toBe(true)
    expect(logs.filter((line) => line.startsWith(message))).toHaveLength(1)
  })
})

describe("a driver that srun has started", () => {
  const drive = (launcher: string, options: object = {}) => {
    const cwd = newFolder()
    const script = bundled(new URL("slurmDriver.script.ts", import.meta.url))
    const [program, ...args] = launcher.split(" ")
    const driver = [process.execPath, script, cwd, "touch ran", JSON.stringify(options)]
    const { stderr } = spawnSync(program, [...args, ...driver], { encoding: "utf8", timeout: 60_000 })
    return { files: readdirSync(cwd), stderr }
  }

  it("fails with the remedy if its step holds the allocation", () => {
    expect(drive("srun -n1 -c2")).toEqual({ files: [], stderr: expect.stringContaining("`srun --overlap`") })
  })

  it.each([
    ["srun -n1 -c2 --overlap", {}],
    ["salloc -N1 -n2 srun -n1 --exact", {}],
    ["srun -n1 -c2", { flags: ["--overlap"] }],
    ["salloc -n1 --mem-per-cpu=200 srun --mpi=pmix", { allocation: false, tasks: 2, memory: "50M" }]
  ])("runs under %s with %j", (launcher, options) => {
    expect(drive(launcher, options).files).toEqual(["ran"])
  })
})
