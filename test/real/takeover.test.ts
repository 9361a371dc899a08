// Drivers that cannot see each other's processes, in real time and with the kernel's own namespaces.
import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { readJournal } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import { spawnSync } from "node:child_process"
import { chmodSync, copyFileSync, existsSync, readFileSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { bundled } from "../support/bundle.ts"
import { folderWith, startProgram, textOf, until } from "../support/machine.ts"
import { contentOf, shellScript, startStudy, template } from "../wrap/study.ts"
import { requireProgram } from "./support.ts"

const unshare = (...flags: Array<string>) => {
  const launcher = [requireProgram("unshare", "util-linux"), ...flags]
  const { status, stderr } = spawnSync(launcher[0], [...flags, "true"], { encoding: "utf8" })
  if (status !== 0) throw new Error(`These tests need the right to make namespaces, as root has: ${stderr}`)
  return launcher
}
const inContainer = () => unshare("--pid", "--fork", "--mount-proc", "--kill-child")

/** Notes that it has started, and waits with its output until it is let go. */
const model = shellScript(`trap "" $DEAF USR1
read x < params.txt
: > "$GATE/started"
until [ -e "$GATE/write" ]; do sleep 0.05; [ -d "$GATE" ] || exit 1; done
echo "$x" > out.txt
: > "$GATE/written"
until [ -e "$GATE/end" ]; do sleep 0.05; [ -d "$GATE" ] || exit 1; done`)
const files = { model, "params.txt": template, "out.txt": "99" }

const makeGate = Effect.map(folderWith(), (folder) => {
  chmodSync(folder, 0o777)
  return {
    env: { GATE: folder },
    has: (name: string) => existsSync(join(folder, name)),
    open: (...names: Array<string>) => names.forEach((name) => writeFileSync(join(folder, name), ""))
  }
})

/** A process and its descendants. */
const listFamily = (pid: number): Array<number> => {
  const children = spawnSync("pgrep", ["-P", String(pid)], { encoding: "utf8" }).stdout.match(/\d+/g) ?? []
  return [pid, ...children.map(Number).flatMap(listFamily)]
}

/** Longer than the silence after which a holder is taken for dead. */
const LONG_SILENCE = "36 seconds"

const test = (title: string, body: (cwd: string) => Generator<never, void>) =>
  it.scopedLive(
    title,
    () => Effect.flatMap(folderWith(files), (cwd) => Effect.gen(() => body(cwd))).pipe(Effect.provide(layer))
  )

describe.concurrent("a driver in another pid namespace", () => {
  test("waits for a suspended driver as long as that one's program runs", function*(cwd) {
    const [first, second] = [yield* makeGate, yield* makeGate]
    const suspended = yield* startStudy({ cwd, values: [1], env: first.env })
    yield* until(() => first.has("started"))
    suspended.child.kill("SIGSTOP")
    second.open("write", "end")
    const other = yield* startStudy({ cwd, values: [2], env: second.env, announces: true }, inContainer())
    yield* until(() => other.output.stderr)
    yield* Effect.sleep(LONG_SILENCE)
    expect(second.has("started")).toBe(false)
    first.open("write", "end")
    suspended.child.kill("SIGCONT")
    expect(yield* suspended.ended).toMatchObject({ stdout: "[1]\n", stderr: "" })
    expect(yield* other.ended).toMatchObject({ stdout: "[2]\n", stderr: "ready\n" })
    expect(contentOf(cwd)).toEqual(files)
  })

  for (const stock of [false, true]) {
    test(`goes on once that program has ended, and neither gets the other's result (stock: ${stock})`, function*(cwd) {
      const [first, second] = [yield* makeGate, yield* makeGate]
      const journal = join(yield* folderWith(), "runs.jsonl")
      const suspended = yield* startStudy({ cwd, stock, journal, values: [1], env: first.env })
      yield* until(() => first.has("started") && textOf(cwd, ".out.txt.partialwrap-lock").includes("process"))
      suspended.child.kill("SIGSTOP")
      first.open("write", "end")
      second.open("write")
      const other = yield* startStudy({ cwd, values: [2], env: second.env }, inContainer())
      yield* until(() => second.has("written"))
      suspended.child.kill("SIGCONT")
      yield* until(() => suspended.output.stderr.includes("is repeated"))
      second.open("end")
      expect((yield* other.ended).stdout).toBe("[2]\n")
      expect((yield* suspended.ended).stdout).toBe("[1]\n")
      expect((yield* readJournal(journal)).runs).toMatchObject([{ x: [1], result: { right: 1 } }])
      expect(contentOf(cwd)).toMatchObject(files)
    })
  }

  test("repeats its run when a driver that was frozen with its program and companions wakes", function*(cwd) {
    const [first, second] = [yield* makeGate, yield* makeGate]
    const frozen = yield* startStudy({ cwd, values: [1], env: { ...first.env, DEAF: "TERM" } })
    yield* until(() => first.has("started"))
    const family = listFamily(frozen.child.pid!)
    const signalFamily = (signal: string) => spawnSync("kill", ["-s", signal, ...family.map(String)])
    yield* Effect.addFinalizer(() => Effect.sync(() => signalFamily("CONT")))
    signalFamily("STOP")
    second.open("write")
    const other = yield* startStudy({ cwd, values: [2], env: second.env }, inContainer())
    yield* until(() => second.has("written"))
    first.open("write")
    signalFamily("CONT")
    yield* until(() => frozen.output.stderr.includes("is repeated"))
    expect(textOf(cwd, "out.txt")).toBe("1.00000000000000e+00\n")
    for (const gate of [first, second]) gate.open("end")
    expect((yield* other.ended).stdout).toBe("[2]\n")
    expect((yield* frozen.ended).stdout).toBe("[1]\n")
  })

  test("takes over a killed driver's journal and both its files after one silence", function*(cwd) {
    const [first, second] = [yield* makeGate, yield* makeGate]
    const journal = join(yield* folderWith(), "runs.jsonl")
    const killed = yield* startStudy({ cwd, journal, values: [1], env: first.env }, inContainer())
    yield* until(() => first.has("started"))
    killed.child.kill("SIGKILL")
    yield* killed.ended
    second.open("write", "end")
    const next = yield* startStudy({ cwd, journal, values: [1], env: second.env })
    // A second silence would take until 60 seconds.
    expect((yield* Effect.timeout(next.ended, "58 seconds")).stdout).toBe("[1]\n")
    expect(contentOf(cwd)).toEqual(files)
  })

  test("waits for another user's driver that hidepid hides", function*(cwd) {
    const [first, second] = [yield* makeGate, yield* makeGate]
    // The other user may not be able to reach Node and the project where they are.
    const tools = yield* folderWith()
    for (const folder of [cwd, tools]) chmodSync(folder, 0o777)
    copyFileSync(process.execPath, join(tools, "node"))
    writeFileSync(
      join(tools, "driver.mjs"),
      readFileSync(bundled(new URL("../wrap/study.script.ts", import.meta.url)))
    )

    const holder = yield* startStudy({ cwd, values: [1], env: first.env })
    yield* until(() => first.has("started"))
    second.open("write", "end")
    const asNobody = `mount -t proc -o hidepid=2 proc /proc && cd "$1" && shift &&
      exec ${requireProgram("setpriv", "util-linux")} --reuid 65534 --regid 65534 --clear-groups ./node driver.mjs "$1"`
    const [program, ...flags] = unshare("--mount")
    const settings = JSON.stringify({ cwd, values: [2], env: second.env, announces: true })
    const other = yield* startProgram(program, ...flags, "sh", "-c", asNobody, "sh", tools, settings)
    yield* until(() => other.output.stderr)
    yield* Effect.sleep(LONG_SILENCE)
    expect(second.has("started")).toBe(false)
    first.open("write", "end")
    expect(yield* holder.ended).toMatchObject({ stdout: "[1]\n", stderr: "" })
    expect(yield* other.ended).toMatchObject({ stdout: "[2]\n", stderr: "ready\n" })
    expect(contentOf(cwd)).toEqual(files)
  })
})
