import { FileSystem } from "@effect/platform"
import { expect, vi } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import { exeWrapper, readJournal, subParamsJa, withJournal } from "effect-partialwrap"
import { loadz, updatez } from "effect-partialwrap/npz"
import { existsSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describeOn } from "../support/describeOn.ts"
import { folderWith, realLayers, textOf, until } from "../support/machine.ts"
import { withWarnings } from "../support/warnings.ts"
import { standard } from "./standard.ts"
import { contentOf, shellScript, template } from "./study.ts"

const files = { model: shellScript("cat params.txt > out.txt"), "params.txt": template, "out.txt": "99" }
const templated = { ...standard, parameterWriter: subParamsJa }
const lockOf = (cwd: string, file: string) => join(cwd, `.${file}.partialwrap-lock`)
const stranger = (token: string) => JSON.stringify({ token, machine: "elsewhere", pid: "1", started: "1" })

/** A reader that first calls `act` with the number of its call. */
const readerThat = (act: (call: number) => unknown) => {
  let calls = 0
  return (file: string) => {
    act(++calls)
    return standard.outputReader(file)
  }
}

/** Makes a clock run faster or jump until the scope closes. */
const warp = (clock: { now(): number }, change: (now: number) => number) => {
  const now = clock.now.bind(clock)
  return Effect.acquireRelease(
    Effect.sync(() => vi.spyOn(clock, "now").mockImplementation(() => change(now()))),
    (spy) => Effect.sync(() => spy.mockRestore())
  )
}

for (const [name, layer] of realLayers) {
  describeOn(layer, `losing a lock on ${name}`, (test) => {
    test("a run takes no output and restores no file once its locks are another's, and runs again later", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith(files)
        const names = ["params.txt", "out.txt"]
        let theirs = {}
        const takeOver = () => {
          for (const file of names) writeFileSync(lockOf(cwd, file), stranger("live"))
          for (const file of names) writeFileSync(join(cwd, file), "2")
          theirs = contentOf(cwd)
        }
        const outputReader = readerThat((call) => call === 1 && takeOver())
        const run = yield* Effect.fork(withWarnings(exeWrapper({ ...templated, cwd, outputReader })([1])))
        yield* until(() => Object.keys(theirs).length)
        yield* Effect.sleep("200 millis")
        expect(contentOf(cwd)).toEqual(theirs)
        for (const file of names) renameSync(join(cwd, `.${file}.partialwrap-backup`), join(cwd, file))
        for (const file of names) rmSync(lockOf(cwd, file))
        expect(yield* Fiber.join(run)).toEqual({ result: 1, warnings: [expect.stringContaining("is repeated")] })
        expect(contentOf(cwd)).toEqual(files)
      }))

    test.each([["an old output", true], ["a failure", false]] as const)(
      "nor does it take %s after another has come and gone",
      ([, hasOutput]) =>
        Effect.gen(function*() {
          const cwd = yield* folderWith(files)
          const comeAndGo = () => {
            for (const name of readdirSync(cwd)) if (name !== "model") rmSync(join(cwd, name))
            writeFileSync(join(cwd, "params.txt"), template)
            if (hasOutput) writeFileSync(join(cwd, "out.txt"), "99")
          }
          const outputReader = readerThat((call) => call === 1 && comeAndGo())
          const model = exeWrapper({ ...templated, cwd, outputReader, onError: () => -1 })
          expect((yield* withWarnings(model([1]))).result).toBe(1)
        })
    )

    test.each([[0, 1], [25_000, 2]])(
      "one lock that is gone after a silence of %i ms means %i runs",
      ([silence, runs]) =>
        Effect.gen(function*() {
          const model = shellScript("rm -rf results; mkdir results; cat params.txt > results/out.txt")
          const cwd = yield* folderWith({ model, "params.txt": template, "results/old": "" })
          let calls = 0
          yield* warp(Date, (now) => now + (calls > 0 ? silence : 0))
          const outputReader = readerThat((call) => calls = call)
          const run = exeWrapper({ ...templated, cwd, outputFile: "results/out.txt", outputReader })([1])
          expect((yield* withWarnings(run)).result).toBe(1)
          expect(calls).toBe(runs)
          expect(contentOf(cwd)).toEqual({ model, "params.txt": template, results: "/" })
        })
    )

    test("a program that deletes every lock still gives its result", () =>
      Effect.gen(function*() {
        const model = shellScript("rm .*-lock; cat params.txt > out.txt")
        const cwd = yield* folderWith({ model, "params.txt": template })
        expect((yield* withWarnings(exeWrapper({ ...templated, cwd })([1]))).result).toBe(1)
        expect(textOf(cwd, "params.txt")).toBe(template)
      }))

    test("a journal appends nothing and starts no run, and leaves the other's lock", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith()
        const file = join(cwd, "runs.jsonl")
        const ran: Array<number> = []
        const f = (x: ArrayLike<number>) => Effect.sync(() => (ran.push(x[0]), x[0]))
        yield* Effect.scoped(Effect.gen(function*() {
          const model = yield* withJournal(f, { file })
          yield* model([1])
          writeFileSync(lockOf(cwd, "runs.jsonl"), stranger("live"))
          expect(yield* Effect.flip(model([2]))).toMatchObject({ _tag: "ResultNotRecorded", result: 2 })
          expect((yield* Effect.flip(model([3]))).message).toContain("Start the study again")
        }))
        expect(ran).toEqual([1, 2])
        expect((yield* readJournal(file)).runs).toHaveLength(1)
        expect(textOf(lockOf(cwd, "runs.jsonl"))).toBe(stranger("live"))
      }))

    test("an update of an archive keeps what another wrote meanwhile", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith()
        const fs = yield* FileSystem.FileSystem
        yield* updatez(`${cwd}/theirs.npz`, { theirs: 1 })
        const comeAndGo = () => {
          if (!existsSync(`${cwd}/theirs.npz`)) return
          renameSync(`${cwd}/theirs.npz`, `${cwd}/a.npz`)
          rmSync(`${cwd}/.a.npz.partialwrap-write`)
        }
        const open: typeof fs.open = (path, options) =>
          Effect.tap(fs.open(path, options), () => path.includes("partialwrap-new") && comeAndGo())
        yield* Effect.provideService(updatez(`${cwd}/a.npz`, { ours: 2 }), FileSystem.FileSystem, { ...fs, open })
        expect(Object.keys(yield* loadz(`${cwd}/a.npz`))).toEqual(["theirs", "ours"])
      }))

    test("a lock that could not be removed does not hold up the next run", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith(files)
        let record = ""
        const outputReader = readerThat(() => record = textOf(lockOf(cwd, "out.txt")))
        const model = exeWrapper({ ...templated, cwd, outputReader })
        yield* model([1])
        writeFileSync(lockOf(cwd, "out.txt"), record)
        expect(yield* Effect.timeout(model([2]), "20 seconds")).toBe(2)
        expect(contentOf(cwd)).toEqual(files)
      }))

    test("an edit during a run is kept and the run repeated, unless the program always makes it", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith(files)
        const edit = () => writeFileSync(join(cwd, "params.txt"), "my edit")
        const always = exeWrapper({ ...templated, cwd, outputReader: readerThat(edit) })
        yield* Effect.forEach([[1], [2]], always)
        expect(contentOf(cwd)).toEqual(files)
        // As if the program had read the edit in place of its parameters.
        const disturb = () => (edit(), writeFileSync(join(cwd, "out.txt"), "7"))
        const later = exeWrapper({ ...templated, cwd, outputReader: readerThat((call) => call === 2 && disturb()) })
        expect((yield* withWarnings(Effect.forEach([[1], [2]], later))).result).toEqual([1, 2])
        expect(contentOf(cwd)).toEqual({ ...files, ".params.txt.partialwrap-found-1": "my edit" })
      }))
  })
}

