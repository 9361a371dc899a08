import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { layer } from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { existsSync, readdirSync, writeFileSync } from "node:fs"
import { setPriority } from "node:os"
import { join } from "node:path"
import { parseStat } from "../../src/core/processStat.ts"
import { shellQuote } from "../../src/text/shell.ts"
import { describeDriver, expectRestored, folderFor, hearsSignals } from "../support/driverContract.ts"
import { awaitIds, driverCommand, findMarked, startDriver } from "../support/drivers.ts"
import { isAlive, startProgram, textOf, until } from "../support/machine.ts"

const provided = Effect.provide(layer)
const listeners = (["/node", "runMain", "sync"] as const).filter(hearsSignals)

for (const way of ["no koffi", "stock", "runMain", "promise", "sync", "Deno", "Deno sync"] as const) describeDriver(way)

const RANK = `#include <mpi.h>
#include <signal.h>
#include <stdio.h>
#include <unistd.h>
int main(int argc, char **argv) {
  MPI_Init(&argc, &argv);
  signal(SIGTERM, SIG_IGN);
  FILE *ids = fopen("ids", "a");
  fprintf(ids, "%d\\n", getpid());
  fclose(ids);
  for (;;) sleep(1);
}`

describe("the ranks of mpirun", () => {
  it.scopedLive.each([["/node", "SIGINT"], ["stock", "SIGINT"], ["Deno", "SIGINT"], ["/node", "SIGKILL"]] as const)(
    "end with a driver on %s that gets %s",
    ([way, signal]) =>
      Effect.gen(function*() {
        const cwd = yield* folderFor("exec mpirun --allow-run-as-root --oversubscribe -n 2 ./rank")
        execFileSync("mpicc", ["-x", "c", "-", "-o", join(cwd, "rank")], { input: RANK })
        const { child, ended } = yield* startDriver(way, cwd, { killAfter: 500 })
        const ranks = yield* awaitIds(cwd, 2)
        child.kill(signal)
        yield* ended
        if (signal === "SIGKILL") yield* Effect.timeout(until(() => !ranks.some(isAlive)), "10 seconds")
        expect(ranks.filter(isAlive)).toEqual([])
      }).pipe(provided)
  )
})

/** Types `npm start` into bash on a terminal. Then takes a line: "close" closes the terminal, any other is Ctrl-C. */
const TERMINAL = `
import os, pty, sys
pid, terminal = pty.fork()
if pid == 0:
    os.chdir(sys.argv[1])
    os.execvp("bash", ["bash", "--norc", "-i"])
os.write(terminal, b"npm start --script-shell=bash\\n")
if sys.stdin.readline() == "close\\n":
    os.close(terminal)
else:
    os.write(terminal, b"\\x03")
sys.stdin.read()
`

describe.each(listeners)("npm start under bash, on %s", (way) => {
  it.scopedLive.each(["Ctrl-C", "close"])("restores the files after %s", (action) =>
    Effect.gen(function*() {
      const cwd = yield* folderFor(`trap '' TERM; echo $$ $PPID > ids; exec sleep 60`)
      const command = yield* driverCommand(way, cwd, { killAfter: 300 })
      writeFileSync(
        join(cwd, "package.json"),
        JSON.stringify({ scripts: { start: command.map(shellQuote).join(" ") } })
      )
      const { child } = yield* startProgram("python3", "-c", TERMINAL, cwd)
      const [model, driver] = yield* awaitIds(cwd, 2)
      // Two signals that arrive together count as one, so npm is made to pass its own on late.
      setPriority(Number(parseStat(textOf(`/proc/${driver}/stat`)).parent), 19)
      child.stdin.write(`${action}\n`)
      yield* until(() => !isAlive(driver))
      expectRestored(cwd)
      expect(isAlive(model)).toBe(false)
    }).pipe(provided))
})

it.scopedLive("runMain's own finalizers run after an echo of Ctrl-C", () =>
  Effect.gen(function*() {
    const cwd = yield* folderFor(`trap 'touch warned' TERM; echo $$ > ids; while :; do sleep 0.01; done`)
    const { child, ended } = yield* startDriver("runMain", cwd, { killAfter: 300 })
    yield* awaitIds(cwd)
    child.kill("SIGINT")
    yield* until(() => existsSync(join(cwd, "warned")))
    child.kill("SIGINT")
    expect(yield* ended).toMatchObject({ stdout: "finalized\n", signal: null })
    expectRestored(cwd)
  }).pipe(provided))

it.scopedLive.each(listeners)(
  "a driver on %s whose clean-up hangs can be ended",
  (way) =>
    Effect.gen(function*() {
      const cwd = yield* folderFor("cp params.txt out.txt")
      const { child, ended, output } = yield* startDriver(way, cwd, { hangs: true })
      yield* until(() => existsSync(join(cwd, "hung")))
      child.kill("SIGINT")
      yield* Effect.sleep(1000)
      child.kill("SIGINT")
      yield* until(() => output.stderr.includes("One more Ctrl-C"))
      child.kill("SIGINT")
      expect((yield* ended).signal).toBe("SIGINT")
    }).pipe(provided)
)

it.scopedLive("the watchdog ends as soon as the runs have", () =>
  Effect.gen(function*() {
    const cwd = yield* folderFor("echo $$ > ids; exec sleep 60")
    const mark = `DRIVER=${cwd}`
    const { child } = yield* startProgram("env", mark, ...yield* driverCommand("/node", cwd))
    yield* awaitIds(cwd)
    const [watchdog] = findMarked(mark).filter((pid) => textOf(`/proc/${pid}/cmdline`).includes("partialwrap-watchdog"))
    expect(isAlive(watchdog)).toBe(true)
    child.kill("SIGKILL")
    yield* Effect.timeout(until(() => !isAlive(watchdog)), 1800)
  }).pipe(provided))

describe.each(["/node", "no koffi", "promise", "sync"] as const)("worker threads on %s", (way) => {
  it.scopedLive("end in any way, and leave no model, descriptor or helper behind", () =>
    Effect.gen(function*() {
      const cwd = yield* folderFor(
        "cp params.txt out.txt; cd ../..; echo $$ >> ids; touch started; exec sleep $(cat seconds)"
      )
      // A blocked worker gets no messages.
      const ends = ["return", "terminate when idle", "terminate", ...way === "sync" ? [] : ["exit", "throw"]]
      const workers = [...ends, ...ends, ...ends]
      const mark = `DRIVER=${cwd}`
      const settings = { workers, isolate: { root: "runs" } }
      const { child, output } = yield* startProgram("env", mark, ...yield* driverCommand(way, cwd, settings))
      yield* until(() => output.stdout.includes("descriptors") || child.signalCode !== null || child.exitCode !== null)
      expect([child.signalCode, child.exitCode, output.stderr]).toEqual([null, null, ""])
      const models = yield* awaitIds(cwd, workers.length)
      const { descriptors } = JSON.parse(/{"descriptors.*/.exec(output.stdout)![0])
      expect(descriptors.at(-1)).toBeLessThanOrEqual(descriptors[0])
      yield* Effect.timeout(until(() => findMarked(mark).length === 1), "15 seconds")
      // Nobody collects the model of a worker that was cut short. Nothing else may stay as a zombie.
      const children = readdirSync(`/proc/${child.pid}/task`).flatMap((task) =>
        textOf(`/proc/${child.pid}/task/${task}/children`).match(/\d+/g) ?? []
      )
      expect(children.filter((pid) => !models.includes(Number(pid)))).toEqual([])
    }).pipe(provided))
})
