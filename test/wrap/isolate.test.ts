import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer, Memory, type Program } from "effect-partialwrap/memory"
import { existsSync, readdirSync, symlinkSync } from "node:fs"
import { join } from "node:path"
import type { IsolateOptions } from "../../src/wrap/options.ts"
import { folderWith, realLayers, textOf, until } from "../support/machine.ts"
import { standard, sum } from "./standard.ts"

const list = (folder: string) => Effect.flatMap(FileSystem.FileSystem, (fs) => fs.readDirectory(folder))
const machine = (model: Program, files: Record<string, string> = {}) =>
  Effect.provide(layer({ files, programs: { model } }))

describe("isolate in memory", () => {
  it.effect.each([false, true])("gives each run its own folder and result (pid: %s)", (pid) =>
    Effect.gen(function*() {
      const model = exeWrapper({ ...standard, pid, isolate: true })
      expect(yield* Effect.forEach([1, 2, 3], (x) => model([x, 10]), { concurrency: 3 })).toEqual([11, 12, 13])
      const calls = yield* Memory.calls
      expect(new Set(calls.map(({ cwd }) => cwd)).size).toBe(3)
      expect(calls[0].command).toBe("/project/model")
      expect(yield* Memory.files).toEqual({ "params.txt": "template", "out.txt": "old" })
      expect(yield* list("/tmp")).toEqual([])
    }).pipe(machine(sum, { "params.txt": "template", "out.txt": "old" })))

  it.effect.each<IsolateOptions>([{}, { copy: ["."] }, { link: ["."] }, { copy: ["out.txt"] }, { link: ["out.txt"] }])(
    "never reads an old output with %j",
    (isolate) =>
      Effect.gen(function*() {
        expect((yield* Effect.flip(exeWrapper({ ...standard, isolate })([1])))._tag).toBe("OutputMissing")
      }).pipe(machine(() => {}, { "out.txt": "7" }))
  )

  it.effect.each(
    [
      ["never", 0, 0],
      ["never", 1, 0],
      ["onFailure", 0, 0],
      ["onFailure", 1, 1],
      ["always", 0, 1],
      ["always", 1, 1]
    ] as const
  )("keep %s and exit code %i leave %i folders", ([keep, code, count]) =>
    Effect.gen(function*() {
      const result = yield* Effect.either(exeWrapper({ ...standard, isolate: { keep, root: "a/runs" } })([1]))
      const left = yield* list("a/runs")
      expect([left.length, result._tag]).toEqual([count, code ? "Left" : "Right"])
      if (result._tag === "Right") return
      expect(result.left).toMatchObject({ keptFolder: count ? `/project/a/runs/${left[0]}` : undefined })
      expect(result.left.message.includes("was kept")).toBe(count === 1)
    }).pipe(machine(({ write }) => (write("out.txt", "1"), code))))

  it.effect.each<[IsolateOptions, RegExp]>([
    [{ copy: ["nothing"] }, /isolate.copy "nothing" does not exist/],
    [{ link: ["a/nothing"] }, /isolate.link "a\/nothing" does not exist/],
    [{ copy: ["../params.txt"] }, /does not exist/],
    [{ copy: ["a"], link: ["./a/"] }, /would both be "a"/],
    [{ copy: [".", "/other/a"] }, /would both be "a"/],
    [{ link: ["/other/a", "a/x"] }, /is no folder/],
    [{ copy: [".."] }, /must end in the name/],
    [{ copy: ["deep"] }, /more than 64 folders deep/]
  ])("refuses %j and leaves nothing", ([isolate, message]) =>
    Effect.gen(function*() {
      const model = exeWrapper({ ...standard, isolate: { ...isolate, keep: "always" }, onError: () => 0 })
      expect((yield* Effect.flip(model([1]))).message).toMatch(message)
      expect(yield* list("/tmp")).toEqual([])
    }).pipe(machine(sum, { "a/x": "", "/other/a": "", [`deep/${"d/".repeat(70)}x`]: "" })))

  it.effect("removes read-only folders, and leaves the mode of linked ones", () =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      yield* fs.chmod("data", 0o555)
      expect(yield* exeWrapper({ ...standard, isolate: { link: ["data"] } })([1])).toBe(1)
      expect(yield* list("/tmp")).toEqual([])
      expect((yield* fs.stat("data")).mode & 0o777).toBe(0o555)
    }).pipe(machine(({ cwd, write }) =>
      Effect.gen(function*() {
        const fs = yield* FileSystem.FileSystem
        yield* fs.makeDirectory(`${cwd}/a/b`, { recursive: true })
        write("a/b/c", "")
        write("out.txt", "1")
        for (const folder of ["a/b", "a", "."]) yield* fs.chmod(`${cwd}/${folder}`, 0o500)
      }), { "data/x": "" })))
})

const echo = "#!/bin/sh\nread x < params.txt; echo $x > out.txt\n"

