import { describe, expect, it } from "@effect/vitest"
import { Effect, FastCheck } from "effect"
import {
  type Condition,
  type Conditions,
  ge,
  gt,
  inside,
  le,
  lt,
  NdArray,
  ne,
  nearest,
  outside,
  slice,
  type Space
} from "effect-partialwrap/cf"
import { along, fieldOf, inMemory, listOf, range, valuesOf } from "./support.ts"

const positions = (field: Space, name: string, condition: Condition) =>
  Effect.runSync(inMemory(listOf(field.slice({ [name]: condition })))) as Array<number>

const single = (values: Array<number>) => NdArray.from(values, { dtype: "float32" })

describe("numbers", () => {
  it.each([
    ["float32", single([48.1, 48.2, 48.3, 48.4])],
    ["float32 in a double", NdArray.from(single([48.1, 48.2, 48.3, 48.4]), { dtype: "float64" })],
    ["sums", NdArray.from([48.1, 48.1 + 0.1, 48.1 + 0.1 + 0.1, 48.1 + 0.1 + 0.1 + 0.1])]
  ])("match typed decimals: %s", (_, values) => {
    const field = along("y", values)
    expect([48.3, inside(48.2, 48.3), lt(48.2), gt(48.2), le(48.2), ne(48.4)].map((c) => positions(field, "y", c)))
      .toEqual([[2], [1, 2], [0], [2, 3], [0, 1], [0, 1, 2]])
    expect(() => field.slice({ y: 48.3001 })).toThrow("Nothing in y of v matches 48.3001. It has 48.")
  })

  it("tells apart long identifiers and tiny values", () => {
    expect(positions(along("id", [394220106431500, 394220106431501]), "id", 394220106431501)).toEqual([1])
    expect(positions(along("id", NdArray.from([2n ** 60n, 2n ** 60n + 1n])), "id", 2n ** 60n + 1n)).toEqual([1])
    expect(positions(along("r", [1e-15, 1e-12, 1]), "r", 1e-12)).toEqual([1])
  })

  it("finds each value of a long list", () => {
    const typed = range(20_000).map((at) => (at - 10_000) / 100)
    expect(along("y", single(typed)).slice({ y: typed }, { strict: true }).size).toBe(20_000)
    expect(along("lon", single(typed)).slice({ lon: typed.map((lon) => lon + 360) }, { strict: true }).size).toBe(
      20_000
    )
  })

  it("finds converted float32 values", () => {
    const field = along("z", single([0.1, 0.7]), { units: "km" }).updateCoord("z", (z) => z.toUnits("m"))
    expect(positions(field, "z", 700)).toEqual([1])
  })

  it("works on descending axes and skips missing values", () => {
    const field = along("lat", [60, 30, 0, -30], { units: "degrees_north" })
    expect([inside(0, 30), inside(30, 0), outside(0, 30), nearest(20)].map((c) => positions(field, "lat", c)))
      .toEqual([[1, 2], [1, 2], [0, 3], [1]])
    expect(() => field.slice({ lat: nearest(100) })).toThrow("It has 60 to -30 degrees_north.")
    expect(positions(along("z", [1, NaN, 3]), "z", ne(1))).toEqual([2])
  })

  it.effect("fails with a typed error", () =>
    Effect.gen(function*() {
      const wrong: Array<Conditions> = [
        { z: 9 },
        { z: [] },
        { zz: 1 },
        { z: "1" },
        { z: undefined as never },
        { z: NaN },
        { z: [true] }
      ]
      const errors = yield* Effect.forEach(
        wrong,
        (conditions) => Effect.flip(along("z", [1, 2]).pipe(slice(conditions)))
      )
      expect(errors.map(({ _tag }) => _tag).join()).toBe(
        "NoMatch,NoMatch,UnknownName,InvalidInput,InvalidInput,InvalidInput,LengthMismatch"
      )
    }))
})

describe("dates", () => {
  const daily = (calendar: string) => along("time", range(1100, 1, 0.5), { units: "days since 1991-01-01", calendar })

  it.each([
    ["standard", 365, 366, 29],
    ["noleap", 365, 365, 28],
    ["all_leap", 366, 366, 29],
    ["360_day", 360, 360, 30]
  ])(
    "are periods in the %s calendar",
    (calendar, first, days, february) => {
      const at = (condition: Condition) => positions(daily(calendar), "time", condition)
      expect(at("1992")).toEqual(range(days, 1, first))
      expect(at("1992-02")).toHaveLength(february)
      expect([lt("1992"), le("1992")].map((c) => at(c).length)).toEqual([first, first + days])
      expect([ge("1992"), gt("1992")].map((c) => at(c)[0])).toEqual([first, first + days])
      expect(at(inside("1991-10", "1992-09"))).toHaveLength(days)
      expect(at(inside("1992-12", "1992")).at(-1)).toBe(first + days - 1)
      expect(at([new Date("1992-01-01T12:00Z"), "1991-01-02", { year: 1991, month: 1, day: 3, hour: 12 }])).toEqual([
        1,
        2,
        first
      ])
    }
  )

  it("shows the range in dates, and refuses a date that does not exist", () => {
    expect(() => daily("noleap").slice({ time: "2002" })).toThrow(
      "It has 1991-01-01T12:00:00 to 1994-01-05T12:00:00 (0.5 to"
    )
    expect(() => daily("noleap").slice({ time: "1992-02-29" })).toThrow("does not exist in the noleap calendar")
  })

  it("puts rounded hours in their hour, and crosses 1582", () => {
    const hours = range(48).map((hour) => 100 + hour / 24)
    for (const values of [hours, single(hours)]) {
      const field = along("t", values, { units: "days since 2000-01-01" })
      for (const hour of range(24)) expect(positions(field, "t", `2000-04-10T${hour}`)).toEqual([hour])
    }
    expect(positions(along("t", range(40), { units: "days since 1582-10-01" }), "t", "1582-10")).toHaveLength(21)
  })

  it("may be stored as text", () => {
    const field = along("day", ["1991-12-31 00:00", "1992-01-01 00:00", "1992-12-31 06:00", "1993-01-01 00:00"])
    expect(["1992", inside("1991", "1992"), gt("1992"), "1992-12-31T06"].map((c) => positions(field, "day", c)))
      .toEqual([[1, 2], [0, 1, 2], [3], [2]])
  })

  it("converts times with their bounds", () => {
    const time = daily("360_day").coord("time")!.subset([[360]]).withBounds([[360, 361]]).toUnits(
      "hours since 1992-01-01"
    )
    expect([valuesOf(time), valuesOf(time.bounds), time.bounds?.dates()[1].day]).toEqual([[12], [[0, 24]], 2])
  })
})

