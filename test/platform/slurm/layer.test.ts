import { FileSystem } from "@effect/platform"
import { expect, it } from "@effect/vitest"
import { Clock, ConfigProvider, Effect, Fiber, Layer, Logger } from "effect"
import { exeWrapper, type RunOptions, standardOutputReader, standardParameterWriter } from "effect-partialwrap"
import * as InMemory from "effect-partialwrap/memory"
import * as Slurm from "effect-partialwrap/slurm"
import { posix } from "node:path"
import { until } from "../../support/machine.ts"

type Write = (name: string, text: string) => Effect.Effect<void, unknown>

interface Script {
  /** What the node does in the job's folder. Its result is the job's final state; "" is a forgotten job. */
  readonly job: (write: Write, id: number) => Effect.Effect<string, unknown>
  readonly failingPolls?: number
  readonly sacct?: string
  readonly refusal?: string
  /** How often `sbatch` refuses, if not always. */
  readonly refusals?: number
  readonly failingCancels?: number
  readonly options?: Slurm.SlurmOptions
}

const scripted = (script: Script) => {
  const { job, options, refusal, sacct } = script
  let { failingCancels = 0, failingPolls = 0, refusals = Infinity } = script
  const logs: Array<string> = []
  const states = new Map<number, string>()
  const calls: Array<ReadonlyArray<string>> = []
  const callsOf = (program: string) => calls.filter((call) => call.includes(program))
  const machine = InMemory.layer({
    programs: {
      sbatch: ({ args }) =>
        Effect.gen(function*() {
          calls.push(["sbatch", ...args])
          if (refusal && refusals-- > 0) return { exitCode: 1, stderr: refusal }
          const fs = yield* FileSystem.FileSystem
          const folder = args.find((arg) => arg.startsWith("--chdir="))!.slice(8)
          const id = states.size + 1
          states.set(id, "RUNNING")
          yield* Effect.sleep(30)
          const node = job((name, text) => fs.writeFileString(posix.join(folder, name), text), id)
          yield* Effect.forkDaemon(Effect.map(node, (state) => states.set(id, state)))
          return { stdout: `${id};test\n` }
        }),
      srun: ({ args }) => ({ exitCode: 1, stderr: `srun: error: Unable to create step ${args[0]}` }),
      sacct: () => sacct === undefined ? { exitCode: 1 } : { stdout: sacct },
      env: ({ args }) => {
        calls.push(args)
        if (args.includes("scancel") && failingCancels-- > 0) return { exitCode: 1, stderr: "Socket timed out" }
        if (args.includes("scancel")) return void states.set(Number(args.at(-1)), "CANCELLED")
        if (failingPolls-- > 0) return { exitCode: 1, stderr: "Socket timed out" }
        return { stdout: [...states].map(([id, state]) => state && `${id}|${state}\n`).join("") }
      }
    }
  })
  const layer = Slurm.layer({ pollInterval: 20, fileLatency: 300, ...options }).pipe(Layer.provideMerge(machine))
  const run = (more: Partial<RunOptions> = {}, env: Record<string, string> = {}) =>
    exeWrapper({
      command: ["model"],
      parameterFile: "in",
      parameterWriter: standardParameterWriter,
      outputFile: "out",
      outputReader: standardOutputReader,
      isolate: true,
      ...more
    })([1]).pipe(
      Effect.provide(layer),
      Effect.merge,
      Effect.withConfigProvider(ConfigProvider.fromJson(env)),
      Effect.provide(Logger.replace(Logger.defaultLogger, Logger.make(({ message }) => logs.push(String(message)))))
    )
  return { callsOf, logs, run }
}

const files = (contents: Record<string, string>, state: string) => (write: Write) =>
  Effect.as(Effect.forEach(Object.entries(contents), ([name, text]) => write(name, text)), state)
const succeeds = files({ "started.0": "", "../out": "7", "end.0": "0 - - 0 0\n" }, "COMPLETED")
const endsAs = (state: string) => files({ "started.0": "" }, state)

