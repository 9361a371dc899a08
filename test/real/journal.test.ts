import { expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import { readJournal, withJournal } from "effect-partialwrap"
import { layer } from "effect-partialwrap/node"
import { spawn } from "node:child_process"
import { statSync } from "node:fs"
import { createInterface } from "node:readline"
import { bundled } from "../support/bundle.ts"
import { folderWith, textOf } from "../support/machine.ts"
import { projectRoot } from "./support.ts"

const RUNS = 2500

/** Runs the batch, and kills it `millis` after it has started `starts` runs. */
const runScript = (script: string, file: string, kill?: { starts: number; millis: number }) =>
  Effect.promise(async () => {
    const child = spawn(process.execPath, [script, file, String(RUNS)], { stdio: ["ignore", "pipe", "inherit"] })
    const ending = new Promise((resolve) => child.on("close", (code, signal) => resolve(signal ?? code)))
    const seen = { start: [] as Array<number>, done: [] as Array<number> }
    for await (const line of createInterface({ input: child.stdout })) {
      const [event, index] = line.split(" ")
      if (event === "done") seen.done.push(Number(index))
      if (event === "start" && seen.start.push(Number(index)) === kill?.starts) {
        setTimeout(() => child.kill("SIGKILL"), kill.millis)
      }
    }
    return { ...seen, ending: await ending }
  })

it.scopedLive("loses and repeats no finished run over 50 kills", () =>
  Effect.gen(function*() {
    const folder = yield* folderWith()
    const [script, file] = [bundled(`${projectRoot}/test/batch/journal/batchToKill.ts`), `${folder}/killed.jsonl`]
    const moment = FastCheck.record({ starts: FastCheck.integer({ min: 1, max: 20 }), millis: FastCheck.nat(8) })
    const finished = new Set<number>()
    for (const kill of [...FastCheck.sample(moment, { seed: 4, numRuns: 50, unbiased: true }), undefined]) {
      const { done, ending, start } = yield* runScript(script, file, kill)
      expect(ending).toBe(kill ? "SIGKILL" : 0)
      expect(start.filter((index) => finished.has(index))).toEqual([])
      for (const index of done) finished.add(index)
      const recorded = new Set((yield* readJournal(file)).runs.map(({ x }) => x[0]))
      expect([...finished].filter((index) => !recorded.has(index))).toEqual([])
    }
    expect((yield* readJournal(file)).runs.length).toBe(RUNS)
    expect((yield* runScript(script, `${folder}/calm.jsonl`)).ending).toBe(0)
    expect(textOf(`${file}.results`) === textOf(folder, "calm.jsonl.results")).toBe(true)
  }).pipe(Effect.provide(layer)))

it.scopedLive("opens a journal that is longer than the longest string", () =>
  Effect.gen(function*() {
    const options = { file: `${yield* folderWith()}/big.jsonl`, identity: "big" }
    const resultOf = (index: number) => String(index).padEnd(2 ** 20, ".")
    yield* Effect.scoped(Effect.gen(function*() {
      const model = yield* withJournal((x) => Effect.succeed(resultOf(x[0])), options)
      for (let index = 0; index < 520; index++) yield* model([index])
    }))
    expect(statSync(options.file).size).toBeGreaterThan(2 ** 29)
    const model = yield* withJournal(() => Effect.succeed("run again"), options)
    expect((yield* model([519])) === resultOf(519)).toBe(true)
  }).pipe(Effect.provide(layer)))
