import { Command, FileSystem } from "@effect/platform"
import { expect } from "@effect/vitest"
import { Effect, Schedule, Stream } from "effect"
import { exeWrapper, functionWrapper, InvalidInput, RunFailed, RunTimedOut, StartFailed } from "effect-partialwrap"
import * as NodePlatform from "effect-partialwrap/node"
import { readdirSync, writeFileSync } from "node:fs"
import { withRealTimers } from "../../../src/core/hooks/wallClock.ts"
import { describeOn } from "../../support/describeOn.ts"
import { folderWith, isAlive, startScript, textOf, until } from "../../support/machine.ts"
import { shellModel } from "./fixtures/shellModel.ts"

const { toSyncFunction } = NodePlatform
const parent = new URL("fixtures/syncParent.ts", import.meta.url)

describeOn(NodePlatform.layer, "toSyncFunction", (test) => {
  test("returns each result and restores the template", () =>
    Effect.map(folderWith({ in: "template" }), (cwd) => {
      expect([[1, 2], [3]].map(toSyncFunction(shellModel(cwd, "cat - in > out")))).toEqual([[1, 2], [3]])
      expect([readdirSync(cwd), textOf(cwd, "in")]).toEqual([["in"], "template"])
    }))

  test("throws the tagged error", () =>
    Effect.map(folderWith(), (cwd) => {
      const call = (script: string, options = {}) => () => toSyncFunction(shellModel(cwd, script, options))([1])
      expect(call("exit 3")).toThrow(RunFailed)
      expect(call("echo why >&2; exit 3")).toThrow(/code 3[^]*stderr:\s+why/)
      expect(call("kill -s SEGV $$")).toThrow("killed by SIGSEGV")
      expect(call("", { command: "./absent" })).toThrow(StartFailed)
    }))

  test("ends a group that ignores SIGTERM at its timeout", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith()
      const script = "trap '' TERM; sleep 100 & echo $! > child; wait"
      expect(() => toSyncFunction(shellModel(cwd, script, { timeout: 1000, killAfter: 50 }))([1])).toThrow(RunTimedOut)
      expect(readdirSync(cwd)).toEqual(["child"])
      yield* until(() => !isAlive(textOf(cwd, "child")))
    }))

  test("retries on a schedule", () =>
    Effect.map(folderWith(), (cwd) => {
      const script = "echo >> tries; [ $(wc -l < tries) -eq 3 ] && wc -l < tries > out"
      expect(toSyncFunction(shellModel(cwd, script, { retry: Schedule.spaced(20) }))([1])).toEqual([3])
    }))

  test("runs isolated", () =>
    Effect.map(folderWith({ extra: "9", "runs/.keep": "" }), (cwd) => {
      const isolate = { copy: ["extra"], root: "runs" }
      const f = toSyncFunction(shellModel(cwd, "cat in extra > out; rm extra", { isolate }))
      expect([f([1]), f([2]), readdirSync(`${cwd}/runs`)]).toEqual([[1, 9], [2, 9], [".keep"]])
    }))

  test("saves all of a long output", () =>
    Effect.map(folderWith(), (cwd) => {
      const result = toSyncFunction(shellModel(cwd, "seq 200000", { stdoutFile: "out" }))([1])
      expect([result.length, result.every((value, at) => value === at + 1)]).toEqual([200000, true])
    }))

  test("gives a model pipelines, input and file streams", () =>
    Effect.map(folderWith(), (cwd) => {
      const f = toSyncFunction(() =>
        Effect.gen(function*() {
          const fs = yield* FileSystem.FileSystem
          const pipeline = Command.pipeTo(Command.feed(Command.make("cat"), "abc"), Command.make("tr", "a-z", "A-Z"))
          yield* Stream.run(Command.stream(pipeline), fs.sink(`${cwd}/text`))
          return yield* Stream.mkString(Stream.decodeText(fs.stream(`${cwd}/text`, { chunkSize: 2 })))
        })
      )
      expect(f([])).toBe("ABC")
    }))

  test("keeps repeated tasks going while it blocks", () =>
    Effect.map(folderWith(), (cwd) => {
      const model = shellModel(cwd, "until [ -e beat ]; do sleep 0.01; done; cp in out", { timeout: "10 seconds" })
      const beating = Effect.acquireRelease(
        withRealTimers((timers) => Effect.succeed(timers.every(20, () => writeFileSync(`${cwd}/beat`, "")))),
        Effect.sync
      )
      expect(toSyncFunction((x) => Effect.scoped(Effect.zipRight(beating, model(x))))([4])).toEqual([4])
    }))

  test("can be called from within another", () =>
    Effect.map(folderWith(), (cwd) => {
      expect(toSyncFunction(functionWrapper(toSyncFunction(shellModel(cwd, "cp in out"))))([5])).toEqual([5])
    }))

  test("refuses Promises, and loses no template to a late write", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith({ in: "template" })
      const options = { cwd, command: ["cp", "in", "out"], parameterFile: "in", outputFile: "out" }
      const write = (file: string) => writeFileSync(file, "1")
      const lateReader = exeWrapper({ ...options, parameterWriter: write, outputReader: async () => 1 })
      expect(() => toSyncFunction(lateReader)([1])).toThrow(InvalidInput)
      expect(readdirSync(cwd)).toEqual(["in"])

      const parameterWriter = (file: string) => Promise.resolve(file).then(write)
      const lateWriter = exeWrapper({ ...options, parameterWriter, outputReader: () => 1 })
      expect(() => toSyncFunction(lateWriter)([1])).toThrow("cannot wait for a Promise")
      yield* until(() => readdirSync(cwd).length === 1)
      expect(textOf(cwd, "in")).toBe("template")
    }))

  test("lets the process end", () =>
    Effect.gen(function*() {
      const { ended } = yield* startScript(parent, yield* folderWith(), "cp in out")
      expect(yield* ended).toMatchObject({ code: 0, stdout: "7\n" })
    }), 60_000)

  test.each(["SIGINT", "SIGKILL"] as const)(
    "takes the model along when the parent gets %s",
    (signal) =>
      Effect.gen(function*() {
        const cwd = yield* folderWith()
        const { child } = yield* startScript(parent, cwd, "sleep 0.2; echo $$ > pid; exec sleep 100")
        yield* until(() => textOf(cwd, "pid").endsWith("\n"))
        expect(isAlive(textOf(cwd, "pid"))).toBe(true)
        child.kill(signal)
        yield* until(() => !isAlive(textOf(cwd, "pid")))
      }),
    60_000
  )
})
