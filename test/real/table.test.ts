import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { seriesReader } from "effect-partialwrap/calibration"
import * as NodePlatform from "effect-partialwrap/node"
import { columnReader, readColumn, tableReader } from "../../src/model-files/table/index.ts"
import { sharedFile } from "./support.ts"

it.effect("reads the Léguer record by name", () =>
  Effect.gen(function*() {
    const file = sharedFile("cases/leguer/leguer-1991-1992.csv")
    const flow = yield* columnReader("qobs(MM/day)")(file)
    expect([flow.length, flow[0]]).toEqual([730, 2.808])
    expect((yield* tableReader(["Precip (mm)"])(file))["Precip (mm)"][1]).toBe(3.7)
  }).pipe(Effect.provide(NodePlatform.layer)))

const modelText = (name: string) => sharedFile(`cases/model-text/${name}`)

it.effect.each(
  [
    ["shifted-header.rch", "FLOW_OUTcms", [4.1, 5.2]],
    ["fused-names.rch", "FLOW_OUTcms", [4.1, 5.2]],
    ["fused-year.hru", "PRECIPmm", [800.5, 810.5]],
    ["fused-year.hru", 4, [800.5, 810.5]],
    ["gauge.rdb", "flow", [12.5, 13.5]],
    ["units-partial.txt", "sedyld", [0.5, 0.6]],
    ["fused-minus.out", "head", [-99000, -100000]],
    ["footer-log.txt", "Temp", [1.5, 1.6, 1.7]],
    ["vectors.dat", 1, [0.5, 0.6]]
  ] as const
)("reads %s", ([name, column, values]) =>
  Effect.gen(function*() {
    expect(yield* readColumn(modelText(name), column)).toEqual(values)
  }).pipe(Effect.provide(NodePlatform.layer)))

it.effect("says what is in doubt in a model's table, and reads it when told", () =>
  Effect.gen(function*() {
    const [word, blocks] = [modelText("first-row-word.txt"), modelText("date-comma.OUT")]
    expect(yield* Effect.flip(readColumn(word, 0))).toMatchObject({ _tag: "UnreadableContent", line: 2, text: "dry" })
    expect(yield* readColumn(word, 0, { missing: ["dry"] })).toEqual([NaN, 1.5, 2.5])
    expect((yield* Effect.flip(readColumn(blocks, "LAID"))).message).toMatch(/2 blocks .* Set block/)
    expect(yield* readColumn(blocks, "LAID", { block: 1 })).toEqual([0.1, 0.2, 0.3, 0.4, 0.5, 0.6])
  }).pipe(Effect.provide(NodePlatform.layer)))

it.effect("reads the dates of a gauge and of a spreadsheet", () =>
  Effect.gen(function*() {
    const sheet = yield* seriesReader({ time: "Date", value: "Qobs (mm/day)" })(modelText("day-first.csv"))
    expect([...sheet.times]).toEqual([Date.UTC(2001, 0, 13), Date.UTC(2001, 0, 14)])
    const gauge = yield* seriesReader({ time: "datetime", value: "flow" })(modelText("gauge.rdb"))
    expect([...gauge.times]).toEqual([Date.UTC(2001, 0, 1), Date.UTC(2001, 0, 2)])
    const runs = yield* seriesReader({ time: "DAY", value: "LAID", block: -1 })(modelText("date-comma.OUT"))
    expect(runs.values[0]).toBe(0.1)
  }).pipe(Effect.provide(NodePlatform.layer)))
