import { describe, expect, it } from "@effect/vitest"
import * as Effect from "effect/Effect"
import { leastSquares, type LeastSquaresOptions } from "../../../src/analysis/leastSquares/index.ts"
import { Random } from "../../../src/numerics/Random.ts"
import { largestDifference } from "../../../src/numerics/vectors.ts"
import { classics, type ResidualProblem, series } from "./residualProblems.ts"

const fit = (f: ResidualProblem["f"], options: LeastSquaresOptions) =>
  Effect.runPromise(leastSquares((x) => Effect.try(() => f(Array.from(x))), options))
const sixDigits = (value: number) => Number(value.toPrecision(6))
const expectNear = (actual: ReadonlyArray<number>, expected: ReadonlyArray<number>, share: number) =>
  expected.forEach((value, at) => expect(Math.abs(actual[at] / value - 1)).toBeLessThan(share))

// y = 2 + 3 t, with errors that are orthogonal to the line and whose squares sum to 0.1.
const ys = [5.1, 7.8, 11, 14.2, 16.9]
const line = ([a, b]: ReadonlyArray<number>) => ys.map((y, i) => a + b * (i + 1) - y)
const lineErrors = [Math.sqrt(0.1 / 3 * 1.1), Math.sqrt(0.1 / 3 / 10)]
const box = { lower: [0.1, 0.1], upper: [10, 10] }

const decay = (print: (value: number) => number, level = 0) => (x: ReadonlyArray<number>) => {
  const [a, b, c] = x.map(print)
  return series(
    30,
    (t) => print(level + a * Math.exp(-b * t) + c) - level - 5 * Math.exp(-0.2 * t) - 0.05 * Math.sin(t * t)
  )
}
const decayBox = { lower: [0, 0, -3], upper: [20, 1, 5] }

describe("the search", () => {
  it.each(Object.entries(classics))("solves %s within its bounds", async (_, { f, least, ...options }) => {
    const { history, reason, value } = await fit(f, options)
    expect(reason).toBe("converged")
    expect(Math.abs(value - least)).toBeLessThan(1e-5 * least + 1e-10)
    expect(history.every(({ x }) => x.every((v, i) => v >= options.lower[i] && v <= options.upper[i]))).toBe(true)
  })

  it("steps on with Broyden's update, which is the secant rule for one parameter", async () => {
    const f = (x: number) => x ** 3 - 125
    const { history } = await fit(([x]) => [f(x)], { lower: [0], upper: [20], x0: [6] })
    // The second run is the difference, and the third the step that it leads to.
    const [start, , first, second] = history.map(({ x }) => x[0])
    expect(second).toBeCloseTo(first - f(first) * (first - start) / (f(first) - f(start)), 9)
  })

  it("stops sooner with a wide tolerance, and no further from the optimum than that", async () => {
    const { f, least: _, ...options } = classics.watson
    const [exact, rough] = [await fit(f, options), await fit(f, { ...options, tolerance: 1e-3 })]
    expect(rough.reason).toBe("converged")
    expect(rough.runs).toBeLessThan(0.7 * exact.runs)
    // Each range is 20 wide.
    expect(largestDifference(rough.x, exact.x)).toBeLessThan(20 * 1e-3)
  })

  // About 1000, rounding moves the sum of squares as much as a shift of one standard error does.
  it.each([[0, 0.05], [1000, 1]])("copes with six digits in and out, about a level of %d", async (level, shift) => {
    const [exact, printed] = [await fit(decay(Number), decayBox), await fit(decay(sixDigits, level), decayBox)]
    exact.x.forEach((value, i) => expect(Math.abs(printed.x[i] - value)).toBeLessThan(shift * exact.standardErrors[i]))
    expectNear(printed.standardErrors, exact.standardErrors, 0.05)
  })

  it("gets past runs that fail, give NaN or are cut short", async () => {
    const exact = await fit(decay(Number), decayBox)
    for (let seed = 0; seed < 10; seed++) {
      const random = new Random(seed)
      let calls = 0
      const result = await fit((x) => {
        const fate = calls++ === 0 ? 0 : calls < 6 ? 9 : random.integer(20)
        if (fate === 0) throw new Error("crashed")
        return decay(Number)(x).slice(fate === 1 ? 1 : 0).map((value) => fate === 2 ? NaN : value)
      }, decayBox)
      expect(result.failures.length).toBeGreaterThan(0)
      expectNear([result.value, ...result.standardErrors], [exact.value, ...exact.standardErrors], 0.01)
    }
  })

  it("does not call a wall of failures convergence", async () => {
    const result = await fit((x) => x[1] < 4 ? [] : line(x), box)
    expect(result.reason).toBe("stalled")
    expect(result.notes.join()).toMatch(/did not converge/)
  })

  it("says so when nothing has an effect", async () => {
    expect(await fit(() => [1, 2, 3], box)).toMatchObject({ reason: "stalled", standardErrors: [Infinity, Infinity] })
  })

  it("leaves a maximum at the start", async () => {
    const { x } = await fit(([a]) => [a * a - 1], { lower: [-2], upper: [2] })
    expect(Math.abs(x[0])).toBeCloseTo(1, 6)
  })

  it("runs a Jacobian at once, with the same result", async () => {
    let [running, most] = [0, 0]
    const model = (x: ArrayLike<number>) =>
      Effect.promise(async () => {
        most = Math.max(most, ++running)
        await new Promise((resolve) => setTimeout(resolve, 1))
        running--
        return decay(Number)(Array.from(x))
      })
    const result = await Effect.runPromise(leastSquares(model, { ...decayBox, concurrency: 8 }))
    expect(most).toBe(6)
    expect(result).toEqual(await fit(decay(Number), decayBox))
  })

  it("keeps to any maxRuns, and saves runs for the standard errors", async () => {
    for (let maxRuns = 1; maxRuns < 45; maxRuns++) {
      const result = await fit(decay(Number), { ...decayBox, maxRuns })
      expect(result.runs).toBeLessThanOrEqual(maxRuns)
      expect(result.residuals).toEqual(decay(Number)(result.x))
      if (maxRuns >= 16) expect(result.standardErrors.every(Number.isFinite), `${maxRuns}`).toBe(true)
      if (result.reason !== "converged") expect([result.reason, result.notes.length > 0]).toEqual(["maxRuns", true])
    }
  })

  it("refuses what cannot work", async () => {
    await expect(fit(line, { ...box, weights: [1, -1] })).rejects.toThrow(/weights\[1\]/)
    await expect(fit(line, { ...box, weights: [1, 1] })).rejects.toThrow(/5 residuals, but weights has 2/)
    await expect(fit(() => 1 as never, box)).rejects.toThrow(/use minimize/)
    await expect(fit(() => [1, null as never], box)).rejects.toThrow(/index 1 was not a number/)
  })
})

