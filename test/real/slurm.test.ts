import { Command } from "@effect/platform"
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "@effect/vitest"
import { Effect, Either } from "effect"
import { exeWrapper, runBatch, standardTimeSeriesReader, subParamsNames } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { copyFileSync, existsSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { setTimeout } from "node:timers/promises"
import { parameters } from "../../examples/gr4j/model.ts"
import { modelFile } from "../../examples/programs.ts"
import { compileFortran } from "./fortran.ts"
import { eventually, makeCluster, slurm } from "./slurmCluster.ts"
import { emptyQueue, newFolder, onSlurm, outcome, sh } from "./slurmRuns.ts"
import { requireProgram, sharedFile } from "./support.ts"

const cluster = makeCluster()
beforeAll(cluster.start)
afterAll(cluster.stop)

const MPI_SUM = `#include <mpi.h>
#include <stdio.h>
int main(int argc, char **argv) {
  int rank, term, sum;
  MPI_Init(&argc, &argv);
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  term = rank + 1;
  MPI_Allreduce(&term, &sum, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  printf("%d ", sum);
  return MPI_Finalize();
}`
const mpiSum = join(cluster.folder, "sum")
const overLoopback = { OMPI_MCA_pml: "ob1", OMPI_MCA_btl: "self,tcp", OMPI_MCA_btl_tcp_if_include: "lo" }
beforeAll(() => {
  execFileSync(requireProgram("mpicc", "libopenmpi-dev"), ["-x", "c", "-", "-o", mpiSum], { input: MPI_SUM })
})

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

  it.each([
    [{ tasks: 3, mpi: "pmix" }, "6 6 6 "],
    [{ tasks: 2, flags: ["--mpi=pmix"] }, "3 3 "],
    [{ mpi: "pmix" }, "1 "]
  ])("lets the ranks of an Open MPI program communicate, with %j", async (options, sums) => {
    expect(await outcome({ allocation, ...options }, { command: [mpiSum], env: overLoopback })).toBe(sums)
  })

  it("reports an MPI plugin that is not there", async () => {
    expect(await outcome({ allocation, mpi: "nonesuch" }, { command: ["true"] })).toMatchObject({
      _tag: "StartFailed",
      reason: expect.stringMatching(/^Slurm refused.*nonesuch/s)
    })
  })

  it("is not misled by inherited variables", async () => {
    const inherited = {
      SBATCH_ARRAY_INX: "0-2",
      SBATCH_WAIT: "1",
      SBATCH_INPUT: "missing",
      SLURM_MEM_PER_CPU: "90000",
      SLURM_NTASKS_PER_NODE: "7",
      SLURM_JOB_NUM_NODES: "5",
      SLURM_HOSTFILE: "missing",
      SLURM_STDERRMODE: "missing/file",
      SLURM_WAIT: "1",
      SLURM_STEP_ID: "3",
      SLURM_CPU_BIND: "nonsense",
      SBATCH_PARTITION: "short",
      SLURM_MINE: "kept"
    }
    for (const [name, value] of Object.entries(inherited)) vi.stubEnv(name, value)
    onTestFinished(() => void vi.unstubAllEnvs())
    const command = sh("sleep $((3 * SLURM_PROCID)); echo $SLURM_JOB_PARTITION $SLURM_MINE $SLURM_ARRAY_TASK_ID")
    expect(await outcome({ allocation, tasks: 2, memory: "50M" }, { command }))
      .toBe(`${allocation ? "main" : "short"} kept\n`.repeat(2))
    expect(await outcome({ allocation }, { command: ["sleep", "30"], timeout: "1 second" }))
      .toMatchObject({ _tag: "RunTimedOut" })
  })

  it("names the run's folder in PWD", async () => {
    const cwd = newFolder()
    const printed = await outcome({ allocation }, { cwd, command: ["printenv", "PWD"], env: { PWD: "/" } })
    expect(String(printed).replace(/[^/]*$/, "")).toBe(`${cwd}/`)
  })

  it("does not call a run late that ended while this process was blocked", async () => {
    const signs = newFolder()
    const command = sh(`touch "$1/up"; sleep 1.5; echo fine`, signs)
    const result = outcome({ allocation }, { command, timeout: "4 seconds" })
    await eventually("the program", () => existsSync(join(signs, "up")))
    await setTimeout(700)
    execFileSync("sleep", ["6"])
    expect(await result).toBe("fine\n")
  })

  it("knows that a job has ended while this process was blocked", () =>
    Effect.gen(function*() {
      const cwd = newFolder()
      const job = yield* Command.make("sh", "-c", "until [ -e go ]; do sleep 0.1; done").pipe(
        Command.workingDirectory(cwd),
        Command.start
      )
      expect(yield* job.isRunning).toBe(true)
      execFileSync("sh", ["-c", "touch go; until [ -s */end.0 ]; do sleep 0.1; done"], { cwd })
      expect(yield* job.isRunning).toBe(false)
      expect(yield* job.exitCode).toBe(0)
    }).pipe(Effect.scoped, Effect.provide(onSlurm({ allocation })), Effect.runPromise))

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
    expect(await outcome({ allocation, flags: ["--gres=nonesuch:1"] }, { command: ["true"] })).toMatchObject({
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
