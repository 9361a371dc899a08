import { describe, expect, it } from "@effect/vitest"
import { Effect, Exit } from "effect"
import { exeWrapper, functionWrapper, withJournal } from "effect-partialwrap"
import { type Best, leastSquares, minimize } from "effect-partialwrap/calibration"
import { layer } from "effect-partialwrap/memory"
import { standard } from "../../wrap/standard.ts"
import { medianOverSeeds } from "../seeds.ts"

const bounds = { lower: [-1, 1e-6, 5], upper: [2, 1, 7] }
const misfits = (x: ArrayLike<number>) => [x[0] - 0.5, Math.log10(x[1]) + 3, x[2] - 8]
const cost = (x: ArrayLike<number>) => misfits(x).reduce((sum, value) => sum + value ** 2, 0)
const methods = ["surrogate", "bfgs", "nelderMead", "differentialEvolution", "cmaEs", "leastSquares"] as const

describe.each(methods)("%s", (method) => {
  const result = method === "leastSquares" ? misfits : cost
  const calibrate = (model, options = {}) => {
    const all = { ...bounds, log: [false, true, false], seed: 3, ...options }
    return method === "leastSquares" ? leastSquares(model, all) : minimize(model, { ...all, method })
  }

  it.effect("finds a logarithmic parameter and one on its bound, from inside the bounds", () =>
    Effect.gen(function*() {
      const bests: Array<Best> = []
      const found = yield* calibrate(functionWrapper(result), {
        names: ["a", "k", "c"],
        target: 1 + 1e-6,
        onBest: (best) => void bests.push(best)
      })
      expect(found).toMatchObject({
        reason: "target",
        parameters: { a: expect.closeTo(0.5, 2), k: expect.closeTo(1e-3, 4), c: expect.closeTo(7, 4) }
      })
      expect(found.history.filter(({ x }) => x.some((value, i) => value < bounds.lower[i] || value > bounds.upper[i])))
        .toEqual([])
      expect(bests.at(-1)).toMatchObject({ x: found.x, value: found.value })
    }))

  it.effect("holds masked parameters, and keeps to maxRuns", () =>
    Effect.forEach([1, 2, 5], (maxRuns) =>
      Effect.gen(function*() {
        const seen: Array<Array<number>> = []
        const model = functionWrapper((x) => (seen.push(x), result(x)))
        const found = yield* calibrate(model, { x0: [0.1, 0.3, 6], mask: [true, false, true], maxRuns })
        expect(found).toMatchObject({ reason: "maxRuns", runs: maxRuns })
        expect(seen.map((x) => x[1])).toEqual(Array(maxRuns).fill(0.3))
        expect(seen[0]).toEqual([0.1, 0.3, 6])
      })))

  it.live("gives the same at any concurrency, and reports failed runs", () =>
    Effect.gen(function*() {
      let calls = 0
      const model = (x) =>
        Effect.delay(
          ++calls && x[0] * 1e6 % 1 > 0.8 ? Effect.fail("crash") : Effect.succeed(result(x)),
          Math.random() * 2
        )
      const found = yield* calibrate(model, { maxRuns: 60 })
      expect(calls).toBe(found.runs)
      expect(found.failures.map(({ x }) => x)).toEqual(
        found.history.filter(({ value }) => Number.isNaN(value)).map(({ x }) => x)
      )
      expect(yield* calibrate(model, { maxRuns: 60, concurrency: 8 })).toEqual(found)
    }))

  it.effect("resumes from a journal without repeating a run", () =>
    Effect.gen(function*() {
      let calls = 0
      const study = (dieAt: number) =>
        withJournal((x) => calls === dieAt ? Effect.interrupt : Effect.sync(() => (calls++, result(x))), {
          file: "j",
          identity: "m"
        })
          .pipe(Effect.flatMap((model) => calibrate(model, { maxRuns: 40 })), Effect.scoped)
      expect(Exit.isInterrupted(yield* (yield* Effect.fork(study(6))).await)).toBe(true)
      const resumed = yield* study(-1)
      expect(calls).toBe(resumed.runs)
      expect(resumed).toEqual(yield* calibrate(functionWrapper(result), { maxRuns: 40 }))
    }).pipe(Effect.provide(layer())))

  it.effect("shows the model's own failure when all first runs fail, and stops at a missing program", () =>
    Effect.gen(function*() {
      const error = yield* Effect.flip(calibrate(exeWrapper(standard)))
      expect(error).toMatchObject({ _tag: "AllRunsFailed", message: expect.stringContaining("no licence") })
      expect(error.runs).toBeLessThan(100)
      expect((yield* Effect.flip(calibrate(exeWrapper({ ...standard, command: "absent" }))))._tag).toBe("StartFailed")
    }).pipe(Effect.provide(layer({ programs: { model: () => ({ exitCode: 1, stderr: "no licence" }) } }))))
})

it.each(methods.filter((method) => method !== "leastSquares"))("%s stops sooner with a wide tolerance", (method) => {
  // The floor is so flat that only the length of the steps ends a search.
  const model = functionWrapper((x) => ((x[0] - 0.3) ** 2 + (x[1] - 0.3) ** 2) ** 2)
  const countRuns = (tolerance?: number) =>
    medianOverSeeds(3, (seed) => {
      const options = { lower: [0, 0], upper: [1, 1], maxRuns: 4000, method, seed, tolerance }
      return Effect.runSync(minimize(model, options)).runs
    })
  expect(countRuns(1e-2)).toBeLessThan(0.85 * countRuns())
})

it.effect.each([
  [{ lower: [3, 0, 5] }, "must be finite and in order"],
  [{ x0: [9, 0.5, 6] }, "outside its bounds"],
  [{ log: [true, false, false] }, "above 0"],
  [{ mask: [true, false, true] }, "give x0"],
  [{ names: ["a"] }, "names has length 1"],
  [{ method: "newton" }, "must be one of"],
  [{ maxRuns: 0 }, "maxRuns"]
])(
  "refuses %j",
  ([options, message]) =>
    Effect.map(
      Effect.flip(minimize(functionWrapper(cost), { ...bounds, ...options })),
      (error) => expect(error.message).toContain(message)
    )
)

it.effect("refuses a model that returns a series, and runs a model with nothing to vary once", () =>
  Effect.gen(function*() {
    expect((yield* Effect.flip(minimize(functionWrapper(misfits), bounds))).message).toContain("leastSquares")
    expect(yield* minimize(functionWrapper((x) => x[0]), { lower: [2], upper: [2] })).toMatchObject({ x: [2], runs: 1 })
  }))
