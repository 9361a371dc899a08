import { FileSystem } from "@effect/platform"
import { describe, expect, expectTypeOf, it } from "@effect/vitest"
import { Effect, Logger } from "effect"
import { exeWrapper, type Progress, standardOutputReader, standardParameterWriter, withMask } from "effect-partialwrap"
import * as Memory from "effect-partialwrap/memory"
import { eee, see } from "../../../src/analysis/screening/eee/index.ts"
import { thresholdOf } from "../../../src/analysis/screening/eee/threshold.ts"
import { Random } from "../../../src/numerics/Random.ts"
import { cube, gFunction, recorded } from "./gFunction.ts"

const twoOfSix = (x: Array<number>) => 10 * x[1] + 6 * x[4] + 0.001 * x[0]
const TWO_OF_SIX = [false, true, false, false, true, false]
const logTo = (lines: Array<string>) =>
  Logger.replace(Logger.defaultLogger, Logger.make(({ message }) => lines.push(String(message))))

describe("eee", () => {
  it.effect("gives a mask for the wrappers, the evidence and progress", () =>
    Effect.gen(function*() {
      const { calls, model } = recorded(twoOfSix)
      const events: Array<Progress> = []
      const screening = see(model, { ...cube(6), progress: (event) => void events.push(event) })
      expectTypeOf<Effect.Effect.Context<typeof screening>>().toEqualTypeOf<never>()
      const result = yield* screening
      expect(result).toMatchObject({ mask: TWO_OF_SIX, decidedAt: [2, 0, 2, 2, 0, 2], runs: 35 + 5 + 25, failures: [] })
      expect(result.muStar[1]).toBeCloseTo(10, 9)
      expect(events.at(-1)).toMatchObject({ done: calls.length, total: calls.length, finished: true })
      expect(new Set(calls.slice(35).map((x) => x[1])).size).toBe(6)
      expect(yield* withMask(model, { mask: result.mask, x0: cube(6).lower })([1, 1])).toBe(16)
    }))

  it.effect("holds masked and decided parameters at x0, and finds one that matters only there", () =>
    Effect.gen(function*() {
      const { calls, model } = recorded((x) => twoOfSix(x) + (x[1] === 0.5 ? 9 * x[2] : 0))
      const result = yield* eee(model, { ...cube(6), x0: Array(6).fill(0.5), mask: [1, 1, 1, 0, 1, 1] })
      expect(result).toMatchObject({
        mask: [false, true, true, false, true, false],
        decidedAt: [3, 0, 1, undefined, 0, 3]
      })
      expect(result.status[3]).toBe("held")
      expect(calls.every((x) => x[3] === 0.5)).toBe(true)
    }))

  it.effect.each(
    [
      [[3], [true]],
      [[0], [false]],
      [[1, 0], [true, false]],
      [[1, 2], [true, true]],
      [[0, 0, 0, 0], [false, false, false, false]],
      [[2, 2, 2, 2], [true, true, true, true]],
      [[0, 0, 0, 0, 1], [false, false, false, false, true]],
      [[0, 1, 1, 1, 1], [false, true, true, true, true]],
      [[0, 1, 2, 3, 4], [false, true, true, true, true]],
      [[1e-200, 0, 2e-200], [true, false, true]],
      [[1e200, 0, 2e200], [true, false, true]]
    ] as const
  )("screens the slopes %j", ([slopes, mask]) =>
    Effect.map(
      eee(recorded((x) => x.reduce((y, value, at) => y + value * slopes[at], 0)).model, cube(slopes.length)),
      (result) => expect(result.mask).toEqual(mask)
    ))

  it("never puts the threshold above both a fifth of the largest mu* and the smallest", () => {
    const random = new Random(1)
    for (let round = 0; round < 100; round++) {
      const power = 8 * random.uniform()
      const muStar = Array.from({ length: 1 + random.integer(12) }, () => random.uniform() ** power)
      const { threshold } = thresholdOf(muStar)
      expect(threshold).toBeGreaterThan(0)
      expect(threshold).toBeLessThanOrEqual(Math.max(0.2 * Math.max(...muStar), Math.min(...muStar)))
    }
  })

  it.effect("makes no run when everything is held", () =>
    Effect.map(
      eee(() => Effect.die("ran"), { ...cube(2), x0: [0, 0], mask: [0, 0] }),
      (result) => expect(result).toMatchObject({ mask: [false, false], runs: 0 })
    ))

  it.effect("weights outputs by sigma, where they have one", () =>
    Effect.gen(function*() {
      const { model } = recorded((x) => [100 * x[0] + 4 * x[1], x[0] ** 2])
      const [plain, weighted] = [yield* eee(model, cube(2)), yield* eee(model, { ...cube(2), weight: true })]
      expect(weighted.muStar[0]).toBeCloseTo(2 * plain.muStar[0] - 100, 6)
      expect(weighted.muStar[1]).toBeCloseTo(2, 9)
    }))

  it.effect("draws from distributions", () =>
    Effect.gen(function*() {
      const { calls, model } = recorded((x) => x[0])
      const { mask } = yield* eee(model, { ...cube(2), dist: [(p) => 5 + p * p, (p) => p - 9] })
      expect(mask).toEqual([true, false])
      expect(calls.every(([a, b]) => a >= 5 && a <= 6 && b >= -9 && b <= -8)).toBe(true)
    }))
})

