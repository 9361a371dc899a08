import { expect, it } from "@effect/vitest"
import { eee, morris, plotEee, plotMorris, plotSobol, sobol } from "effect-partialwrap/screening"
import * as Effect from "effect/Effect"
import { palette } from "../../../src/plot/palette.ts"
import { hostileNames, parseSvg, readerOf, shapesOf, textsOf } from "../../plot/support.ts"

type Model = (x: ArrayLike<number>) => Effect.Effect<number | Array<number>>

const linear = (slopes: Array<number>) => (x: ArrayLike<number>) =>
  slopes.reduce((sum, slope, i) => sum + slope * x[i], 0)
const modelOf = (f: (x: ArrayLike<number>) => number | Array<number>): Model => (x) => Effect.succeed(f(x))
const unit = (names: Array<string>) => ({ names, lower: names.map(() => 0), upper: names.map(() => 1), seed: 1 })
const six = unit(["a", "b", "c", "d", "e", "f"])
const slopes = [0.01, 8, 0, 3, 0.02, 0.3]

const analyse = (model: Model, study: Parameters<typeof sobol>[1], samples = 16) =>
  Effect.runPromise(Effect.all([
    eee(model, study),
    morris(model, { ...study, trajectories: 4, resamples: 20 }),
    sobol(model, { ...study, samples, resamples: 20 })
  ]))
const plotAll = ([e, m, s]: Awaited<ReturnType<typeof analyse>>) => [plotEee(e), plotMorris(m), plotSobol(s)]

it("draws each result where its axes say", async () => {
  const results = await analyse(modelOf(linear(slopes)), six, 128)
  const [[screening, , shares], [eeeSvg, morrisSvg, sobolSvg]] = [results, plotAll(results)]

  const muStarAt = readerOf(eeeSvg, "y")
  expect(textsOf(eeeSvg).filter((text) => text.length === 1 && six.names.includes(text)).join("")).toBe("caefdb")
  expect(muStarAt(shapesOf(eeeSvg, "rule")[0][1])).toBeCloseTo(screening.threshold, 2)
  const largest = shapesOf(eeeSvg, "points", palette.blue).at(-1)!
  expect(muStarAt(largest[1])).toBeCloseTo(8, 2)
  const [x, y] = shapesOf(eeeSvg, "line")[0].slice(-2)
  expect(x).toBeCloseTo(largest[0] + 4, 1)
  expect(muStarAt(y)).toBeCloseTo(8, 1)

  const centres = shapesOf(morrisSvg, "points").map(([left]) => readerOf(morrisSvg, "x")(left + 4))
  expect(centres).toEqual([8, 3, 0.3, 0.02, 0.01, 0].map((slope) => expect.closeTo(slope, 2)))

  const tips = (color: string) =>
    shapesOf(sobolSvg, "bars", color).slice(0, 2).map((bar) => readerOf(sobolSvg, "x")(bar[2]))
  expect(tips(palette.sky)).toEqual([1, 3].map((at) => expect.closeTo(shares.first[at], 3)))
  expect(tips(palette.orange)).toEqual([1, 3].map((at) => expect.closeTo(shares.total[at], 3)))
})

it("keeps hostile names as text", async () => {
  const results = await analyse(modelOf(linear(slopes)), unit(hostileNames))
  for (const svg of plotAll(results)) {
    expect(parseSvg(svg).find(({ name }) => name === "desc")!.text).toContain('a"b\' onload="x')
  }
  expect(textsOf(plotSobol(results[2], { title: hostileNames[0] }))).toContain(hostileNames[0])
})

it("names all of 100 parameters on the axes, and draws one parameter or a constant model", async () => {
  const names = Array.from({ length: 100 }, (_, at) => `p${at}`)
  const [eeeSvg, , sobolSvg] = plotAll(await analyse(modelOf(linear(names.map((_, at) => 0.9 ** at))), unit(names)))
  for (const svg of [eeeSvg, sobolSvg]) expect(textsOf(svg)).toEqual(expect.arrayContaining(names))
  for (const slope of [0, 1]) {
    for (const svg of plotAll(await analyse(modelOf(linear([slope])), unit(["only"])))) {
      expect(textsOf(svg)).toContain("only")
    }
  }
})

it("names undecided parameters, and leaves out held ones", async () => {
  const held = { ...six, x0: six.lower, mask: [1, 1, 1, 1, 1, 0] }
  const [e, m, s] = await analyse(modelOf(linear(slopes)), held)
  const lost = <A>(list: ReadonlyArray<A>, value: A) => list.map((entry, at) => at === 0 ? value : entry)
  const undecided = lost(m.undecided, true)
  const svgs = plotAll([
    { ...e, status: lost(e.status, "undecided"), muStar: lost(e.muStar, NaN) },
    { ...m, undecided, muStar: lost(m.muStar, NaN), effectsUsed: lost(m.effectsUsed, 0) },
    { ...s, undecided, first: lost(s.first, NaN), total: lost(s.total, NaN) }
  ])
  for (const texts of svgs.map(textsOf)) {
    expect(texts.join("\n")).toMatch(/a \(undecided\)|undecided: a/)
    expect(texts.join("\n")).toContain("1 held")
    expect(texts).not.toContain("f")
  }
  expect(shapesOf(plotMorris({ ...m, undecided }), "points", palette.vermilion)).toHaveLength(1)
})

it("plots one output of many", async () => {
  const [, m, s] = await analyse(modelOf((x) => [9 * x[0], x[1]]), unit(["a", "b"]))
  expect(plotMorris(m)).toContain("By falling mu*: a, b")
  expect(plotMorris(m, { output: 1 })).toContain("By falling mu*: b, a")
  expect(plotSobol(s, { output: 1 })).toContain("total index: b, a")
  expect(() => plotSobol(s, { output: 2 })).toThrow("output must be from 0 to 1, but is 2.")
})
