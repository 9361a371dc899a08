import { describe, expect, it } from "@effect/vitest"
import { Effect, Logger } from "effect"
import { runBatch } from "effect-partialwrap"
import { analyzeSobol, Distributions, sampleSobol, sobol } from "effect-partialwrap/screening"
import { gFunction, ishigami, largestError } from "./functions.ts"

const cube = { lower: [0, 0, 0], upper: [1, 1, 1] }
const design = sampleSobol({ ...cube, samples: 512 })
const linear = (x: ArrayLike<number>) => x[0] + 2 * x[1]
const linearShares = { first: [0.2, 0.8, 0], total: [0.2, 0.8, 0] }
const analyze = (f: (x: ReadonlyArray<number>, run: number) => number | Array<number>) =>
  analyzeSobol(design, design.points.map(f))

describe("indices", () => {
  it.each([ishigami, gFunction([78, 12, 0.5, 2, 97, 33])])("are within 0.02 of the analytic ones (%#)", (known) => {
    const full = sampleSobol(known.bounds)
    expect(largestError(analyzeSobol(full, full.points.map(known.f)), known)).toBeLessThan(0.02)
  })

  it.each([[1e12, 1], [0, 1e200], [0, 1e-200], [5, -1]])("do not change with offset %d and factor %d", (add, times) => {
    expect(largestError(analyze((x) => add + times * linear(x)), analyze(linear))).toBeLessThan(1e-4)
  })

  it("have the interval that theory gives", () => {
    // For f = x, the total index has the asymptotic variance Var(6 u v) * 4 = 1 per base point.
    const one = sampleSobol({ lower: [0], upper: [1], samples: 1024 })
    const result = analyzeSobol(one, one.points.map((x) => x[0]), { confidence: 0.9 })
    expect(result.totalInterval[0][1] - result.total[0]).toBeCloseTo(1.645 / Math.sqrt(1024), 2)
    expect(result.variance).toBeCloseTo(1 / 12, 4)
  })

  it("are 0 for a constant model", () => {
    const zeros = [0, 0, 0]
    expect(analyze(() => 0.1)).toMatchObject({ first: zeros, total: zeros, variance: 0, undecided: zeros.map(Boolean) })
  })

  it("are undecided when an event is too rare to measure the variance", () => {
    expect(analyze((_, run) => run === 3 ? 1 : 0).undecided).toEqual([true, true, true])
  })

  it("weight many outputs by variance, and pass over constant and empty ones", () => {
    const result = analyze((x) => [NaN, x[0], 7, 2 * x[1]])
    expect(largestError(result, linearShares)).toBeLessThan(0.01)
    expect(largestError(result.outputs[1], { first: [1, 0, 0], total: [1, 0, 0] })).toBeLessThan(0.01)
    expect(result.outputs[0]).toMatchObject({ variance: NaN, undecided: [true, true, true] })
    expect(result).toMatchObject({ failures: [], leftOut: [0, 0, 0] })
  })

  it("follow distributions and the mask", () => {
    const dist = [Distributions.normal({ mean: 5, sd: 1 }), null, Distributions.normal({ mean: 0, sd: 3 })]
    const [lower, upper] = [[1e-9, 0, 1e-9], [1 - 1e-9, 1, 1 - 1e-9]]
    const held = sampleSobol({ lower, upper, dist, x0: [5, 0.25, 0], mask: [1, 0, 1], samples: 1024 })
    const result = analyzeSobol(held, held.points.map((x) => x[0] + 100 * x[1] + x[2]))
    expect(largestError(result, { first: [0.1, 0, 0.9], total: [0.1, 0, 0.9] })).toBeLessThan(0.02)
    expect(result).toMatchObject({ varied: [true, false, true], runs: 4096 })
  })
})

