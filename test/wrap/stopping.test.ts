import { describe, expect, it } from "@effect/vitest"
import { Effect, Fiber, Schedule, TestClock, TestServices } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer, Memory, type Program } from "effect-partialwrap/memory"
import { spawnSync } from "node:child_process"
import { readdirSync } from "node:fs"
import { fileURLToPath } from "node:url"
import { bundled } from "../support/bundle.ts"
import { folderWith, isAlive, realLayers, textOf, until } from "../support/machine.ts"
import { standard, sum } from "./standard.ts"

const settle = TestServices.provideLive(Effect.sleep("30 millis"))
const advance = (seconds: number) => Effect.all([settle, TestClock.adjust(seconds * 1000), settle])
const machine = (model: Program) => Effect.provide(layer({ programs: { model } }))

describe("stopping in memory", () => {
  it.effect.each([[undefined, 2], ["30 seconds", 30]] as const)(
    "with killAfter %s, sends SIGKILL %i s after the timeout",
    ([killAfter, seconds]) =>
      Effect.gen(function*() {
        const fiber = yield* Effect.fork(Effect.flip(exeWrapper({ ...standard, timeout: "1 minute", killAfter })([1])))
        yield* advance(60)
        yield* advance(seconds - 1)
        expect(fiber.unsafePoll()).toBeNull()
        yield* advance(1)
        expect(yield* Fiber.join(fiber)).toMatchObject({ _tag: "RunTimedOut", x: [1], stderr: "stuck" })
        expect(yield* Memory.files).toEqual({})
      }).pipe(machine(({ ignoreSignal, stderr }) => (ignoreSignal("SIGTERM"), stderr("stuck"), Effect.never)))
  )

  it.effect.each([2, Schedule.recurs(2)])("retry and onError see a timeout (%#)", (retry) =>
    Effect.gen(function*() {
      const model = exeWrapper({ ...standard, timeout: "1 minute", retry, onError: (error) => error._tag })
      const fiber = yield* Effect.fork(model([1]))
      for (let tries = 0; tries < 3; tries++) yield* advance(60)
      expect(yield* Fiber.join(fiber)).toBe("RunTimedOut")
      expect(yield* Memory.calls).toHaveLength(3)
    }).pipe(machine(() => Effect.never)))

  it.effect("an interruption is not retried, and leaves nothing", () =>
    Effect.gen(function*() {
      const fiber = yield* Effect.fork(exeWrapper({ ...standard, retry: 2, onError: () => 0 })([1]))
      yield* settle
      expect((yield* Fiber.interrupt(fiber))._tag).toBe("Failure")
      expect(yield* Memory.calls).toHaveLength(1)
      expect(yield* Memory.files).toEqual({})
    }).pipe(machine(() => Effect.never)))

  it.scoped.each([false, true])("onError does not hide a full disk (isolate: %s)", (isolate) =>
    Effect.gen(function*() {
      yield* Memory.injectFault({ operation: "write", code: "ENOSPC" })
      const error = yield* Effect.flip(exeWrapper({ ...standard, isolate, onError: () => 0 })([1]))
      expect(error).toMatchObject({ _tag: "FileError", reason: "DiskFull" })
      expect(yield* Memory.files).toEqual({})
    }).pipe(machine(sum)))
})

const script = (body: string) => folderWith({ model: `#!/bin/sh\n${body}\n` })
const idIn = (cwd: string) => Effect.map(until(() => Number(textOf(cwd, "id"))), Number)
const stubborn = 'trap "" TERM; echo $$ > id; exec sleep 60'

