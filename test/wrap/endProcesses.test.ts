import { CommandExecutor, FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import { spawn } from "node:child_process"
import { parseStat } from "../../src/core/processStat.ts"
import { endProcesses } from "../../src/wrap/process/endProcesses.ts"
import { type ProcessTrace, RUN_VARIABLE } from "../../src/wrap/process/tracking.ts"
import { isAlive, realLayers, textOf, until } from "../support/machine.ts"

const statOf = (pid: number) => parseStat(textOf(`/proc/${pid}/stat`))
const newId = () => `test-${Math.random().toString(36).slice(2)}`

/** Starts a shell line in a session of its own. The line prints the id of the process to watch. */
const leave = (line: string, id = newId()) =>
  Effect.gen(function*() {
    const child = spawn("sh", ["-c", line], { detached: true, env: { ...process.env, [RUN_VARIABLE]: id } })
    const trace = { process: child.pid!, started: statOf(child.pid!).started }
    const pid = yield* Effect.async<number>((resume) =>
      void child.stdout.once("data", (text) => resume(Effect.succeed(Number(text))))
    )
    yield* Effect.addFinalizer(() => Effect.sync(() => isAlive(pid) && process.kill(pid, "SIGKILL")))
    return { child, id, pid, trace }
  })

const end = (id: string, ...traces: Array<ProcessTrace>) =>
  Effect.flatMap(
    Effect.all([FileSystem.FileSystem, CommandExecutor.CommandExecutor]),
    ([fs, executor]) => endProcesses(fs, executor, { id, traces })
  )

const sleeper = `sh -c 'echo $$; exec sleep 60'`

describe.runIf(process.platform === "linux").each(realLayers)("ending a dead driver's run on %s", (_, layer) => {
  const provided = Effect.provide(layer)

  it.scopedLive.each([
    ["a program that ignores SIGTERM", `trap '' TERM; exec ${sleeper}`],
    ["an orphan in a session of its own", `setsid ${sleeper} &`],
    ["a child without the tag in a session of its own", `env -i setsid ${sleeper} & wait`]
  ])("finds by the tag alone %s", ([, line]) =>
    Effect.gen(function*() {
      const { id, pid } = yield* leave(line)
      const other = yield* leave(`exec ${sleeper}`, `${id}-2`)
      yield* end(id)
      expect([pid, other.pid].map(isAlive)).toEqual([false, true])
    }).pipe(provided))

  it.scopedLive("finds a stopped program by its trace alone, and lets it act on SIGTERM", () =>
    Effect.gen(function*() {
      const { child, pid, trace } = yield* leave(`trap 'exit 7' TERM; echo $$; kill -STOP $$; sleep 60`)
      yield* until(() => statOf(pid).state === "T")
      yield* end(newId(), trace)
      expect(yield* until(() => child.exitCode ?? child.signalCode)).toBe(7)
    }).pipe(provided))

  it.scopedLive("finds by its trace alone a session whose leader has gone", () =>
    Effect.gen(function*() {
      const { child, pid, trace } = yield* leave(`timeout 60 ${sleeper} &`)
      yield* until(() => child.exitCode === 0)
      yield* end(newId(), trace)
      expect(isAlive(pid)).toBe(false)
    }).pipe(provided))

  it.scopedLive("spares a stranger that has the traced id", () =>
    Effect.gen(function*() {
      const { pid, trace } = yield* leave(`exec ${sleeper}`)
      yield* end(newId(), { process: pid, started: String(Number(trace.started) - 1) })
      yield* end(newId(), { process: pid, started: undefined })
      expect(isAlive(pid)).toBe(true)
    }).pipe(provided))

  it.scopedLive("does not signal a much later session of the traced id whose leader has gone", () =>
    Effect.gen(function*() {
      const { child, pid, trace } = yield* leave(`${sleeper} &`)
      yield* until(() => child.exitCode === 0)
      yield* Effect.ignore(Effect.timeout(end(newId(), { ...trace, started: "1" }), 200))
      expect(isAlive(pid)).toBe(true)
    }).pipe(provided))

  it.scopedLive("waits for a process that it cannot signal", () =>
    Effect.gen(function*() {
      const { child, id } = yield* leave(`exec ${sleeper}`)
      const powerless = CommandExecutor.makeExecutor(() => Effect.die("no processes here"))
      const fiber = yield* Effect.fork(endProcesses({ ...yield* FileSystem.FileSystem }, powerless, { id, traces: [] }))
      yield* Effect.sleep(200)
      expect(fiber.unsafePoll()).toBeNull()
      child.kill()
      yield* Fiber.join(fiber)
    }).pipe(provided))
})
