import { Command, FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Fiber, Option, type Scope, Stream, TestClock } from "effect"
import type { YieldWrap } from "effect/Utils"
import { privateIdentity } from "../../../src/core/hooks/privateFileSystem.ts"
import { layer, Memory, type MemoryOptions } from "../../../src/memory.ts"
import { bytes, failure, inSandbox, type Services } from "../contract/platforms.ts"

type Provided = Services | Memory | Scope.Scope

const test = (
  name: string,
  options: MemoryOptions,
  body: (fs: FileSystem.FileSystem) => Generator<YieldWrap<Effect.Effect<unknown, unknown, Provided>>, void, never>
) =>
  it.scoped(
    name,
    () => Effect.flatMap(FileSystem.FileSystem, (fs) => Effect.gen(() => body(fs))).pipe(Effect.provide(layer(options)))
  )

const shell = (line: string) => Command.runInShell(Command.make(line), true)

describe("files", () => {
  test("start as given", { files: { "a/b.txt": "1", "/data/c": bytes("2"), "empty/": "" } }, function*(fs) {
    expect(yield* Memory.files).toEqual({ "a/b.txt": "1", "/data/c": "2" })
    expect(yield* fs.readDirectory(".")).toEqual(["a", "empty"])
  })

  it.effect("are private to each build of the layer", () =>
    Effect.gen(function*() {
      const memory = layer()
      const build = inSandbox(memory, ({ fs }) => Effect.as(fs.writeFileString("f", "", { flag: "wx" }), fs))
      const [first, second] = [privateIdentity.of(yield* build), privateIdentity.of(yield* build)]
      expect(first).toBeDefined()
      expect(first).not.toBe(second)
    }))

  test("take their times from the Clock", { files: { f: "" } }, function*(fs) {
    yield* TestClock.adjust(5000)
    yield* fs.writeFileString("f", "x")
    expect(yield* fs.stat("f")).toMatchObject({
      birthtime: Option.some(new Date(0)),
      mtime: Option.some(new Date(5000))
    })
  })

  test("obey the owner's permissions", { files: { "d/f": "kept" } }, function*(fs) {
    yield* fs.chmod("d/f", 0o444)
    yield* fs.chmod("d", 0o555)
    for (const denied of [fs.writeFileString("d/f", ""), fs.remove("d/f"), fs.access("d/f", { writable: true })]) {
      expect(yield* failure(denied)).toBe("PermissionDenied EACCES")
    }
    expect(yield* Memory.files).toEqual({ "d/f": "kept" })
  })

  test("refuse a closed handle and a size past the limit", { files: { f: "x" } }, function*(fs) {
    const file = yield* Effect.scoped(fs.open("f"))
    expect(yield* failure(file.readAlloc(1))).toBe("Unknown EBADF")
    expect(yield* failure(fs.truncate("f", 2 ** 31))).toBe("Unknown EFBIG")
  })

  test("report changes below a folder", { files: { "d/sub/": "" } }, function*(fs) {
    const watching = yield* Effect.fork(Stream.runCollect(Stream.take(fs.watch("d", { recursive: true }), 3)))
    yield* TestClock.adjust(1)
    for (const path of ["d2", "d/sub/f"]) yield* fs.writeFileString(path, "x")
    yield* fs.remove("d/sub/f")
    const events = [...yield* Fiber.join(watching)].map(({ _tag, path }) => `${_tag} ${path}`)
    expect(events).toEqual(["Create sub/f", "Update sub/f", "Remove sub/f"])
  })
})

describe("faults", () => {
  test(
    "strike the nth write to a path",
    { faults: [{ operation: "write", path: "log", nth: 2, code: "ENOSPC" }] },
    function*(fs) {
      const results = yield* Effect.forEach(
        ["log", "catalog", "log", "log"],
        (path, index) => failure(fs.writeFileString(path, `${index}`, { flag: "a" }))
      )
      expect(results).toEqual(["succeeded", "succeeded", "Unknown ENOSPC", "succeeded"])
      expect(yield* Memory.files).toEqual({ log: "03", catalog: "1" })
    }
  )

  test(
    "end with their scope, and reach programs",
    { programs: { model: ({ write }) => write("out.7", "1") } },
    function*() {
      const run = Command.exitCode(Command.make("model"))
      expect(yield* Effect.scoped(Effect.zipRight(Memory.injectFault({ operation: "create", path: /out\.\d+$/ }), run)))
        .toBe(1)
      expect(yield* Memory.files).toEqual({})
      expect(yield* run).toBe(0)
    }
  )
})

describe("programs", () => {
  test("are found by the end of their path, and recorded", {
    files: { "run/": "" },
    programs: { "./model": () => 1, "v2/model": async () => 2, "make all; report *": () => 3 }
  }, function*() {
    const codes = yield* Effect.forEach(
      ["model", "/tmp/x/model", "/opt/v2/model"],
      (name) => Command.exitCode(Command.make(name))
    )
    expect(codes).toEqual([1, 1, 2])
    expect(yield* Command.exitCode(shell("make all; report *"))).toBe(3)
    for (const name of ["supermodel", "toString"]) {
      expect(yield* failure(Command.start(Command.make(name)))).toBe("NotFound ENOENT")
    }
    yield* Command.exitCode(shell("cd run && N=1 ../model 7"))
    expect((yield* Memory.calls).slice(4)).toEqual([{
      command: "../model",
      args: ["7"],
      cwd: "/project/run",
      env: { N: "1" }
    }])
  })

  test("wait on the TestClock", {
    programs: { model: ({ write }) => Effect.delay(Effect.sync(() => write("out", "1")), "1 hour") }
  }, function*() {
    const child = yield* Command.start(Command.make("model"))
    yield* TestClock.adjust("59 minutes")
    expect([yield* child.isRunning, yield* Memory.files]).toEqual([true, {}])
    yield* TestClock.adjust("1 minute")
    expect([yield* child.exitCode, yield* Memory.files]).toEqual([0, { out: "1" }])
  })

  test("exit with 1 and a message when they throw, reject or fail", {
    programs: {
      a: ({ read }) => void read("boom"),
      b: () => Promise.reject(new Error("boom")),
      c: () => Effect.fail("boom")
    }
  }, function*() {
    for (const name of ["a", "b", "c"]) {
      const child = yield* Command.start(Command.make(name))
      expect(yield* child.exitCode).toBe(1)
      expect(yield* Stream.mkString(Stream.decodeText(child.stderr))).toContain("boom")
    }
  })

  let lateWrite = (): void => expect.unreachable()
  test("write nothing once killed", {
    programs: { model: ({ write }) => new Promise(() => lateWrite = () => write("out", "late")) }
  }, function*() {
    yield* (yield* Command.start(Command.make("model"))).kill()
    lateWrite()
    expect(yield* Memory.files).toEqual({})
  })

  test("do not run under shell syntax that would be misread", { programs: { model: () => 0 } }, function*() {
    for (const line of ["model *.txt", "model $(date)", 'model "$1"', "model &", "model 'open", "model >", "| model"]) {
      expect(yield* failure(Command.start(shell(line))), line).toBe("BadArgument")
    }
    expect(yield* Memory.calls).toEqual([])
  })
})
