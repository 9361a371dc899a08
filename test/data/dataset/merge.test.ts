import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck as fc } from "effect"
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

describe("times in 64-bit integers", () => {
  const DAY = 86_400_000_000_000n
  const NOT_A_TIME = -(2n ** 63n)
  const counting = (units: string, time: ds.Values, edges?: ds.Values) =>
    series(
      { time, ...edges !== undefined && { edges } },
      { time: { units, calendar: "proleptic_gregorian", bounds: "edges" } }
    )
  const mergedTimes = (...parts: Array<ds.Dataset>) =>
    Effect.map(ds.merge(parts, "time"), (all) => ({ units: all.variables.time.attributes.units, ...listsOf(all) }))

  it.effect("stay exact, whatever their steps and dates", () =>
    Effect.gen(function*() {
      const steps = { days: DAY, hours: DAY / 24n, seconds: 10n ** 9n, microseconds: 1000n, nanoseconds: 1n }
      const partOf = fc.record({
        step: fc.constantFrom(...Object.entries(steps)),
        second: fc.nat(2e9),
        nanosecond: fc.oneof(fc.constant(0), fc.nat(1e9 - 1)),
        offsets: fc.array(fc.bigInt(-(10n ** 18n), 10n ** 18n), { minLength: 1, maxLength: 3 })
      }).map(({ nanosecond, offsets, second, step: [name, step] }) => {
        const date = `${new Date(second * 1e3).toISOString().slice(0, 19)}.${String(nanosecond).padStart(9, "0")}`
        const origin = BigInt(second) * 10n ** 9n + BigInt(nanosecond)
        const counts = offsets.map((offset) => offset / step)
        const instants = counts.map((count) => origin + count * step)
        return { dataset: counting(`${name} since ${date}`, counts), date, origin, instants }
      })
      let exactCount = 0
      for (const parts of fc.sample(fc.array(partOf, { minLength: 2, maxLength: 3 }), { seed: 15, numRuns: 300 })) {
        const { attributes, data } = (yield* ds.merge(parts.map(({ dataset }) => dataset), "time")).variables.time
        const [name, , date] = String(attributes.units).split(" ")
        const step = steps[name as keyof typeof steps] ?? { minutes: 60n * 10n ** 9n, milliseconds: 10n ** 6n }[name]
        const expected = parts.flatMap(({ instants }) => instants.map((instant) => instant - parts[0].origin))
        expect(date).toBe(parts[0].date)
        if (data!.dtype === "int64") {
          exactCount++
          expect((data!.toList() as Array<bigint>).map((count) => count * step)).toEqual(expected)
        } else {
          const found = data!.toNumbers().map((count) => count * Number(step))
          found.forEach((time, at) => expect(Math.abs(time - Number(expected[at]))).toBeLessThan(1000))
        }
      }
      expect(exactCount).toBeGreaterThan(100)
    }))

  it.effect("take their bounds along, and floats, gaps and xarray's NaT", () =>
    Effect.gen(function*() {
      const first = counting("days since 2000-01-01", [1n, NOT_A_TIME], [2n, null])
      const second = counting("nanoseconds since 2001-01-01", [0n], [200n * DAY + 1n])
      const third = counting("days since 1950-01-01", [18_262 + 1 / 24, NaN])
      expect(yield* mergedTimes(first, second, third)).toEqual({
        units: "nanoseconds since 2000-01-01",
        time: [DAY, NOT_A_TIME, 366n * DAY, DAY / 24n, null],
        edges: [2n * DAY, null, 566n * DAY + 1n, null, null]
      })
      const units = "nanoseconds since 2000-01-01"
      expect(yield* mergedTimes(counting(units, [2n ** 60n + 1n]), counting(units, [5, NaN])))
        .toEqual({ units, time: [2n ** 60n + 1n, 5n, null] })
    }))

  it.effect("become doubles in the first units where those hold them", () =>
    Effect.map(
      mergedTimes(counting("days since 2000-01-01", [0n]), counting("hours since 2000-01-02", [1n])),
      (found) => expect(found).toEqual({ units: "days since 2000-01-01", time: [0, 25 / 24] })
    ))

  it.effect("count from another's date where the first is too far, or fail", () =>
    Effect.gen(function*() {
      const fine = counting("nanoseconds since 1970-01-01", [2n ** 60n + 1n])
      expect(yield* mergedTimes(counting("days since 0001-01-01", [719_163n]), fine))
        .toEqual({ units: "nanoseconds since 1970-01-01", time: [DAY, 2n ** 60n + 1n] })
      expect(yield* messageOf(mergedTimes(counting("days since 0001-01-01", [0n]), fine))).toContain("too long")
    }))
})

it.effect("warns of flags that differ in meaning", () =>
  Effect.gen(function*() {
    const sky = (flag_meanings: string) => series({ sky: [0] }, { sky: { flag_values: [0, 1], flag_meanings } })
    expect((yield* logged(merged([sky("clear cloudy"), sky("clear cloudy")])))[1]).toEqual([])
    expect((yield* logged(merged([sky("clear cloudy"), sky("cloudy clear")])))[1])
      .toEqual([expect.stringContaining('flags of "sky"')])
  }))
