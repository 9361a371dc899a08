import { expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as ds from "effect-partialwrap/dataset"
import { listsOf, logged, messageOf, series } from "./support.ts"

const merged = (datasets: Array<ds.Dataset>, dim = "time", options?: ds.MergeOptions) =>
  Effect.map(ds.merge(datasets, dim, options), listsOf)

const timed = (data: Array<number>, attributes: ds.Attributes, bounds?: Array<Array<number>>) =>
  ds.make({
    variables: {
      time: { dims: ["time"], data, dtype: "int32", attributes: { ...attributes, bounds: "edges" } },
      ...bounds && { edges: { dims: ["time", "side"], data: bounds } }
    }
  })

it.effect("fills what a dataset lacks, and promotes types", () =>
  Effect.gen(function*() {
    const parts = [series({ n: Int8Array.of(1), name: ["a"] }), series({ n: [0.5, 2], id: Int16Array.of(7, 8) })]
    expect(yield* merged(parts)).toEqual({ n: [1, 0.5, 2], name: ["a", null, null], id: [null, 7, 8] })
    expect(yield* merged([])).toEqual({})
    expect(yield* messageOf(merged([series({ n: [1] }), series({ n: ["a"] })]))).toContain('Variable "n"')
  }))

it.effect("stacks along a new dimension, or takes the first", () =>
  Effect.gen(function*() {
    const run = (k: number) => ds.make({ variables: { q: { dims: ["time"], data: [k] }, k, seed: -k } })
    const runs = [run(1), run(2)]
    expect(yield* merged(runs)).toEqual({ q: [1, 2], k: 1, seed: -1 })
    expect(yield* merged(runs, "time", { new: "run", variables: ["k"] })).toEqual({ q: [1, 2], k: [1, 2], seed: -1 })
    expect(yield* merged([...runs, ds.make()], "run"))
      .toEqual({ q: [[1], [2], [null]], k: [1, 2, null], seed: [-1, -2, null] })
    expect(yield* messageOf(merged(runs, "time", { new: "time" }))).toContain("already have")
    expect(yield* merged([yield* ds.select(run(3), { time: 0 }), run(4)])).toMatchObject({ q: [3, 4] })
  }))

it.effect("matches dimensions by name", () =>
  Effect.gen(function*() {
    const field = (dims: Array<string>, data: ds.Values) => ds.make({ variables: { v: { dims, data } } })
    const first = field(["x", "time"], [[1, 2], [3, 4]])
    expect(yield* merged([first, field(["time", "x"], [[5, 7], [6, 8]])])).toEqual({ v: [[1, 2, 5, 6], [3, 4, 7, 8]] })
    expect(yield* messageOf(merged([first, field(["time", "y"], [[5, 7]])]))).toContain(
      "Dataset 1 has it as (time: 1, y: 2)"
    )
    expect(yield* messageOf(merged([first, field(["time", "x"], [[5]])]))).toContain("(x: 2, time: 1) is needed")
  }))

it.effect("converts times and their bounds to the first units", () =>
  Effect.gen(function*() {
    const days = { units: "days since 2000-02-01", calendar: "noleap" }
    const hours = timed([12], { units: "hours since 2000-03-01", calendar: "365_day", valid_max: 24 }, [[0, 24]])
    const whole = yield* ds.merge([timed([1], days, [[0, 2]]), hours], "time")
    expect(listsOf(whole)).toEqual({ time: [1, 28.5], edges: [[0, 2], [28, 29]] })
    expect(whole.variables.time.attributes).toEqual({ units: days.units, calendar: "365_day", bounds: "edges" })
    expect((yield* merged([timed([1], days), hours])).edges).toEqual([[null, null], [28, 29]])
    expect(yield* messageOf(merged([timed([1], days), timed([1], { units: days.units })]))).toContain(
      "calendar standard"
    )
    expect(yield* messageOf(merged([timed([1], days), hours, timed([1], {})]))).toContain("Dataset 2 has no units")
    const dates = (count: bigint, unit: string) =>
      series({ t: new ds.NdArray({ dtype: "datetime64", shape: [1], data: BigInt64Array.of(count), unit }) })
    expect(yield* merged([dates(1n, "D"), dates(5n, "h")])).toEqual({ t: [24n, 5n] })
  }))

it.effect("lets later attributes win, unless they would misdescribe the values", () =>
  Effect.gen(function*() {
    const part = (attributes: ds.Attributes) =>
      ds.make({ variables: { q: { dims: ["time"], data: [1], attributes }, z: { data: 1, attributes } }, attributes })
    const whole = yield* ds.merge([part({ a: 1, b: 1, valid_max: 5 }), part({ b: 2, valid_max: 2 })], "time")
    expect([whole, whole.variables.q, whole.variables.z].map(({ attributes }) => attributes))
      .toEqual([{ a: 1, b: 2, valid_max: 2 }, { a: 1, b: 2 }, { a: 1, b: 2, valid_max: 5 }])
    expect(yield* messageOf(merged([part({ units: "K" }), part({ units: "degC" })]))).toContain(
      '"degC", but another has "K"'
    )
  }))

it.effect("warns of a coordinate that differs", () =>
  Effect.gen(function*() {
    const at = (data: ds.Values) =>
      ds.make({ variables: { lat: { dims: ["lat"], data }, q: { dims: ["time"], data: [1] } } })
    expect((yield* logged(merged([at([1, 2]), at([1n, 2n])])))[1]).toEqual([])
    expect((yield* logged(merged([at([1, 2]), at([2, 1])])))[1]).toEqual([
      expect.stringContaining('"lat" differs in dataset 1')
    ])
  }))
