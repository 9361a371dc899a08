import { FileSystem } from "@effect/platform"
import { expect } from "@effect/vitest"
import { Effect, Fiber } from "effect"
import * as P from "effect-partialwrap"
import { minimize } from "effect-partialwrap/calibration"
import { templateWriter } from "effect-partialwrap/model-files"
import { appendFileSync, existsSync, renameSync, rmSync, utimesSync, writeFileSync } from "node:fs"
import { describeOn } from "../../support/describeOn.ts"
import { folderWith, realLayers, textOf, until } from "../../support/machine.ts"
import { withWarnings } from "../../support/warnings.ts"
import { changesOf, makeModel, resume } from "./support.ts"

const script = (body = "") => `#!/bin/sh\n${body}\ncp in out\n`
const WAIT = "touch started; until [ -e go ]; do sleep 0.01; done"
const countRuns = (file: string) => Effect.map(P.readJournal(file), ({ runs }) => runs.length)

const study = (files: Record<string, string>, options: object = {}) =>
  Effect.map(folderWith({ model: script(), ...files }), (cwd) => ({
    cwd,
    model: makeModel({ cwd, ...options }),
    journal: { file: `${cwd}/runs.jsonl` }
  }))

for (const [name, layer] of realLayers) {
  describeOn(layer, `a journal on ${name}`, (test) => {
    test("neither runs nor serves after an edit, and ends an analysis, until the edit is undone", () =>
      Effect.gen(function*() {
        const { cwd, journal, model } = yield* study({})
        const journaled = yield* P.withJournal(model, journal)
        yield* journaled([1])
        writeFileSync(`${cwd}/model`, script("# new"))
        const search = minimize(journaled as P.Model<number, Error>, { lower: [0], upper: [1] })
        for (const call of [journaled([1]), journaled([2]), search]) {
          expect((yield* Effect.flip(call)).message).toMatch(/^While the journal .*model has changed/)
        }
        writeFileSync(`${cwd}/model`, script())
        expect(yield* journaled([2])).toBe(2)
        expect(yield* countRuns(journal.file)).toBe(2)
      }))

    test("hands over, and does not record, a run during which the program changed", () =>
      Effect.gen(function*() {
        const { cwd, journal, model } = yield* study({ model: script(WAIT) })
        const run = yield* Effect.fork(Effect.flip((yield* P.withJournal((x) => model(x), journal))([1])))
        yield* until(() => existsSync(`${cwd}/started`))
        appendFileSync(`${cwd}/model`, "# new\n")
        writeFileSync(`${cwd}/go`, "")
        expect(yield* Fiber.join(run)).toMatchObject({ _tag: "ResultNotRecorded", result: 1 })
        expect(yield* countRuns(journal.file)).toBe(0)
      }))

    test("goes on with a warning if told to", () =>
      Effect.gen(function*() {
        const { cwd, journal, model } = yield* study({})
        yield* Effect.scoped(Effect.gen(function*() {
          const journaled = yield* P.withJournal(model, { ...journal, onChange: "continue" })
          yield* journaled([1])
          writeFileSync(`${cwd}/model`, script("# new"))
          expect(yield* withWarnings(journaled([2]))).toEqual({ result: 2, warnings: [expect.stringMatching(/model/)] })
        }))
        expect(yield* changesOf(model, journal)).toEqual([])
      }))

    test("sees the template behind runs in place, and behind a killed one", () =>
      Effect.gen(function*() {
        const { cwd, journal, model } = yield* study({ in: "{{a}}\n" }, { parameterWriter: templateWriter(["a"]) })
        const vectors = Array.from({ length: 12 }, (_, at) => [at])
        const batch = (file: string) =>
          Effect.flatMap(
            P.withJournal(model, { file }),
            (journaled) => Effect.forEach(vectors, journaled, { concurrency: 4 })
          )
        const both = Effect.all([batch(journal.file), batch(`${cwd}/other.jsonl`)], { concurrency: 2 })
        expect(yield* Effect.scoped(both)).toEqual([vectors.flat(), vectors.flat()])

        renameSync(`${cwd}/in`, `${cwd}/.in.partialwrap-backup`)
        expect(yield* changesOf(model, journal)).toEqual([])
        expect(textOf(cwd, "in")).toBe("{{a}}\n")
      }))

    test.each<[string, string, object]>([
      ["a file among its arguments", "echo >> $1", { command: ["./model", "calls.txt"] }],
      ["a new file among its arguments", "echo >> $1", { command: ["./model", "new.txt"] }],
      ["a new file with the name of a script", "echo >> $1", { command: ["./model", "results.m"] }],
      ["a linked file", "echo >> calls.txt", { isolate: { link: ["calls.txt"] } }],
      ["a linked folder", "echo >> data/state; echo > data/$$", { isolate: { link: ["data"] } }],
      ["the folder that is copied", 'echo >> "$HOME/calls.txt"', { isolate: { copy: ["."] } }]
    ])("resumes a program that writes to %s", ([, body, options]) =>
      Effect.gen(function*() {
        const { cwd, journal } = yield* study({ "model": script(body), "calls.txt": "#", "data/state": "#" })
        const model = makeModel({ cwd, env: { HOME: cwd }, ...options })
        const sessions = Effect.forEach([[1], [1], [2], [3, 4], [5]], (values) => resume(model, values, journal))
        const { result, warnings } = yield* withWarnings(sessions)
        expect(result.flat()).toEqual([1, 1, 2, 3, 4, 5])
        expect(warnings.length).toBeLessThanOrEqual(1)
      }))

    test("warns of a linked input that changes, and refuses next time although it was changed back", () =>
      Effect.gen(function*() {
        const { cwd, journal, model } = yield* study({ "data/rain": "1" }, { isolate: { link: ["data"] } })
        const { warnings } = yield* withWarnings(Effect.scoped(Effect.gen(function*() {
          const journaled = yield* P.withJournal(model, journal)
          yield* journaled([1])
          writeFileSync(`${cwd}/data/rain`, "2")
          yield* Effect.forEach([[2], [3], [4]], journaled)
        })))
        writeFileSync(`${cwd}/data/rain`, "1")
        expect(warnings).toEqual([expect.stringMatching(/rain changed while the journal/)])
        expect(yield* changesOf(model, journal)).toEqual([`${cwd}/data/rain changed`])
      }))

    test("takes no filled template for a change, when a run fills it between a look and a read", () =>
      Effect.gen(function*() {
        const { cwd, journal, model } = yield* study({ in: "#JA0000#" }, { parameterWriter: P.subParamsJa })
        utimesSync(`${cwd}/in`, 0, 0)
        yield* resume(model, [1], journal)
        const fs = yield* FileSystem.FileSystem
        const filled = [new TextEncoder().encode("12345678")]
        const readFile: typeof fs.readFile = (path) =>
          path === `${cwd}/in` && filled.length > 0 ? Effect.succeed(filled.pop()!) : fs.readFile(path)
        const changes = Effect.provideService(changesOf(model, journal), FileSystem.FileSystem, { ...fs, readFile })
        expect(yield* changes).toEqual([])
        expect(filled).toEqual([])
      }))

    test("lets a plain function prepare the files of each run", () =>
      Effect.gen(function*() {
        const { cwd, journal } = yield* study({})
        const prepared = ([a]: Array<number>) =>
          Effect.gen(function*() {
            writeFileSync(`${cwd}/site`, `site ${a}`)
            writeFileSync(`${cwd}/only-${a}`, "#")
            const result = yield* makeModel({ cwd, isolate: { copy: ["site", `only-${a}`] } })([a])
            rmSync(`${cwd}/only-${a}`)
            return result
          })
        yield* withWarnings(resume(prepared, [1, 2, 3, 4, 5], journal))
        expect((yield* withWarnings(resume(prepared, [5, 6], journal))).result).toEqual([5, 6])
      }))
  })
}
