import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
import { exeWrapper } from "effect-partialwrap"
import { layer, Memory } from "effect-partialwrap/memory"
import { derivedIdentity } from "../../src/core/model/identity.ts"
import * as Outputs from "../../src/model-files/outputs/index.ts"
import { templateWriter } from "../../src/model-files/template/index.ts"
import { outcome, savedAs } from "../text/savedAs.ts"

const { combineReaders, jsonReader, labelReader, mapReader, parseJsonPath, parseLabel, parsePattern } = Outputs

describe("labels", () => {
  it.each([
    "NSE = -0.5",
    "nse:\t-5.0D-01 (good)",
    "NSE results\nlogNSE 1\nNSE_2 3\nNSE .... -.5",
    "The NSE -0.5.",
    '"NSE","-0.5",',
    "NSE;-0,5;",
    "NSE=-0.5,KGE=2",
    "nse 7\nNSE -0.5"
  ])("reads %j", (text) => expect(outcome(parseLabel(text, "NSE"))).toBe(-0.5))

  it.each([
    ["KGE 1", /not found/],
    ["NSE 1\nNSE 2", /line 2.*line 1.*occurrence/],
    ["NSE =\n5", /missing/],
    ["NSE,,5", /missing/],
    ["NSE = 0,5", /decimal comma/],
    ["NSE = 1,234.5", /not a number/],
    ["NSE = ****", /overflowed/],
    ["NSE = 1'234.5", /not a number/],
    ["NSE = 1.5e", /cut short/]
  ])("refuses %j", (text, message) => expect(outcome(parseLabel(text, "NSE"))).toMatch(message))

  it("picks the first, the last or all, however the file was saved", () => {
    for (const content of savedAs("T (°C)=1\nT  (°C) = 2\nT (°C) = 3\n")) {
      const found = (["first", "last", "all"] as const).map((occurrence) => [
        outcome(parseLabel(content, "T (°C) =", { occurrence })),
        outcome(parsePattern(content, /^T.*= ?(.*)$/, { occurrence }))
      ])
      expect(found).toEqual([[1, 1], [3, 3], [[1, 2, 3], [1, 2, 3]]])
    }
  })

  it("does not fall back on an earlier value", () => {
    expect(outcome(parseLabel("NSE 1\nNSE failed", "NSE", { occurrence: "last" }))).toMatch(/line 2.*not a number/)
    expect(outcome(parseLabel("NSE ***\nNSE 0,5", "NSE", { occurrence: "last", decimal: "," }))).toBe(0.5)
  })

  it("reads any number back", () => {
    fc.assert(fc.property(fc.double(), (x) => String(outcome(parseLabel(`f = ${x}, g`, "f"))) === String(x)), {
      seed: 1
    })
  })
})

it.each([
  ["q 1.5e-3", /q ([\d.]+)/, /exponent/],
  ["q -1.5", /([\d.]+)/, /sign/],
  ["q 1.5", /q (\d+)/, /fraction/],
  ["q 1", /(q) (\d)/, /several groups/],
  ["q", /q(\d)?/, /missing/],
  ["q 1", /(q) (?<value>\d)/, /^1$/]
])(
  "%j by the pattern %s",
  (text, pattern, result) => expect(String(outcome(parsePattern(text, pattern)))).toMatch(result)
)

describe("JSON", () => {
  const text = `{"NaN \\" é": 1,\n"runs": [{"f": NaN}, {"f": -Infinity}, {"f": "2.5"}], "q": [1, 2], "gaps": [1, null]}`
  it("follows paths, however the file was saved", () => {
    for (const content of savedAs(text)) {
      expect(outcome(parseJsonPath(content, ['NaN " é']))).toBe(1)
      expect(outcome(parseJsonPath(content, "$.runs[-1].f"))).toBe(2.5)
      expect(outcome(parseJsonPath(content, "runs[*].f", { series: true }))).toEqual([NaN, -Infinity, 2.5])
      expect(outcome(parseJsonPath(content, "q", { series: true }))).toEqual([1, 2])
    }
  })
  it.each([
    ["run", /nearest key is "runs"/],
    ["q", /series/],
    ["q.length", /has no/],
    ["gaps[1]", /null/],
    ["q[", /not a path/]
  ])(
    "refuses %s",
    (path, message) => expect(outcome(parseJsonPath(text, path))).toMatch(message)
  )
})

describe("in a wrapper", () => {
  const files = { "in.txt": "{{a:.1f}}", "in.tpl": "{{a}}" }
  const machine = layer({
    files,
    programs: {
      model: ({ args, read, stdout, write }) => {
        const a = read(["in.txt", ...args].join("."))
        stdout(`cost = 9\ncost = ${a}\n`)
        write(["out.json", ...args].join("."), `{"q": [${a}, 1]}`)
      }
    }
  })
  const common = { command: ["model"], parameterFile: "in.txt", stdoutFile: "log" }

  it.effect.each([{}, { pid: true }, { isolate: true }])(
    "combines stdout and a file with %j",
    (options) =>
      Effect.gen(function*() {
        const model = exeWrapper({
          ...common,
          ...options,
          parameterWriter: templateWriter(["a"]),
          outputFile: ["log", "out.json"],
          outputReader: combineReaders({
            cost: ["log", labelReader("cost", { occurrence: "last" })],
            sum: [1, mapReader(jsonReader("q", { series: true }), async ([a, b]) => a + b)]
          })
        })
        expect(yield* model([2.52])).toEqual({ cost: 2.5, sum: 3.5 })
        expect(yield* Memory.files).toEqual(files)
      }).pipe(Effect.provide(machine))
  )

  it.effect("reads stdout alone, and passes a failed score to onError", () =>
    Effect.gen(function*() {
      const options = {
        ...common,
        parameterWriter: templateWriter(["a"], { templateFile: "in.tpl" }),
        outputFile: "log"
      }
      const last = labelReader("cost", { occurrence: "last" })
      expect(yield* exeWrapper({ ...options, outputReader: last })([2.52])).toBe(2.52)
      const outputReader = mapReader(last, () => {
        throw new Error("no score")
      })
      expect(yield* exeWrapper({ ...options, outputReader, onError: (error) => error.message })([1])).toMatch(
        "no score"
      )
    }).pipe(Effect.provide(machine)))

  it.effect("refuses a field whose file is unclear", () =>
    Effect.gen(function*() {
      const vague = yield* Effect.flip(combineReaders({ a: labelReader("a") })(["x", "y"]))
      const unknown = yield* Effect.flip(combineReaders({ a: ["og", labelReader("a")] })(["log", "y"]))
      expect([vague._tag, unknown._tag]).toEqual(["InvalidInput", "UnknownName"])
    }).pipe(Effect.provide(machine)))

  it("tells composed readers apart for a journal", async () => {
    const ids = await Promise.all(
      ["a", "a", "b"].map((label) => derivedIdentity(combineReaders({ f: mapReader(labelReader(label), Math.abs) })))
    )
    expect([ids[0] === ids[1], ids[0] === ids[2]]).toEqual([true, false])
  })
})
