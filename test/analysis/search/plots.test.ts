import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { plotPosterior, samplePosterior } from "../../../src/analysis/posterior/index.ts"
import { plotConvergence, plotFit } from "../../../src/analysis/search/plots.ts"

const convergence = (...values: Array<number>) =>
  plotConvergence({ history: values.map((value) => ({ x: [], value })) })

it("shows failed runs, decades and negative values of a search", () => {
  expect(convergence(NaN, 3, 1, 2)).toContain("4 runs, 1 failed; best 1 in run 3")
  expect(convergence(1e6, 1, 1e-9)).toContain(">1e−6<")
  expect(convergence(1e6, 5, -0.8, -0.89, -0.9)).toContain("distance above the best")
  expect(convergence(-1, -2, -3)).not.toContain("distance above the best")
  for (const values of [[], [NaN], [0], [0, 0, NaN], [1e308, -1e308, NaN]]) {
    expect(convergence(...values)).not.toMatch(/NaN|Infinity|undefined/)
  }
})

it("leaves gaps and warm-up out of a fit", () => {
  const svg = plotFit([1, 2, 3, 4, NaN], [1, null, NaN, 5, 6], { warmUp: 1, label: "<Q>" })
  expect(svg).toContain("1 value compared, 1 of warm-up, 2 not observed, 1 not simulated")
  expect(svg).toContain("&lt;Q&gt;")
  expect(svg).not.toContain("NaN")
  expect(() => plotFit([1], [1, 2])).toThrow("simulated has length 1")
})

it("reads dates in UTC, and refuses those it would have to guess", () => {
  const withDates = (...dates: Array<Date | string | number>) => plotFit([1, 2], [2, 1], { dates })
  expect(withDates("2001-01-01", "2001-01-02 06:00")).toBe(withDates(new Date("2001-01-01"), Date.UTC(2001, 0, 2, 6)))
  for (const bad of ["01/02/2001", "2001-02-30", NaN]) expect(() => withDates(0, bad)).toThrow("dates[1]")
})

it("plots each pair of free parameters, with the warnings", () => {
  const options = { lower: [0, 0, 1, 0], upper: [1, 1, 1, 1], names: ["a", "<b>", "held", "d"], steps: 20 }
  const result = Effect.runSync(samplePosterior(() => Effect.succeed(0), options))
  const svg = plotPosterior(result)
  expect([svg.match(/>Samples</g)?.length, svg.match(/>&lt;b&gt;</g)?.length]).toEqual([3, 3])
  expect(svg).toContain("warning: chain too short")
  expect(svg).not.toMatch(/held|NaN/)
  expect(plotPosterior(result, { parameters: ["d"] }).match(/>Samples</g)).toHaveLength(1)
  expect(() => plotPosterior(result, { parameters: ["e"] })).toThrow('"e"')
})
