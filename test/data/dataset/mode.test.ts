import { expect, it } from "@effect/vitest"
import { ConfigProvider, Effect } from "effect"
import * as ds from "effect-partialwrap/dataset"
import { logged, messageOf, weather } from "./support.ts"

const configured = (value?: string) =>
  Effect.withConfigProvider(ConfigProvider.fromMap(new Map(value === undefined ? [] : [["DS_MODE", value]])))

const misses: Array<[string, (dataset: ds.Dataset) => Effect.Effect<unknown, ds.DatasetError>, unknown]> = [
  ["attr", ds.attr("tmie"), undefined],
  ["attr of a variable", ds.attr("units", { var: "tmie" }), undefined],
  ["setting attr", ds.attr("units", "K", { var: "tmie" }), weather],
  ["attrs", ds.attrs("tmie"), {}],
  ["dim", ds.dim("tmie"), 0],
  ["dims", ds.dims("tmie"), []],
  ["meta", ds.meta("tmie"), {}],
  ["rename", ds.rename("tmie", "t"), weather],
  ["renameAttr", ds.renameAttr("tmie", "t"), weather],
  ["renameDim", ds.renameDim("tmie", "t"), weather],
  ["require var", ds.require("var", "tmie"), false],
  ["require dim", ds.require("dim", "tmie", { var: "time" }), false],
  ["require attr", ds.require("attr", "tmie", { var: "time" }), false],
  ["rm", ds.rm("tmie"), weather],
  ["rmAttr", ds.rmAttr("tmie"), weather],
  ["size", ds.size("tmie"), undefined],
  ["type", ds.type("tmie"), undefined],
  ["var", ds.var("tmie"), undefined]
]

for (const [name, operation, fallback] of misses) {
  it.effect(`${name} follows the mode`, () =>
    Effect.gen(function*() {
      const effect = weather.pipe(operation)
      const error = yield* Effect.flip(ds.withMode(effect, "strict"))
      expect(error).toMatchObject({ _tag: "UnknownName", unknown: "tmie" })
      expect(yield* logged(ds.withMode(effect, "moderate"))).toEqual([fallback, [error.message]])
      expect(yield* logged(ds.withMode(effect, "soft"))).toEqual([fallback, []])
    }))
}

it.effect("a misspelt name that would change the numbers fails in soft mode too", () =>
  Effect.gen(function*() {
    for (
      const effect of [
        ds.select(weather, { tmie: 0 }),
        ds.groupBy(weather, "tmie", [0, 0, 1], "mean"),
        ds.groupBy(weather, "time", "tmie", "mean"),
        ds.merge([weather], "run", { variables: ["tmie"] })
      ]
    ) expect(yield* Effect.flip(ds.withMode(effect, "soft"))).toMatchObject({ unknown: "tmie", nearest: "time" })
  }))

it.effect("the mode comes from withMode, then DS_MODE, and is otherwise soft", () =>
  Effect.gen(function*() {
    expect(yield* ds.mode.pipe(configured())).toBe("soft")
    expect(yield* ds.mode.pipe(configured(" Strict"))).toBe("strict")
    expect(yield* messageOf(ds.mode.pipe(configured("hard")))).toContain('DS_MODE is "hard"')
    const inner = ds.mode.pipe(ds.withMode("soft"))
    expect(yield* Effect.all([inner, ds.mode], { concurrency: 2 }).pipe(ds.withMode("moderate"), configured("strict")))
      .toEqual(["soft", "moderate"])
  }))