describeOn(realLayers[0][1], "dead locks of another machine", (test) => {
  const secondsOf = <A, E, R>(effect: Effect.Effect<A, E, R>) =>
    Effect.scoped(Effect.gen(function*() {
      // Each look takes a second, however busy the machine is.
      let seconds = 0
      const fs = yield* FileSystem.FileSystem
      const stat: typeof fs.stat = (path) => (path.endsWith("-lock") && seconds++, fs.stat(path))
      yield* warp(performance, (now) => now + seconds * 1000)
      yield* Effect.provideService(effect, FileSystem.FileSystem, { ...fs, stat })
      return seconds
    }))

  test("a journal's and a run's are waited for once", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith(files)
      for (const file of ["params.txt", "out.txt", "runs.jsonl"]) writeFileSync(lockOf(cwd, file), stranger("one"))
      const study = withJournal(exeWrapper({ ...templated, cwd }), { file: join(cwd, "runs.jsonl") })
      const seconds = yield* secondsOf(Effect.flatMap(study, (model) => model([1])))
      expect(seconds).toBeGreaterThan(30)
      expect(seconds).toBeLessThan(50)
    }))

  test("those of several holders are watched side by side", () =>
    Effect.gen(function*() {
      const cwd = yield* folderWith(files)
      for (const file of ["params.txt", "out.txt", "log"]) writeFileSync(lockOf(cwd, file), stranger(file))
      const seconds = yield* secondsOf(exeWrapper({ ...templated, cwd, stdoutFile: "log" })([1]))
      expect(seconds).toBeGreaterThan(30)
      expect(seconds).toBeLessThan(50)
      expect(contentOf(cwd)).toEqual(files)
    }))
})