describe("failed runs", () => {
  it.effect("cost only their effects", () =>
    Effect.gen(function*() {
      const result = yield* eee(recorded((x, run) => run === 3 || run === 7 ? NaN : twoOfSix(x)).model, cube(6))
      expect(result).toMatchObject({ mask: TWO_OF_SIX, failures: { length: 2 } })
      expect(result.effectsLost.reduce((a, b) => a + b)).toBe(3)
    }))

  it.effect("leave a parameter undecided and kept", () =>
    Effect.gen(function*() {
      const result = yield* eee(recorded((x) => x[2] > 0.5 ? NaN : twoOfSix(x)).model, cube(6))
      expect([result.status[2], result.mask[2], result.effectsUsed[2]]).toEqual(["undecided", true, 0])
    }))

  it.effect("keep a parameter that loses one of many outputs", () =>
    Effect.gen(function*() {
      const result = yield* eee(recorded((x) => [twoOfSix(x), x[2] > 0.5 ? NaN : 1]).model, cube(6))
      expect([result.status[2], result.failures.length]).toEqual(["undecided", 0])
    }))

  it.effect.each([1, 35])("drop nothing when the model breaks after %i runs", (good) =>
    Effect.gen(function*() {
      const result = yield* eee(recorded((x, run) => run < good ? twoOfSix(x) : NaN).model, cube(6))
      expect(result.mask).toEqual(Array(6).fill(true))
      expect(result.failures.length).toBe(result.runs - good)
    }))

  it.live("give the same result at any concurrency", () =>
    Effect.gen(function*() {
      const model = (x: ArrayLike<number>) =>
        Effect.delay(x[0] + x[1] > 1.5 ? Effect.fail("crash") : Effect.succeed(gFunction(x)), 3 * x[2])
      const serial = yield* eee(model, { ...cube(6), seed: 4 })
      expect(serial.failures.length).toBeGreaterThan(0)
      expect(yield* eee(model, { ...cube(6), seed: 4, concurrency: 7 })).toEqual(serial)
    }))

  it.effect("end the screening when all fail, and at once for a missing program or a result that is no number", () =>
    Effect.gen(function*() {
      expect(yield* Effect.flip(eee(() => Effect.fail("no licence"), cube(2))))
        .toMatchObject({ _tag: "AllRunsFailed", runs: 15, cause: "no licence" })
      const missing = exeWrapper({
        command: "missing",
        parameterFile: "in",
        parameterWriter: standardParameterWriter,
        outputFile: "out",
        outputReader: standardOutputReader
      })
      expect((yield* Effect.flip(eee(missing, cube(2))))._tag).toBe("StartFailed")
      const { calls, model } = recorded(() => ({ flow: 1 }) as never)
      expect((yield* Effect.flip(eee(model, cube(2)))).message).toContain("gave an object")
      expect(calls.length).toBe(1)
    }).pipe(Effect.provide(Memory.layer({}))))
})

describe("reports", () => {
  const files = Memory.layer({ files: { "out/eee.log": "earlier\n", "out/old.svg": "old" } })

  it.effect("go to the logger, the log file and the plot file", () =>
    Effect.gen(function*() {
      const [fs, lines] = [yield* FileSystem.FileSystem, [] as Array<string>]
      const options = { ...cube(6), verbose: true, logFile: "out/eee.log", plotFile: "out/eee.svg" }
      yield* Effect.provide(eee(recorded(twoOfSix).model, options), logTo(lines))
      expect(lines).toContain("x1: mu* 10, informative")
      expect(yield* fs.readFileString("out/eee.log")).toMatch(/^earlier\n.*Threshold.* informative: x1, x4\n/s)
      expect(yield* fs.readFileString("out/eee.svg")).toContain("<svg")
    }).pipe(Effect.provide(files)))

  it.effect("are checked before the first run, and a failed screening leaves the plots as they were", () =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      for (const file of [{ logFile: "no/log" }, { plotFile: "no/plot" }, { plotFile: "out" }]) {
        expect((yield* Effect.flip(eee(() => Effect.die("ran"), { ...cube(2), ...file })))._tag).toBe("FileError")
      }
      for (const plotFile of ["out/old.svg", "out/new.svg"]) {
        yield* Effect.flip(eee(() => Effect.fail("crash"), { ...cube(2), plotFile }))
      }
      expect([yield* fs.readFileString("out/old.svg"), yield* fs.exists("out/new.svg")]).toEqual(["old", false])
    }).pipe(Effect.provide(files)))

  it.effect("only warn when their folder goes during the runs", () =>
    Effect.gen(function*() {
      const [fs, lines] = [yield* FileSystem.FileSystem, [] as Array<string>]
      const model = (x: ArrayLike<number>) =>
        Effect.as(Effect.ignore(fs.remove("out", { recursive: true })), twoOfSix(Array.from(x)))
      const screening = eee(model, { ...cube(6), logFile: "out/eee.log", plotFile: "out/eee.svg" })
      expect((yield* Effect.provide(screening, logTo(lines))).mask).toEqual(TWO_OF_SIX)
      expect(lines.join()).toMatch(/Could not write out\/eee.log.*Could not write out\/eee.svg/)
    }).pipe(Effect.provide(files)))
})
