import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper, subParamsJa } from "effect-partialwrap"
import { chmodSync, existsSync, lstatSync, readdirSync, readlinkSync, statSync, symlinkSync } from "node:fs"
import { join } from "node:path"
import { folderWith, realLayers, textOf, until } from "../support/machine.ts"
import { standard } from "./standard.ts"
import { shellScript, startStudy, template } from "./study.ts"

const copies = shellScript("cat params.txt > out.txt")
const range = (length: number, from = 0) => Array.from({ length }, (_, index) => from + index)

describe.each(realLayers)("real processes on %s", (name, layer) => {
  const test = (title: string, files: Record<string, string>, body: (cwd: string) => Generator<never, void>) =>
    it.scopedLive(
      title,
      () => Effect.flatMap(folderWith(files), (cwd) => Effect.gen(() => body(cwd))).pipe(Effect.provide(layer))
    )
  const stock = name === "NodeContext"

  test("runs a model written for the pid protocol, many at once", {
    model: shellScript('cat "params.txt.$1" > "out.txt.$1"')
  }, function*(cwd) {
    const model = exeWrapper({ ...standard, cwd, pid: true })
    expect(yield* Effect.forEach(range(40), (value) => model([value]), { concurrency: 8 })).toEqual(range(40))
    expect(readdirSync(cwd)).toEqual(["model"])
  })

  test("joins an array for the shell, and leaves arguments alone without it", {}, function*(cwd) {
    expect(yield* exeWrapper({ ...standard, cwd, shell: true, command: ["cat", "params.txt", ">", "out.txt"] })([3]))
      .toBe(3)
    const error = yield* Effect.flip(exeWrapper({ ...standard, cwd, command: ["echo", "$HOME", ">", "out.txt"] })([3]))
    expect(error).toMatchObject({ _tag: "OutputMissing", stdout: "$HOME > out.txt\n" })
  })

  test("tells exit codes, signals and missing programs apart", {
    exits: shellScript("exit 137"),
    dies: shellScript("kill -9 $$"),
    plain: "text"
  }, function*(cwd) {
    const failure = (command: string, shell = false) =>
      Effect.flip(exeWrapper({ ...standard, cwd, command, shell })([1]))
    expect(yield* failure("./exits")).toMatchObject({ _tag: "RunFailed", exitCode: 137, signal: undefined })
    expect(yield* failure("./dies")).toMatchObject({ _tag: "RunFailed", exitCode: undefined, signal: "SIGKILL" })
    expect(yield* failure("./absent")).toMatchObject({ _tag: "StartFailed" })
    expect(yield* failure("./absent", true)).toMatchObject({ _tag: "StartFailed" })
    expect((yield* failure("./plain")).message).toContain("chmod +x")
    expect((yield* failure("exits")).message).toContain('write "./exits"')
    expect((yield* failure("./exits -v")).message).toContain("give command as an array")
  })

  test("keeps only the tail of two gigabytes, and does not block a reader of stdin", {
    model: shellScript("cat; head -c 1000000000 /dev/zero >&2; head -c 1000000000 /dev/zero; echo last words; exit 1")
  }, function*(cwd) {
    const before = process.resourceUsage().maxRSS
    const error = yield* Effect.flip(exeWrapper({ ...standard, cwd })([1]))
    expect(error.stdout).toHaveLength(8192)
    expect(error.stdout.endsWith("last words\n")).toBe(true)
    expect((process.resourceUsage().maxRSS - before) / 1024).toBeLessThan(400)
  })

  test("saves all of a long standard output", { model: shellScript("seq 300000") }, function*(cwd) {
    const outputReader = (file: string) => textOf(file).trimEnd().split("\n").length
    expect(yield* exeWrapper({ ...standard, cwd, outputReader, stdoutFile: "out.txt" })([1])).toBe(300000)
  })

  test("gives back a linked, read-only template and a dangling output link as they were", {
    model: copies,
    master: template
  }, function*(cwd) {
    chmodSync(join(cwd, "master"), 0o444)
    symlinkSync("master", join(cwd, "params.txt"))
    symlinkSync("nowhere", join(cwd, "out.txt"))
    const { ino, mode, mtimeMs } = statSync(join(cwd, "master"))
    expect(yield* exeWrapper({ ...standard, cwd })([8])).toBe(8)
    expect(["params.txt", "out.txt"].map((link) => readlinkSync(join(cwd, link)))).toEqual(["master", "nowhere"])
    expect(lstatSync(join(cwd, "master"))).toMatchObject({ ino, mode, mtimeMs })
    expect(readdirSync(cwd)).toEqual(["master", "model", "out.txt", "params.txt"])
  })

  test("takes an output in a folder that the model makes", {
    model: shellScript("mkdir -p results; cat params.txt > results/out.txt")
  }, function*(cwd) {
    expect(yield* Effect.forEach([[1], [2]], exeWrapper({ ...standard, cwd, outputFile: "results/out.txt" }))).toEqual([
      1,
      2
    ])
  })

  test("makes two processes on the same files take turns", { model: copies, "params.txt": template }, function*(cwd) {
    const values = [range(60), range(60, 1000)]
    const studies = yield* Effect.forEach(values, (own) => startStudy({ cwd, stock, values: own }))
    const ends = yield* Effect.forEach(studies, ({ ended }) => ended)
    expect(ends.map(({ stdout }) => stdout.trim())).toEqual(values.map((own) => JSON.stringify(own)))
    expect(readdirSync(cwd)).toEqual(["model", "params.txt"])
  })

  test("recovers the template after SIGKILL", {
    model: shellScript("touch started; sleep 3"),
    copies,
    "params.txt": template
  }, function*(cwd) {
    const { child, ended } = yield* startStudy({ cwd, stock, values: [1] })
    yield* until(() => existsSync(join(cwd, "started")))
    child.kill("SIGKILL")
    yield* ended
    expect(textOf(cwd, "params.txt")).not.toBe(template)
    expect(yield* exeWrapper({ ...standard, cwd, command: "./copies", parameterWriter: subParamsJa })([2])).toBe(2)
    expect(textOf(cwd, "params.txt")).toBe(template)
    expect(readdirSync(cwd)).toEqual(["copies", "model", "params.txt", "started"])
  })
})
