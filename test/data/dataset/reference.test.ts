// The examples of ds-format's Python API.
import type { FileSystem } from "@effect/platform/FileSystem"
import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as ds from "effect-partialwrap/dataset"
import type { YieldWrap } from "effect/Utils"
import { inMemory, listsOf, series, weather } from "./support.ts"

const example = (
  name: string,
  body: (d: ds.Dataset) => Generator<YieldWrap<Effect.Effect<unknown, unknown, FileSystem>>, void>
) =>
  it.effect(name, () =>
    ds.write("dataset.nc", weather).pipe(
      Effect.zipRight(ds.read("dataset.nc")),
      Effect.flatMap((d) => Effect.gen(() => body(d))),
      inMemory()
    ))

const temperature = { var: "temperature" }
const metadata = {
  ".": { title: "Temperature data" },
  temperature: { long_name: "temperature", units: "celsius", ".dims": ["time"], ".size": [3], ".type": "float64" },
  time: { long_name: "time", units: "s", ".dims": ["time"], ".size": [3], ".type": "int64" }
}

example("attr", function*(d) {
  expect(yield* ds.attr(d, "long_name", temperature)).toBe("temperature")
  expect(yield* ds.attr(d, "title")).toBe("Temperature data")
  expect(yield* ds.attr(yield* ds.attr(d, "units", "K", temperature), "units", temperature)).toBe("K")
  expect(yield* ds.attr(d, "units", temperature)).toBe("celsius")
})

example("attrs", function*(d) {
  expect(yield* ds.attrs(d, "temperature")).toEqual({ long_name: "temperature", units: "celsius" })
  expect(yield* ds.attrs(d)).toEqual({ title: "Temperature data" })
  const values = { long_name: "new temperature", units: "K" }
  expect(yield* ds.attrs(yield* ds.attrs(d, "temperature", values), "temperature")).toEqual(values)
})

example("dim and dims", function*(d) {
  expect(yield* ds.dim(d, "time")).toBe(3)
  expect(yield* ds.dim(yield* ds.read("dataset.nc", { variables: [], full: true }), "time", { full: true })).toBe(3)
  expect(yield* ds.dims(d)).toEqual(["time"])
  expect(yield* ds.dims(d, { size: true })).toEqual({ time: 3 })
  expect(yield* ds.dims(d, "temperature")).toEqual(["time"])
})

example("find and findall", function*(d) {
  expect(yield* ds.find(d, "var", "temp*")).toBe("temperature")
  expect(yield* ds.findall(d, "var", "t*")).toEqual(["temperature", "time"])
})

example("groupBy", function*() {
  const time = [1, 2, 3, 4]
  const means = yield* ds.groupBy(series({ time, temperature: [1, 3, 4, 6] }), "time", time.map((t) => t > 2), "mean")
  expect(listsOf(means)).toEqual({ time: [1.5, 3.5], temperature: [2, 5] })
})

example("merge and readdir", function*() {
  const parts = [
    series({ time: [1, 2, 3], temperature: [16, 18, 21] }),
    series({ time: [4, 5, 6], temperature: [23, 25, 28] })
  ]
  const whole = { time: [1, 2, 3, 4, 5, 6], temperature: [16, 18, 21, 23, 25, 28] }
  expect(listsOf(yield* ds.merge(parts, "time"))).toEqual(whole)
  yield* Effect.gen(function*() {
    yield* Effect.forEach(parts, (part, at) => ds.write(`dataset${at + 1}.nc`, part))
    expect((yield* ds.readdir(".")).datasets.map(listsOf)).toEqual(parts.map(listsOf))
    expect(listsOf((yield* ds.readdir(".", { merge: "time" })).dataset)).toEqual(whole)
  }).pipe(inMemory())
})

example("meta", function*(d) {
  expect(yield* ds.meta(d)).toEqual(metadata)
  expect(yield* ds.meta(d, "temperature")).toEqual(metadata.temperature)
  const value = { ".dims": ["new_time"], long_name: "new temperature", units: "K" }
  expect(yield* ds.meta(yield* ds.meta(d, "temperature", value), "temperature"))
    .toEqual({ ...value, ".size": [3], ".type": "float64" })
})

example("read and write", function*() {
  const first = yield* ds.read("dataset.nc", { variables: "temperature", select: { time: 0 } })
  expect(listsOf(first)).toEqual({ temperature: 16 })
  expect(yield* ds.meta(yield* ds.read("dataset.nc", { variables: [], full: true }))).toEqual(metadata)
  const variables = { time: [1, 2, 3], temperature: [16, 18, 21] }
  yield* ds.write("bare.nc", ds.make({ variables }))
  expect(listsOf(yield* ds.read("bare.nc"))).toEqual(variables)
})

example("the renames", function*(d) {
  expect(ds.vars(yield* ds.rename(d, "temperature", "new_temperature"))).toEqual(["new_temperature", "time"])
  expect(yield* ds.attrs(yield* ds.renameAttr(d, "units", "new_units", temperature), "temperature"))
    .toEqual({ long_name: "temperature", new_units: "celsius" })
  expect(yield* ds.attrs(yield* ds.renameAttr(d, "title", "new_title"))).toEqual({ new_title: "Temperature data" })
  expect(yield* ds.dims(yield* ds.renameDim(d, "time", "new_time"))).toEqual(["new_time"])
})

example("require and the removals", function*(d) {
  expect(yield* ds.require(d, "var", "temperature")).toBe(true)
  expect(ds.vars(yield* ds.rm(d, "temperature"))).toEqual(["time"])
  expect(yield* ds.attrs(yield* ds.rmAttr(d, "long_name", temperature), "temperature")).toEqual({ units: "celsius" })
  expect(yield* ds.attrs(yield* ds.rmAttr(d, "title"))).toEqual({})
})

example("select", function*(d) {
  expect(listsOf(yield* ds.select(d, { time: 0 })).temperature).toBe(16)
  expect(listsOf(yield* ds.select(d, { time: [false, true, true] })).temperature).toEqual([18, 21])
})

example("size, type, var and vars", function*(d) {
  expect(yield* ds.size(d, "temperature")).toEqual([3])
  expect(yield* ds.type(d, "temperature")).toBe("float64")
  const whole = yield* ds.type(d, "temperature", "int64")
  expect([yield* ds.type(whole, "temperature"), listsOf(whole).temperature]).toEqual(["int64", [16n, 18n, 21n]])
  expect((yield* ds.var(d, "temperature"))?.toList()).toEqual([16, 18, 21])
  expect(listsOf(yield* ds.var(d, "temperature", [17, 18, 22])).temperature).toEqual([17, 18, 22])
  expect(ds.vars(d)).toEqual(["temperature", "time"])
  const outline = yield* ds.read("dataset.nc", { variables: [], full: true })
  expect([ds.vars(outline), ds.vars(outline, { full: true })]).toEqual([[], ["temperature", "time"]])
})