describe("longitudes", () => {
  const globe = (values: Array<number>, half: number) =>
    along(
      "lon",
      values,
      { units: "degrees_east", bounds: "b" },
      { b: { dims: ["lon", "nv"], data: values.map((value) => [value - half, value + half]) } }
    )

  it("gives a monotonic axis with its bounds and data, for any range", () => {
    const { boolean, constantFrom, integer } = FastCheck
    const cases = [
      constantFrom(0, -180, 30, -345),
      boolean(),
      constantFrom(12, 13),
      integer({ min: -360, max: 360 }),
      integer({ min: 30, max: 359 })
    ] as const
    FastCheck.assert(
      FastCheck.property(...cases, (start, falls, count, west, width) => {
        const values = falls ? range(count, 30, start).reverse() : range(count, 30, start)
        const field = globe(values, falls ? -15 : 15)
        const lon = field.slice({ lon: inside(west, west + width) }).coord("lon")!
        const rising = range(width + 1, 1, west).filter((value) => (value - start) % 30 === 0)
        const expected = falls ? rising.reverse() : rising
        expect(valuesOf(lon)).toEqual(expected)
        expect(valuesOf(lon.bounds)).toEqual(
          expected.map((value) => falls ? [value + 15, value - 15] : [value - 15, value + 15])
        )
        expect(
          positions(field, "lon", inside(west, west + width)).map((at, i) => Math.abs(values[at] - expected[i]) % 360)
        )
          .toEqual(expected.map(() => 0))
      }),
      { seed: 9, numRuns: 200 }
    )
  })

  it("takes either convention", () => {
    const [east, centred] = [globe(range(36, 10), 5), globe(range(36, 10, -180), 5)]
    expect(valuesOf(east.slice({ lon: inside(350, 10) }).coord("lon"))).toEqual([-10, 0, 10])
    expect(valuesOf(centred.slice({ lon: inside(170, -170) }).coord("lon"))).toEqual([170, 180, 190])
    expect([-10, [10, -10], nearest(-2), outside(-340, -20)].map((c) => positions(east, "lon", c)))
      .toEqual([[35], [35, 1], [0], [0, 1, 35]])
    expect(positions(east, "lon", inside(340, Infinity))).toEqual([34, 35])
    const tenths = along("lon", single([0.1, 349.9, 359.9]))
    expect(positions(tenths.slice({ lon: inside(-10.1, 0.1) }), "lon", [-10.1, -0.1])).toEqual([1, 2])
  })
})

describe("indices", () => {
  it("refuses what would select something else than was meant", () => {
    const square = fieldOf({ c: { dims: ["x", "x"], data: [[1, 2], [3, 4]] } })
    expect(square.subset([1, 1]).shape).toEqual([1, 1])
    expect(() => square.subset([0])).toThrow("has the dimension x twice")
    expect(() => square.subset(1 as never)).toThrow("a list of indices")
    expect(() => square.subset({ x: { start: 5 } })).toThrow("selects nothing")
  })

  it("apply to a dimension that the data leaves out", () => {
    const field = fieldOf({ v: { dims: ["time", "x"], data: [[1, 2, 3]] } })
    expect(field.subset({ time: -1, x: [0, 2] }).shape).toEqual([2])
    expect(() => field.subset({ time: 1 })).toThrow("1 is no index of dimension time")
  })
})

describe("stations", () => {
  const gauges = fieldOf({
    gauge_name: { dims: ["station"], data: ["Guer  ", "Léguer", "Trieux"] },
    lon: { dims: ["station"], data: [1, 2, 356], attributes: { units: "degrees_east" } },
    q: { dims: ["station"], data: [0, 1, 2] }
  })

  it("go by name, in the order asked for", () => {
    expect(
      ["Guer", "Léguer".normalize("NFD"), ["Trieux", "Guer"], ne("Guer")].map((c) => positions(gauges, "gauge", c))
    )
      .toEqual([[0], [1], [2, 0], [1, 2]])
    expect(() => gauges.slice({ gauge: ["Guer", "Leguer"] })).toThrow('of which "Léguer" is nearest')
    expect(() => gauges.slice({ gauge: 1 })).toThrow("holds text")
  })

  it("keep their order and longitudes, and meet all conditions", () => {
    expect(valuesOf(gauges.slice({ lon: inside(-5, 1) }).coord("lon"))).toEqual([1, 356])
    expect(valuesOf(gauges.slice({ gauge: ["Trieux", "Léguer", "Guer"], lon: inside(-5, 1) }).coord("lon"))).toEqual([
      356,
      1
    ])
    expect(() => gauges.slice({ gauge: "Guer", lon: 2 })).toThrow("and the other conditions on station")
  })
})
