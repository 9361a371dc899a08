import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { layer } from "effect-partialwrap/node"
import { execFileSync } from "node:child_process"
import { readdirSync, writeFileSync } from "node:fs"
import { changesOf, makeModel, resume } from "../batch/journal/support.ts"
import { folderWith, startScript, textOf } from "../support/machine.ts"
import { withWarnings } from "../support/warnings.ts"
import { requireProgram } from "./support.ts"

it.scopedLive("notices a recompiled Fortran program, unless it came out the same", () =>
  Effect.gen(function*() {
    const cwd = yield* folderWith()
    const compile = (factor: number) => {
      const source = `open(1, file="in"); read(1, *) x; open(2, file="out"); write(2, *) ${factor} * x; end\n`
      writeFileSync(`${cwd}/model.f90`, source)
      execFileSync(requireProgram("gfortran"), ["model.f90", "-s", "-o", "model"], { cwd })
    }
    const [model, journal] = [makeModel({ cwd }), { file: `${cwd}/runs.jsonl` }]
    compile(3)
    expect(yield* resume(model, [2], journal)).toEqual([6])
    compile(3)
    expect(yield* changesOf(model, journal)).toEqual([])
    compile(5)
    expect(yield* changesOf(model, journal)).toEqual([`${cwd}/model changed`])
    expect((yield* withWarnings(resume(model, [2], { ...journal, onChange: "restart" }))).result).toEqual([10])
  }).pipe(Effect.provide(layer)))

it.scopedLive("keeps the old journal, and serves nothing from it, wherever starting afresh is killed", () =>
  Effect.gen(function*() {
    let kills = 0
    for (let isKilled = true; isKilled; kills++) {
      const folder = yield* folderWith({ data: "old" })
      const options = { file: `${folder}/runs.jsonl`, identity: "a", dependsOn: [`${folder}/data`] }
      yield* resume(() => Effect.succeed("old"), [1], options)
      const old = textOf(options.file)
      writeFileSync(`${folder}/data`, "new")

      const { ended } = yield* startScript(new URL("journalChanges.script.ts", import.meta.url), folder, `${kills + 1}`)
      const { code, signal } = yield* ended
      isKilled = signal === "SIGKILL"
      expect(isKilled || code === 0).toBe(true)
      const again = resume(() => Effect.succeed("new"), [1], { ...options, onChange: "restart" })
      expect((yield* withWarnings(again)).result).toEqual(["new"])
      expect(readdirSync(folder).filter((name) => textOf(folder, name) === old)).toHaveLength(1)
    }
    expect(kills).toBeGreaterThan(10)
  }).pipe(Effect.provide(layer)))
