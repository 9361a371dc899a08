import { afterAll, beforeAll, describe, expect, it } from "@effect/vitest"
import { Effect, Either, Layer } from "effect"
import {
  exeWrapper,
  runBatch,
  type RunOptions,
  standardParameterWriter,
  standardTimeSeriesReader,
  subParamsNames
} from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import * as Slurm from "effect-partialwrap/slurm"
import { copyFileSync, existsSync, mkdtempSync, readdirSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { parameters } from "../../examples/gr4j/model.ts"
import { modelFile } from "../../examples/programs.ts"
import { compileFortran } from "./fortran.ts"
import { eventually, makeCluster, slurm } from "./slurmCluster.ts"
import { sharedFile } from "./support.ts"

const cluster = makeCluster()
beforeAll(cluster.start)
afterAll(cluster.stop)

const onSlurm = (options: Slurm.SlurmOptions) =>
  Slurm.layer({ allocation: false, pollInterval: "500 millis", fileLatency: "1 second", ...options }).pipe(
    Layer.provideMerge(NodePlatform.layer)
  )
const newFolder = () => mkdtempSync(join(cluster.folder, "it's 100%j "))
const emptyQueue = () => eventually("an empty queue", () => slurm("squeue", "-h") === "")
const sh = (script: string, ...args: Array<string>) => ["sh", "-c", script, "sh", ...args]

/** The program's standard output, or the error. */
const outcome = async (options: Slurm.SlurmOptions, run: RunOptions) => {
  const cwd = run.cwd ?? newFolder()
  const result = await exeWrapper({
    cwd,
    parameterFile: "in",
    parameterWriter: standardParameterWriter,
    outputFile: "out",
    outputReader: (file: string) => readFileSync(file, "utf8"),
    stdoutFile: "out",
    isolate: true,
    ...run
  })([1]).pipe(Effect.merge, Effect.provide(onSlurm(options)), Effect.runPromise)
  expect(readdirSync(cwd)).toEqual([])
  return result
}

describe.each(["jobs", "steps"])("as %s", (mode) => {
  let allocation: string | false = false
  beforeAll(() => {
    if (mode === "steps") allocation = cluster.allocate()
  })
  afterAll(async () => {
    if (allocation) slurm("scancel", allocation)
    await emptyQueue()
  })

  it.concurrent("passes arguments and environment exactly", async () => {
    const words = ["a b", "", 'it\'s "$HOME" `x` %j \\', "two\nlines é"]
    const command = sh(`printf '[%s]' "$@" "$V"`, ...words)
    expect(await outcome({ allocation }, { command, env: { V: "a,b='c'\n" } })).toBe(
      [...words, "a,b='c'\n"].map((word) => `[${word}]`).join("")
    )
  })

  it.concurrent.each([
    [sh("echo why >&2; exit 3"), { _tag: "RunFailed", exitCode: 3, stderr: "why\n" }],
    [sh("exit 137"), { _tag: "RunFailed", exitCode: 137 }],
    [sh("kill -KILL $$"), { _tag: "RunFailed", signal: "SIGKILL" }],
    [["./missing"], { _tag: "StartFailed", reason: expect.stringMatching(/^no such file/) }]
  ])("tells how %j ended", async (command, error) => {
    expect(await outcome({ allocation }, { command })).toMatchObject(error)
  })

  it("starts tasks, and reports the one that failed", async () => {
    expect(await outcome({ allocation, tasks: 3 }, { command: sh("echo $SLURM_PROCID") })).toBe("0\n1\n2\n")
    const command = sh("[ $SLURM_PROCID = 1 ] && exit 4; sleep 60")
    expect(await outcome({ allocation, tasks: 2 }, { command })).toMatchObject({ exitCode: 4 })
  })

  it.concurrent("stops a run at its timeout", async () => {
    expect(await outcome({ allocation }, { command: sh("echo up; exec sleep 600"), timeout: "1 second" }))
      .toMatchObject({ _tag: "RunTimedOut", stdout: "up\n" })
    await eventually("the step to end", () => !slurm("squeue", "-hs", "-o", "%j").includes("partialwrap"))
  })

  it.concurrent("takes no result from a cancelled program that exits with 0", async () => {
    const command = sh("trap 'exit 0' TERM; scancel $SLURM_JOB_ID${SLURM_STEP_ID:+.$SLURM_STEP_ID}; sleep 60 & wait")
    expect(await outcome({ allocation }, { command })).toMatchObject({ _tag: "JobFailed", reason: "Cancelled" })
  })

  it.concurrent("reports a refusal", async () => {
    expect(await outcome({ allocation, cpus: 64 }, { command: ["true"] })).toMatchObject({
      _tag: "StartFailed",
      reason: expect.stringContaining("Slurm refused")
    })
  })
})

it.concurrent("reports Slurm's time limit", async () => {
  // Brought forward, since the shortest limit is a minute.
  const command = sh("scontrol update JobId=$SLURM_JOB_ID EndTime=now+2; exec sleep 100")
  expect(await outcome({ time: "1 minute" }, { command })).toMatchObject({ _tag: "JobFailed", reason: "TimeLimit" })
})

it.concurrent("works in a folder whose name has a backslash", async () => {
  const cwd = mkdtempSync(join(cluster.folder, "a\\b %j "))
  expect(await outcome({}, { command: sh("echo fine"), cwd })).toBe("fine\n")
})

it("finishes a GR4J batch on two nodes, though one stops", async () => {
  const cwd = newFolder()
  copyFileSync(modelFile("gr4j.nml"), join(cwd, "gr4j.nml"))
  copyFileSync(sharedFile("cases/leguer/leguer-1991-1992.csv"), join(cwd, "forcing.csv"))
  // The second run on n2 hangs, so that the node is sure to stop under a job.
  const script = `echo $SLURMD_NODENAME >> ../nodes
if [ "$SLURMD_NODENAME" = n2 ] && ! mkdir ../first && mkdir ../second; then echo $$ > ../hung; exec sleep 100; fi
exec "$@"`
  const model = exeWrapper({
    command: sh(script, ...[compileFortran("gr4j", cwd)].flat().map((word) => word.replace(/^\.\//, `${cwd}/`))),
    cwd,
    parameterFile: "gr4j.nml",
    parameterWriter: subParamsNames,
    writerArgs: [parameters],
    outputFile: "discharge.txt",
    outputReader: standardTimeSeriesReader,
    isolate: { link: ["forcing.csv"] },
    retry: 2
  })
  const xs = Array.from({ length: 10 }, (_, i) => [300 + 10 * i, 2.42, 69.63, 1.39])
  const batch = runBatch(model, xs, { concurrency: 4 })
  const expected = await Effect.runPromise(Effect.provide(batch, NodePlatform.layer))
  writeFileSync(join(cwd, "nodes"), "")

  const running = Effect.runPromise(Effect.provide(batch, onSlurm({})))
  await eventually("a run to hang on n2", () => existsSync(join(cwd, "hung")))
  slurm("scontrol", "update", "NodeName=n2", "State=DOWN", "Reason=test")
  const results = await running
  await cluster.stopDaemon("n2")

  expect(results.map((result) => Either.getOrThrow(result))).toEqual(
    expected.map((result) => Either.getOrThrow(result))
  )
  const nodes = readFileSync(join(cwd, "nodes"), "utf8").trim().split("\n")
  expect(new Set(nodes)).toEqual(new Set(["n1", "n2"]))
  expect(nodes.length).toBeGreaterThan(xs.length)
  expect(slurm("squeue", "-h", "--states=NODE_FAIL")).not.toBe("")
  await emptyQueue()
})