describe.each(realLayers)("isolate on %s", (name, platform) => {
  const count = name === "/node" ? 1000 : 64
  it.scopedLive(`gives ${count} runs at concurrency 32 their own results`, () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith({ model: echo })
      const model = exeWrapper({ ...standard, cwd, isolate: { root: "runs" } })
      const xs = Array.from({ length: count }, (_, at) => at)
      expect(yield* Effect.forEach(xs, (x) => model([x]), { concurrency: 32 })).toEqual(xs)
      expect(readdirSync(cwd, { recursive: true }).sort()).toEqual(["model", "runs"])
    }).pipe(Effect.provide(platform)), 90_000)

  it.scopedLive.each([["a"], ["."], ["a/b", "a/b/p", "a/b/o", "a/data"]].map((link) => ({ link })))(
    "leaves originals alone with %j",
    ({ link }) =>
      Effect.gen(function*() {
        const files = {
          model: "#!/bin/sh\nset -e; cat a/b/p a/data > a/b/o; echo changed > a/b/c/state; rm a/b/p a/data\n",
          "a/b/p": "template ",
          "a/b/o": "old",
          "a/b/c/state": "state",
          "a/data": " data"
        }
        const cwd = yield* folderWith(files)
        const fs = yield* FileSystem.FileSystem
        const model = exeWrapper({
          command: "./model",
          cwd,
          parameterFile: "a/b/p",
          parameterWriter: (file: string, x: Array<number>) => fs.writeFileString(file, `${x}`, { flag: "a" }),
          outputFile: "a/b/o",
          outputReader: (file: string) => textOf(file),
          isolate: { link, copy: ["a/b/c/state"] }
        })
        expect(yield* model([5])).toBe("template 5 data")
        for (const [file, text] of Object.entries(files)) expect(textOf(cwd, file)).toBe(text)
      }).pipe(Effect.provide(platform))
  )

  it.scopedLive("copies through links, but not the root or our own files", () =>
    Effect.gen(function*() {
      const top = yield* folderWith({
        "p/model": "#!/bin/sh\necho changed > alias; echo 1 > out.txt\n",
        "p/sub/.x.partialwrap-lock": "",
        "p/sub/runs/notes": "",
        "p/partialwrap-run-abc/x": "",
        shared: "original"
      })
      const cwd = join(top, "p")
      symlinkSync("../shared", join(cwd, "alias"))
      symlinkSync("nowhere", join(cwd, "dangling"))
      const model = exeWrapper({ ...standard, cwd, isolate: { copy: [".", "../shared"], root: "sub/runs" } })
      const listing = exeWrapper({
        ...standard,
        cwd,
        outputReader: (file: string) => readdirSync(join(file, ".."), { recursive: true }).sort(),
        isolate: { copy: [".", "../shared"], root: "sub/runs" }
      })
      expect(yield* listing([1])).toEqual(["alias", "model", "out.txt", "params.txt", "shared", "sub"])
      expect(textOf(top, "shared")).toBe("original")
      symlinkSync("..", join(cwd, "sub/loop"))
      expect((yield* Effect.flip(model([1]))).message).toMatch(/loop leads back to/)
    }).pipe(Effect.provide(platform)))

  it.scopedLive.each([
    { command: "../bin/model" },
    { command: ["sh", "run it.sh"] },
    { command: "../bin/model&&sh 'run it.sh' > other.sh", shell: true },
    { command: ["env", "A=1", '"../bin"/model', "2>", "./other.sh"], shell: true }
  ])("finds the program of %j", (options) =>
    Effect.gen(function*() {
      const top = yield* folderWith({ "bin/model": echo, "it's/run it.sh": echo.slice(10), "it's/other.sh": "kept" })
      expect(yield* exeWrapper({ ...standard, ...options, cwd: join(top, "it's"), isolate: true })([4])).toBe(4)
      expect(textOf(top, "it's/other.sh")).toBe("kept")
    }).pipe(Effect.provide(platform)))

  it.scopedLive("runs the copy of a copied program", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith({ model: '#!/bin/sh\ncd "$(dirname "$0")"; echo 3 > out.txt\n' })
      expect(yield* exeWrapper({ ...standard, cwd, isolate: { copy: ["model"] } })([1])).toBe(3)
      expect(readdirSync(cwd)).toEqual(["model"])
    }).pipe(Effect.provide(platform)))

  it.scopedLive("keeps a failed run on failure, but not an interrupted one", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith({ model: "#!/bin/sh\n: > ../../started; exec sleep 60\n" })
      const options = { ...standard, cwd, isolate: { root: "runs", keep: "onFailure" } } as const
      const fiber = yield* Effect.fork(exeWrapper(options)([1]))
      yield* until(() => existsSync(join(cwd, "started")))
      yield* Fiber.interrupt(fiber)
      expect(readdirSync(join(cwd, "runs"))).toEqual([])
      const kept = yield* exeWrapper({ ...options, command: "false", onError: (error) => error.keptFolder })([2])
      expect(Number(textOf(String(kept), "params.txt"))).toBe(2)
    }).pipe(Effect.provide(platform)))
})