describe("failed runs", () => {
  it("leave out only the terms that they touch", () => {
    // Each base point has five runs. These are an A, a B, and three runs for the second parameter.
    const result = analyze((x, run) => [0, 6, 13, 18, 23].includes(run) ? NaN : linear(x))
    expect(result).toMatchObject({ leftOut: [2, 5, 2], failures: { length: 5 }, undecided: [false, false, false] })
    expect(largestError(result, linearShares)).toBeLessThan(0.02)
  })

  it("make a parameter undecided, never 0, and spare the others", () => {
    const result = analyze((x, run) => run % 5 === 3 && run > 100 ? Infinity : linear(x))
    expect(result.undecided).toEqual([false, true, false])
    expect(result.total).toEqual([expect.closeTo(analyze(linear).total[0], 12), NaN, 0])
  })

  it("in a part of the range give the indices of the rest", () => {
    const result = analyze((x) => x[1] > 0.5 ? NaN : linear(x))
    expect(largestError(result, { first: [0.5, 0.5, 0], total: [0.5, 0.5, 0] })).toBeLessThan(0.05)
  })

  it("of one output spare the other outputs", () => {
    const result = analyze((x, run) => [x[0], run === 2 ? NaN : x[1]])
    expect([result, ...result.outputs].map(({ leftOut }) => leftOut)).toEqual([[1, 0, 0], [0, 0, 0], [1, 0, 0]])
  })

  it.effect("give one result at any concurrency, and through runBatch", () =>
    Effect.gen(function*() {
      const model = (x: ArrayLike<number>) =>
        x[2] > 0.9 ? Effect.fail("diverged") : Effect.as(x[0] > 0.5 ? Effect.yieldNow() : Effect.void, linear(x))
      const options = { ...cube, samples: 64, seed: 3 }
      const small = sampleSobol(options)
      const expected = analyzeSobol(JSON.parse(JSON.stringify(small)), yield* runBatch(model, small.points))
      expect(expected.failures.length).toBe(small.points.filter((x) => x[2] > 0.9).length)
      for (const concurrency of [1, 7]) expect(yield* sobol(model, { ...options, concurrency })).toEqual(expected)
    }).pipe(Effect.provide(Logger.remove(Logger.defaultLogger))))

  it.effect("are an error when there are no others", () =>
    Effect.gen(function*() {
      const error = yield* Effect.flip(sobol(() => Effect.fail("diverged"), { ...cube, samples: 16 }))
      expect(error).toMatchObject({ _tag: "AllRunsFailed", runs: 80, cause: "diverged" })
    }))
})

describe("input", () => {
  it.effect("is checked before the first run", () =>
    Effect.gen(function*() {
      for (const bad of [{ confidence: 95 }, { samples: 3 }, { samples: 4e6 }, { upper: [0, 0, 0] }, { seed: 0.5 }]) {
        const error = yield* Effect.flip(sobol(() => Effect.die("ran"), { ...cube, ...bad }))
        expect(error._tag).toBe("InvalidInput")
      }
    }))

  it("must match the design", () => {
    const outputs = design.points.map(linear)
    expect(() => analyzeSobol(design, outputs.slice(1))).toThrow(/2559 outputs for 2560 points/)
    expect(() => analyzeSobol({ ...design, points: design.points.slice().reverse() }, outputs)).toThrow(/out of place/)
    expect(() => analyzeSobol(design.points as never, outputs)).toThrow(/not a Sobol design/)
  })

  it.each([["held", 1], ["tied", 2]])("is refused if a %s value was changed", (_, index) => {
    const range = { lower: 0, upper: 1 }
    const parameters = { a: range, held: { value: 2 }, tied: { tiedTo: "a", factor: 3 }, b: range } as const
    const whole = sampleSobol({ parameters, samples: 16 })
    const outputs = whole.points.map(([a, held, tied, b]) => a + held + tied + b)
    expect(analyzeSobol(whole, outputs).varied).toEqual([true, false, false, true])

    const points = whole.points.map((point) => [...point])
    points[6][index] += 1
    expect(() => analyzeSobol({ ...whole, points }, outputs)).toThrow(/Point 6 of the design is out of place/)
  })

  it("with more samples extends the design", () => {
    expect(design.points.slice(0, 80)).toEqual(sampleSobol({ ...cube, samples: 16 }).points)
  })
})