describe("the standard errors", () => {
  it.each([false, true])("are those of a regression, with log %s", async (log) => {
    const result = await fit(line, { ...box, log: [log, log] })
    expectNear([...result.x, result.value, ...result.standardErrors], [2, 3, 0.1, ...lineErrors], 1e-5)
    expectNear([result.correlations[0][1], result.covariance[1][0]], [-3 / Math.sqrt(11), -0.01], 1e-5)
    expect(result).toMatchObject({ degreesOfFreedom: 3, notes: [] })
  })

  it("follow the weights", async () => {
    const options = { ...box, weights: [4, 4, 4, 4, 4, 0] }
    const relative = await fit((x) => [...line(x), NaN], options)
    expectNear([relative.value, relative.residuals[0], ...relative.standardErrors], [0.4, -0.1, ...lineErrors], 1e-5)
    const absolute = await fit((x) => [...line(x), 7], { ...options, absoluteWeights: true })
    expectNear(absolute.standardErrors, [Math.sqrt(1.1 / 4), Math.sqrt(0.1 / 4)], 1e-5)
  })

  it("are 0 for held parameters", async () => {
    const result = await fit(line, { ...box, x0: [2, 1], mask: [false, true] })
    expect(result.standardErrors).toEqual([0, expect.closeTo(Math.sqrt(0.1 / 4 / 55), 7)])
    expect(result.correlations).toEqual([[NaN, NaN], [NaN, 1]])
    expect(await fit(line, { lower: [2, 3], upper: [2, 3] })).toMatchObject({ standardErrors: [0, 0], notes: [] })
  })

  it.each([Number, sixDigits])("are infinite for just the undetermined parameters", async (print) => {
    for (const slope of [(b: number, c: number) => b * c, (b: number, c: number) => Math.exp(b / 3 - c / 7)]) {
      const result = await fit(([a, b, c]) => ys.map((y, i) => print(a + slope(b, c) * (i + 1)) - y), {
        lower: [0, 0, 0, 0],
        upper: [9, 7, 5, 1]
      })
      expect(result.standardErrors).toEqual([expect.closeTo(lineErrors[0], 2), Infinity, Infinity, Infinity])
      expect(result.notes).toEqual([expect.stringContaining("x1, x2, x3")])
    }
  })

  it("come with a note on a bound", async () => {
    const result = await fit(line, { lower: [0, 0], upper: [10, 2.5], names: ["a", "b"] })
    expect(result.x).toEqual([expect.closeTo(3.5, 4), 2.5])
    expect(result.notes).toEqual([expect.stringContaining("On a bound: b.")])
  })

  it("are NaN without spare residuals, or without a Jacobian nearby", async () => {
    for (const result of [await fit(([a, b]) => [a - 1, b - 2], box), await fit(line, { ...box, target: 1 })]) {
      expect(result).toMatchObject({
        standardErrors: [NaN, NaN],
        notes: [expect.stringContaining("No standard errors")]
      })
    }
  })
})
