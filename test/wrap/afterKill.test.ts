import { expect } from "@effect/vitest"
import { Effect } from "effect"
import { exeWrapper, subParamsJa } from "effect-partialwrap"
import { appendFileSync, existsSync, mkdirSync, readdirSync, rmSync, utimesSync, writeFileSync } from "node:fs"
import { join } from "node:path"
import { describeOn } from "../support/describeOn.ts"
import { folderWith, isAlive, realLayers, textOf, until } from "../support/machine.ts"
import { withWarnings } from "../support/warnings.ts"
import { standard } from "./standard.ts"
import { contentOf, shellScript, startStudy, template } from "./study.ts"

const programs = {
  copies: shellScript("cat params.txt > out.txt"),
  // Ignores the watchdog's SIGTERM, and never stops writing.
  scribbles: shellScript('trap "" TERM; echo $$ > "$ID"; while :; do echo 666 > out.txt; sleep 0.01; done')
}
const next = (cwd: string, options = {}) =>
  exeWrapper({ ...standard, cwd, command: "./copies", parameterWriter: subParamsJa, ...options })([2])

const DAY_SECONDS = 86_400

for (const [name, layer] of realLayers) {
  const stock = name === "NodeContext"

  /** Gives the process id of the program that the driver leaves behind. */
  const killInProgram = (cwd: string, options = {}) =>
    Effect.gen(function*() {
      const ID = join(yield* folderWith(), "id")
      const driver = yield* startStudy({ cwd, stock, values: [1], command: "./scribbles", env: { ID }, ...options })
      const pid = Number(yield* until(() => Number(textOf(ID))))
      yield* Effect.addFinalizer(() => Effect.sync(() => isAlive(pid) && process.kill(pid, "SIGKILL")))
      driver.child.kill("SIGKILL")
      yield* driver.ended
      return pid
    })

  const killInWriter = (cwd: string) =>
    Effect.gen(function*() {
      const { child, ended, output } = yield* startStudy({ cwd, stock, values: [1], writerHangs: true })
      yield* until(() => output.stdout.includes("writing"))
      child.kill("SIGKILL")
      yield* ended
    })

  describeOn(layer, `after SIGKILL of a driver on ${name}`, (test) => {
    test("its program is ended before the next run, whose output it would overwrite", () =>
      Effect.gen(function*() {
        const slow = shellScript("cat params.txt > out.txt; sleep 0.2")
        const cwd = yield* folderWith({ ...programs, slow, "params.txt": template })
        const pid = yield* killInProgram(cwd)
        expect(yield* next(cwd, { command: "./slow" })).toBe(2)
        expect(isAlive(pid)).toBe(false)
        expect(contentOf(cwd)).toEqual({ ...programs, slow, "params.txt": template, "out.txt": expect.any(String) })
      }))

    test("an edit of a half-written template and an output made by hand are kept", () =>
      Effect.gen(function*() {
        const files = { ...programs, "params.txt": template, "out.txt": "99" }
        const cwd = yield* folderWith(files)
        yield* killInWriter(cwd)
        writeFileSync(join(cwd, "params.txt"), "my edit")
        writeFileSync(join(cwd, "out.txt"), "by hand")
        writeFileSync(join(cwd, ".out.txt.partialwrap-found-1"), "earlier")
        writeFileSync(join(cwd, ".params.txt.partialwrap-new-abc123"), "what the writer had staged")
        const { result, warnings } = yield* withWarnings(next(cwd))
        expect(result).toBe(2)
        expect(contentOf(cwd)).toEqual({
          ...files,
          ".params.txt.partialwrap-found-1": "my edit",
          ".out.txt.partialwrap-found-1": "earlier",
          ".out.txt.partialwrap-found-2": "by hand"
        })
        expect(warnings.join()).toMatch(/params.txt.partialwrap-found-1.*out.txt.partialwrap-found-2/)
      }))

    if (stock) return

    test("a template that was edited well after a kill in the writer stops each run until one version is deleted", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith({ ...programs, "params.txt": template })
        yield* killInWriter(cwd)
        const edited = `${template}\n`
        writeFileSync(join(cwd, "params.txt"), edited)
        utimesSync(join(cwd, "params.txt"), 0, Date.now() / 1000 + 60)
        const refusals = yield* Effect.replicateEffect(Effect.flip(next(cwd)), 2)
        for (const { message } of refusals) expect(message).toContain("was changed after a run")
        rmSync(join(cwd, ".params.txt.partialwrap-backup"))
        expect(yield* next(cwd)).toBe(2)
        expect(contentOf(cwd)).toEqual({ ...programs, "params.txt": edited })
      }))

    test.each([false, true])(
      "a parameter file that it made is no template, unless edited (%s)",
      (isEdited) =>
        Effect.gen(function*() {
          const cwd = yield* folderWith(programs)
          yield* killInProgram(cwd, { plainWriter: true })
          if (isEdited) appendFileSync(join(cwd, "params.txt"), "7\n")
          const parameterWriter = (file: string, x: Array<number>) => appendFileSync(file, `${x[0]}\n`)
          const result = yield* next(cwd, { parameterWriter, outputReader: (file: string) => textOf(file) })
          expect(result).toBe(isEdited ? "1.00000000000000e+00\n7\n2\n" : "2\n")
          expect(existsSync(join(cwd, "params.txt"))).toBe(isEdited)
        })
    )

    test("its run folder goes, with its program, and those of live and kept runs stay", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith({ ...programs, "params.txt": template })
        const root = join(cwd, "runs")
        const isolate = (keep: string) => ({ isolate: { root, keep } })
        yield* (yield* startStudy({ cwd, values: [1], command: "false", ...isolate("onFailure") })).ended
        yield* killInProgram(cwd, isolate("always"))
        mkdirSync(join(root, "partialwrap-run-AbC123"))
        yield* startStudy({ cwd, values: [1], command: ["sleep", "60"], ...isolate("never") })
        yield* until(() => readdirSync(root).length === 4)
        const staying = readdirSync(root)
        const pids = yield* Effect.all([killInProgram(cwd, isolate("never")), killInProgram(cwd, isolate("onFailure"))])
        expect(readdirSync(root).length).toBeGreaterThan(4)
        expect(yield* next(cwd, isolate("never"))).toBe(2)
        expect(readdirSync(root)).toEqual(staying)
        expect(pids.map(isAlive)).toEqual([false, false])
      }))

    test("another machine's run folder goes after a day without a sign of life", () =>
      Effect.gen(function*() {
        const names = ["elsewhere-7-7-AAAAAA", "elsewhere-7-7-BBBBBB", "elsewhere-7-7-CCCCCC.saved"]
          .map((name) => `partialwrap-run-${name}`)
        const runs = Object.fromEntries(names.map((name) => [`runs/${name}/out.txt`, "1"]))
        const cwd = yield* folderWith({ ...programs, ...runs, "params.txt": template })
        const ages = [0.9, 1.1, 1.1]
        names.forEach((name, at) => utimesSync(join(cwd, "runs", name), 0, Date.now() / 1000 - ages[at] * DAY_SECONDS))
        yield* next(cwd, { isolate: { root: "runs" } })
        expect(readdirSync(join(cwd, "runs"))).toEqual([names[0], names[2]])
      }))

    test("what the first release left is recovered at once", () =>
      Effect.gen(function*() {
        const cwd = yield* folderWith({ ...programs, "params.txt": template })
        yield* killInProgram(cwd, { command: ["sh", "-c", 'echo $$ > "$ID"; exec sleep 60'] })
        const { machine, pid, started, token } = JSON.parse(textOf(cwd, ".out.txt.partialwrap-lock").split("\n")[0])
        for (const file of ["out.txt", "params.txt"]) {
          writeFileSync(join(cwd, `.${file}.partialwrap-lock`), JSON.stringify({ token, machine, pid, started }))
        }
        writeFileSync(join(cwd, "params.txt"), "a")
        writeFileSync(join(cwd, ".params.txt.partialwrap-stamp"), "1 3826002220\n")
        expect(yield* Effect.timeout(next(cwd), "20 seconds")).toBe(2)
        expect(contentOf(cwd)).toEqual({ ...programs, "params.txt": template })
      }))
  })
}