it.live("submits from a folder in cwd, and cancels nothing after a normal end", () =>
  Effect.gen(function*() {
    const { callsOf, run } = scripted({ job: succeeds, options: { partition: "p", time: "61 seconds", memory: "4G" } })
    expect(yield* run()).toBe(7)
    const flags = [
      "--no-requeue",
      "--partition=p",
      "--time=2",
      "--mem=4G",
      expect.stringMatching(/^--chdir=\/project\//)
    ]
    expect(callsOf("sbatch")).toEqual([expect.arrayContaining(flags)])
    expect(callsOf("scancel")).toEqual([])
  }))

it.live.each<[Script, string]>([
  [{ job: endsAs("TIMEOUT"), failingPolls: 3 }, "TimeLimit"],
  [{ job: endsAs("OUT_OF_MEMORY") }, "OutOfMemory"],
  [{ job: endsAs("NODE_FAIL") }, "NodeFailure"],
  [{ job: endsAs("PREEMPTED") }, "Preempted"],
  [{ job: files({}, "CANCELLED") }, "Cancelled"],
  [{ job: endsAs(""), sacct: "1|CANCELLED by 0\n" }, "Cancelled"],
  [{ job: files({ "started.0": "", "slurm.log": "*** JOB 1 CANCELLED AT 1 DUE TO TIME LIMIT ***" }, "") }, "TimeLimit"],
  [{ job: endsAs("") }, "Lost"],
  [{ job: files({}, "") }, "Lost"]
])(
  "says why Slurm ended a job (%#)",
  ([script, reason]) =>
    Effect.map(
      scripted(script).run(),
      (error) => expect(error).toMatchObject({ _tag: "JobFailed", jobId: "1", reason })
    )
)

it.live("retries a job that Slurm ended", () =>
  Effect.map(
    scripted({ job: (write, id) => (id === 1 ? endsAs("PREEMPTED") : succeeds)(write) }).run({ retry: 1 }),
    (value) => expect(value).toBe(7)
  ))

it.live("does not count the queue against the timeout", () =>
  Effect.map(
    scripted({ job: (write) => Effect.delay(succeeds(write), 1200) }).run({ timeout: 1000 }),
    (value) => expect(value).toBe(7)
  ))

it.live.each([["../out", "7"], ["stdout.0", "7"]])("waits for %s to appear late", ([late, text]) => {
  const { [late]: _, ...early } = { "started.0": "", "../out": "7", "stdout.0": "7", "end.0": "0 - - 1 0\n" } as Record<
    string,
    string
  >
  const job = (write: Write) => Effect.tap(files(early, "COMPLETED")(write), Effect.delay(write(late, text), 150))
  const { run } = scripted({ job, options: { fileLatency: "10 seconds" } })
  return Effect.map(run(late === "stdout.0" ? { stdoutFile: "out" } : {}), (value) => expect(value).toBe(7))
})

it.live("cancels a job when interrupted during sbatch", () =>
  Effect.gen(function*() {
    const { callsOf, run } = scripted({ job: files({}, "PENDING") })
    const fiber = yield* Effect.fork(run())
    yield* until(() => callsOf("sbatch").length)
    yield* Fiber.interrupt(fiber)
    expect(callsOf("scancel").map((call) => call.at(-1))).toEqual(["1"])
  }))

const refusal = (reason: string) =>
  `sbatch: error: ${reason}\nsbatch: error: Batch job submission failed: Job violates accounting/QOS policy`

it.live.each([
  refusal("AssocMaxSubmitJobLimit"),
  refusal("QOSMaxSubmitJobPerUserLimit"),
  refusal("QOSGrpSubmitJobsLimit"),
  refusal("MaxSubmitJobsPerAccount"),
  "Batch job submission failed: Resource temporarily unavailable",
  "Batch job submission failed: MaxJobCount limit reached",
  "Batch job submission failed: Slurm backup controller in standby mode"
])("waits out %j, and says so once", (refusal) =>
  Effect.gen(function*() {
    const { callsOf, logs, run } = scripted({ job: succeeds, refusal, refusals: 3 })
    expect(yield* run()).toBe(7)
    expect(callsOf("sbatch")).toHaveLength(4)
    expect(logs).toEqual([expect.stringContaining(refusal.split("\n")[0])])
  }))

it.live("can be interrupted while it waits to submit, and then cancels nothing", () =>
  Effect.gen(function*() {
    const { callsOf, run } = scripted({ job: succeeds, refusal: refusal("AssocMaxSubmitJobLimit") })
    const fiber = yield* Effect.fork(run())
    yield* until(() => callsOf("sbatch").length > 2)
    yield* Fiber.interrupt(fiber)
    expect(callsOf("scancel")).toEqual([])
  }))

it.live("repeats its warning, then gives up on a limit that holds though the user has no job", () =>
  Effect.gen(function*() {
    const { callsOf, logs, run } = scripted({ job: succeeds, refusal: refusal("AssocMaxSubmitJobLimit") })
    // Time moves on by 11 minutes at the third try, between the check of the limit and the warning.
    let looks = 0
    const currentTimeMillis = Effect.sync(() => callsOf("sbatch").length >= 3 && looks++ > 0 ? 660_000 : 0)
    const error = yield* Effect.withClock(run(), Object.assign(Clock.make(), { currentTimeMillis }))
    expect(error).toMatchObject({ _tag: "StartFailed", reason: expect.stringContaining("though you have no other") })
    expect(logs).toHaveLength(2)
  }))

const pendingFor = (reason: string, partitions = "p") => files({}, `PENDING|${partitions}|${reason}`)

it.live.each(["QOSMaxWallDurationPerJobLimit", "AssocMaxCpuPerJobLimit", "QOSMaxMemoryPerNode", "BadConstraints"])(
  "cancels a job that waits for %s, on its own cluster and though scancel fails at first",
  (reason) =>
    Effect.gen(function*() {
      const { callsOf, run } = scripted({ job: pendingFor(reason), failingCancels: 2 })
      expect(yield* run()).toMatchObject({ _tag: "StartFailed", reason: expect.stringContaining(reason) })
      expect(callsOf("scancel")).toHaveLength(3)
      for (const call of [...callsOf("scancel"), ...callsOf("squeue")]) expect(call).toContain("--clusters=test")
    })
)

it.live.each([["QOSMaxJobsPerUserLimit", "p"], ["QOSMaxCpuPerUserLimit", "p"], ["PartitionTimeLimit", "p,q"]])(
  "lets a job wait for %s in %s, and says so once",
  ([reason, partitions]) =>
    Effect.gen(function*() {
      const { callsOf, logs, run } = scripted({ job: pendingFor(reason, partitions) })
      const fiber = yield* Effect.fork(run())
      yield* until(() => callsOf("squeue").length > 5)
      expect(callsOf("scancel")).toEqual([])
      expect(logs).toEqual([`Jobs wait in Slurm's queue: ${reason}`])
      yield* Fiber.interrupt(fiber)
    })
)

it.live.each<[Script, Record<string, string>, RegExp]>([
  [{ job: succeeds, refusal: refusal("QOSMaxWallDurationPerJobLimit") }, {}, /refused the job.*MaxWall/],
  [{ job: succeeds, refusal: "invalid partition" }, {}, /Slurm refused the job: invalid partition/],
  [{ job: files({}, "FAILED") }, {}, /the nodes cannot see that folder/],
  [{ job: succeeds }, { SLURM_JOB_ID: "42" }, /refused the step.*--jobid=42/]
])(
  "says why a run could not start (%#)",
  ([script, env, message]) =>
    Effect.map(
      scripted(script).run({}, env),
      (error) => expect(error).toMatchObject({ _tag: "StartFailed", reason: expect.stringMatching(message) })
    )
)

it.live.each<Slurm.SlurmOptions>([
  { time: 30 },
  { memory: "4" },
  { cpus: 0 },
  { flags: ["--array=1-3"] },
  { flags: ["--arr=1-3"] },
  { mpi: "pmix; true" },
  { mpi: "pmix", flags: ["--mpi=pmi2"] },
  { flags: ["-W"] }
])(
  "refuses %j",
  (options) =>
    Effect.map(
      scripted({ job: succeeds, options }).run(),
      (error) => expect(error).toMatchObject({ _tag: "InvalidInput" })
    )
)