describe.each(realLayers)("stopping on %s", (name, platform) => {
  const provided = Effect.provide(platform)
  const bodies = [
    ["a model", "echo $$ > id; exec sleep 60"],
    ["a model that ignores SIGTERM", stubborn],
    ["a grandchild that ignores SIGTERM", `sh -c '${stubborn}' & wait`]
  ]

  it.scopedLive.each(bodies)("a timeout ends %s", ([, body]) =>
    Effect.gen(function*() {
      const cwd = yield* script(body)
      const error = yield* Effect.flip(exeWrapper({ ...standard, cwd, timeout: 1000, killAfter: 100 })([1]))
      expect(error._tag).toBe("RunTimedOut")
      const id = yield* idIn(cwd)
      yield* Effect.timeout(until(() => !isAlive(id)), "10 seconds")
      expect(readdirSync(cwd).sort()).toEqual(["id", "model"])
    }).pipe(provided))

  it.scopedLive.each(bodies)("an interruption ends %s", ([, body]) =>
    Effect.gen(function*() {
      const cwd = yield* script(body)
      const fiber = yield* Effect.fork(exeWrapper({ ...standard, cwd, killAfter: 100 })([1]))
      const id = yield* idIn(cwd)
      expect(isAlive(id)).toBe(true)
      yield* Fiber.interrupt(fiber)
      yield* Effect.timeout(until(() => !isAlive(id)), "10 seconds")
      expect(readdirSync(cwd).sort()).toEqual(["id", "model"])
    }).pipe(provided))

  it.scopedLive("a grandchild gets SIGTERM, and time to act on it", () =>
    Effect.gen(function*() {
      const child = 'trap "sleep 0.3; echo saved > state; exit" TERM; echo $$ > id; while :; do sleep 0.05; done'
      const cwd = yield* script(`sh -c '${child}' & wait`)
      const fiber = yield* Effect.fork(exeWrapper({ ...standard, cwd, killAfter: "10 seconds" })([1]))
      yield* idIn(cwd)
      yield* Fiber.interrupt(fiber)
      expect(textOf(cwd, "state")).toBe("saved\n")
    }).pipe(provided), 30_000)

  it.scopedLive("a retry after a timeout gives the result", () =>
    Effect.gen(function*() {
      const cwd = yield* script("[ -e tried ] || { : > tried; echo 1 > out.txt; exec sleep 60; }; echo 2 > out.txt")
      expect(yield* exeWrapper({ ...standard, cwd, timeout: 1000, retry: 3 })([1])).toBe(2)
    }).pipe(provided))

  it.scopedLive("a background child neither hangs a finished run nor outlives it", () =>
    Effect.gen(function*() {
      const cwd = yield* script("sleep 60 & echo $! > id; echo 5 > out.txt")
      expect(yield* exeWrapper({ ...standard, cwd })([1])).toBe(5)
      const id = yield* idIn(cwd)
      yield* Effect.timeout(until(() => !isAlive(id)), "10 seconds")
    }).pipe(provided))

  it.scopedLive("a daemon in a session of its own does not hang a finished run", () =>
    Effect.gen(function*() {
      // Node's `detached` is setsid, which not every system has as a program.
      const cwd = yield* folderWith({
        "model.cjs": `const { writeFileSync } = require("fs")
          const daemon = require("child_process").spawn("sleep", ["60"], { detached: true, stdio: "inherit" })
          daemon.unref()
          writeFileSync("id", String(daemon.pid))
          writeFileSync("out.txt", "5")`
      })
      yield* Effect.addFinalizer(() => Effect.ignore(Effect.try(() => process.kill(Number(textOf(cwd, "id")) || NaN))))
      expect(yield* exeWrapper({ ...standard, cwd, command: [process.execPath, "model.cjs"] })([1])).toBe(5)
      expect(isAlive(yield* idIn(cwd))).toBe(true)
    }).pipe(provided))

  it.scopedLive.each([["write", "FileError"], ["start", "StartFailed"]])(
    "too many open files at the %s is a clear error",
    ([stage, tag]) =>
      Effect.gen(function*() {
        const cwd = yield* script("echo 1 > out.txt.$1")
        const file = fileURLToPath(new URL("stopping.script.ts", import.meta.url))
        const node = [process.execPath, bundled(file), name, cwd, stage]
        const { stderr, stdout } = spawnSync("sh", ["-c", 'ulimit -n 1024; exec "$@"', "sh", ...node], {
          encoding: "utf8",
          timeout: 60_000
        })
        expect(stdout + stderr).toMatch(new RegExp(`^${tag}: .*too many open files.*ulimit -n`))
        expect(readdirSync(cwd)).toEqual(["model"])
      }).pipe(provided),
    70_000
  )
})
