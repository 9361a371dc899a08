import { expect, it } from "@effect/vitest"
import * as fc from "effect/FastCheck"
import type { Axis, Mark } from "../../src/plot/chart.ts"
import { figure } from "../../src/plot/figure.ts"
import { histogram } from "../../src/plot/histogram.ts"
import { shorten, textWidth } from "../../src/plot/svg.ts"
import { hostileNames, parseSvg, readerOf, shapesOf, textsOf } from "./support.ts"

const draw = (marks: Array<Mark>, y: Partial<Axis> = {}) =>
  figure({ title: "T", description: "D", panels: [{ x: { label: "X" }, y: { label: "Y", ...y }, marks }] })

it("draws values where the axes say they are", () => {
  const svg = draw([{ kind: "line", x: [10, 30], y: [-2, 7] }])
  const [x, y] = [readerOf(svg, "x"), readerOf(svg, "y")]
  expect(shapesOf(svg, "line")[0].map((pixel, at) => (at % 2 ? y : x)(pixel).toFixed(2)))
    .toEqual(["10.00", "-2.00", "30.00", "7.00"])
})

it("breaks a line at NaN, and shows a value between two gaps", () => {
  const svg = draw([{ kind: "line", x: [0, 1, 2, 3, 4, 5, 6], y: [1, 2, NaN, 3, Infinity, 4, 5] }])
  expect(shapesOf(svg, "line")).toHaveLength(3)
  expect(svg).toContain("a1 1")
})

it("says when a log axis leaves values out", () => {
  expect(textsOf(draw([{ kind: "line", x: [0, 1], y: [1, 0] }], { scale: "log" }))).toContain("Y (≤ 0 not shown)")
})

it("thins a long series without losing a spike or an outlier", () => {
  const x = Float64Array.from({ length: 200_000 }, (_, at) => at)
  const y = x.map((at) => at === 123_457 ? 50 : Math.sin(at))
  for (const kind of ["line", "points"] as const) {
    const svg = draw([{ kind, x, y }])
    const heights = shapesOf(svg, kind).flatMap((n) => kind === "line" ? n.filter((_, at) => at % 2) : [n[1]])
    expect(heights.length).toBeLessThan(5000)
    expect(readerOf(svg, "y")(Math.min(...heights))).toBeCloseTo(50, 1)
  }
})

it("counts every finite value in a histogram", () => {
  expect(histogram([0, 1, 1, 3, 4, NaN], 2)).toMatchObject({ at: [1, 3], value: [3, 2], thickness: 2 })
  expect(histogram([7, 7])).toMatchObject({ at: [7], value: [2] })
  expect(histogram([]).value).toEqual([])
})

it("names crowded points without overlap", () => {
  const names = Array.from({ length: 200 }, (_, at) => `name${at}`)
  const [x, y] = [names.map((_, at) => Math.sin(at)), names.map((_, at) => Math.cos(at * at))]
  const boxes = parseSvg(draw([{ kind: "points", x, y, names }])).filter(({ text }) => text.startsWith("name"))
    .map(({ attributes, text }) => {
      const shift = ["start", "middle", "end"].indexOf(attributes["text-anchor"]) / 2
      return { text, left: Number(attributes.x) - shift * textWidth(text), y: Number(attributes.y) }
    })
  expect(boxes.length).toBeGreaterThan(40)
  for (const a of boxes) {
    const covered = boxes.filter((b) =>
      Math.abs(a.y - b.y) < 12 && b.left >= a.left && b.left < a.left + textWidth(a.text)
    )
    expect(covered).toEqual([a])
  }
})

it("lines up a grid of panels under one legend", () => {
  const panel = (top: number) => ({
    x: { label: "X" },
    y: { label: "Y" },
    marks: [{ kind: "line", x: [0, 1], y: [0, top], label: "fit" } as const]
  })
  const svg = figure({ title: "", description: "", columns: 2, panels: [panel(1), undefined, panel(90_000), panel(1)] })
  const [a, b, c] = parseSvg(svg).filter(({ name }) => name === "rect").slice(1).map(({ attributes }) => attributes)
  expect([a.x, c.y]).toEqual([b.x, b.y])
  expect(Number(c.x)).toBeGreaterThan(Number(b.x) + Number(b.width))
  expect(textsOf(svg).filter((text) => text === "fit")).toHaveLength(1)
})

it("shortens a name in the middle", () => {
  expect(shorten("saturated_conductivity_of_layer_12", 120)).toMatch(/^satur.*….*er_12$/)
})

it("refuses lists of different lengths and impossible sizes", () => {
  expect(() => draw([{ kind: "line", x: [1, 2], y: [1] }])).toThrow("y has length 1")
  expect(() => figure({ title: "", description: "", panels: [], width: NaN })).toThrow("width must be from 200")
})

it("is well-formed with any text and any numbers", () => {
  const texts = fc.oneof(fc.constantFrom(...hostileNames), fc.string({ unit: "binary" }))
  const scales = fc.constantFrom("linear", "log", "date")
  fc.assert(
    fc.property(texts, fc.array(fc.double(), { maxLength: 4 }), scales, fc.boolean(), (label, x, scale, named) => {
      const names = x.map(() => label)
      const marks: Array<Mark> = [
        { kind: "line", x, y: x, label },
        { kind: "points", x, y: x, names },
        { kind: "errorBars", along: "y", at: x, low: x, high: x.map(Math.abs) },
        { kind: "rule", axis: "y", value: x[0] ?? NaN },
        histogram(x)
      ]
      const panel = { title: label, x: { label, categories: named ? names : undefined }, y: { label, scale }, marks }
      expect(parseSvg(figure({ title: label, subtitle: label, description: label, panels: [panel] }))[0].name).toBe(
        "svg"
      )
    }),
    { seed: 1, numRuns: 300 }
  )
})
