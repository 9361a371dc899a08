import { expect, it } from "@effect/vitest"
import { Effect, Either } from "effect"
import { layer } from "effect-partialwrap/node"
import { readFileSync } from "node:fs"
import { fillPestTemplate, type InstructionOptions, readWithInstructions } from "../../src/model-files/pest/index.ts"
import { sharedFile } from "./support.ts"

const rowsOf = (name: string) =>
  readFileSync(sharedFile(`cases/pest/${name}`), "utf8").trim().split("\n").map((line) =>
    line.trim().split(/[\s%]+/).filter(Boolean)
  )
const modelText = (name: string, options?: InstructionOptions) =>
  readWithInstructions(
    sharedFile(`cases/model-text/${name}.out`),
    sharedFile(`cases/model-text/${name}.ins`),
    options
  ).pipe(Effect.provide(layer))
const observed = (name: string) =>
  Effect.provide(readWithInstructions(sharedFile(`cases/pest/${name}`), sharedFile(`cases/pest/${name}.ins`)), layer)

it.effect("reads what PEST++ reads from its instruction benchmark", () =>
  Effect.map(observed("out1.dat"), ({ dummy_obs, ...values }) => {
    const rounded = Object.entries(values).map(([name, value]) => [name, Number(value.toPrecision(7))])
    expect(Object.fromEntries(rounded)).toEqual(
      Object.fromEntries(rowsOf("out1.expected").map(([name, text]) => [name, Number(text)]))
    )
    expect(dummy_obs).toBe(Number("123456789.987654321"))
  }))

it.effect("reads a table with per cent signs", () =>
  Effect.map(observed("AOC_obs.txt"), (values) => {
    expect(Object.values(values)).toEqual(rowsOf("AOC_obs.txt").slice(1).flatMap((row) => row.slice(1, 12).map(Number)))
    expect(values.SUM_MASS0).toBe(5.7103)
  }))

it.effect("passes the index of a cell with one w", () =>
  Effect.map(modelText("w-comma"), (values) => expect(values).toEqual({ h: 45.25 })))

it.effect("refuses columns that cut off a sign, unless it is allowed", () =>
  Effect.gen(function*() {
    const { message } = yield* Effect.flip(modelText("fixed-sign"))
    expect(message).toMatch(/fixed-sign\.out, line 1: .*the columns cut a number.*found "-0\.147700"/)
    expect(yield* modelText("fixed-sign", { allowCutNumbers: true })).toEqual({ b: 0.1477 })
  }))

it("fills a template whose parameter k_10 has two widths", () => {
  const template = readFileSync(sharedFile("cases/pest/hk_Layer_1.ref.tpl"), "utf8")
  const values = Object.fromEntries(
    Array.from({ length: 10 }, (_, at) => [`K_${String(at + 1).padStart(2, "0")}`, Math.PI])
  )
  const filled = Either.getOrThrow(fillPestTemplate(template, values))
  const [wide, narrow] = ["3.141592653590", "3.1416"].map(Number)
  expect(filled.length).toBe(template.length - "ptf ~\n".length)
  expect(filled.trim().split(/ +/).map(Number)).toEqual([
    wide,
    wide,
    wide,
    narrow,
    narrow,
    wide,
    wide,
    wide,
    wide,
    narrow,
    narrow
  ])
})
