import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import { Coordinate, ge, gt, inside, le, lt, NdArray, NoMatch, outside } from "effect-partialwrap/cf"
import { fieldOf, inMemory, range, valuesOf } from "./support.ts"

// The examples of cf-python's pages on Space, Coordinate and CoordinateBounds, with 3 times in the place of 7070.

const s = fieldOf({
  time: {
    dims: ["time"],
    data: [315, 345, 215_985.5],
    attributes: { standard_name: "time", units: "days since 450-1-1", calendar: "360_day" }
  },
  lat: {
    dims: ["lat"],
    data: range(64, 2.75, -86.625),
    attributes: { standard_name: "latitude", units: "degrees_north" }
  },
  lon: { dims: ["lon"], data: range(128, 2.8125), attributes: { standard_name: "longitude", units: "degrees_east" } },
  height: { dims: ["height"], data: [2], attributes: { standard_name: "height", units: "m" } },
  tas: {
    dims: ["time", "lat", "lon", "height"],
    data: NdArray.full([3, 64, 128, 1], 280),
    attributes: { standard_name: "air_temperature", units: "K", cell_methods: "time: mean (interval: 1.0 month)" }
  }
})
const square = Coordinate.make({ ncvar: "c", values: [[1, 2], [3, 4]], dims: ["y", "x"] })

describe("Space", () => {
  it("describes itself", () => {
    expect(String(s)).toBe("<CF Space: air_temperature(3, 64, 128)>")
    expect(s.summary().split("\n")).toEqual([
      "Data            : air_temperature(time, latitude, longitude) K",
      "Cell methods    : time: mean (interval: 1.0 month)",
      "Dimensions      : time(3) -> 0450-11-16T00:00:00 to 1049-12-16T12:00:00",
      "                : latitude(64) -> -86.625 to 86.625 degrees_north",
      "                : longitude(128) -> 0 to 357.1875 degrees_east",
      "                : height(1) -> 2 m"
    ])
    expect(s.cellMethods).toEqual([{ names: ["time"], method: "mean", intervals: ["1.0 month"] }])
    expect(s.dump({ id: "s", nc: true })).toMatch(/s\.ncvar = "tas"[^]*s\.height\.units = "m"/)
  })

  it("finds coordinates", () => {
    expect(String(s.coord("lon"))).toBe("<CF Coordinate: longitude(128)>")
    expect(s.coord("lon", { key: true })).toBe("dim2")
    expect(s.coord("lonX", { key: true })).toBeUndefined()
    expect(s.coord("lon", { exact: true })).toBeUndefined()
    expect(s.coord("longitude", { exact: true })?.size).toBe(128)
    expect(s.coord("lon", { role: "aux" })).toBeUndefined()
    expect(() => s.coord("l")).toThrow("latitude (lat) or longitude (lon)")
    expect(s.updateCoord("hei", (height) => height.setattr("long_name", "HEIGHT")).coord("heigh")?.longName).toBe(
      "HEIGHT"
    )
    expect(s.coord("height")?.copy().longName).toBeUndefined()
  })

  const lon = s.coord("lon")!
  it.each([
    [{ lon: 0 }, [3, 64]],
    [{ lon: [0, 45, 45.1] }, [3, 64, 2]],
    [{ lon: Float64Array.from(range(128, 2.8125)) }, [3, 64, 128]],
    // The page prints 64 here, which is the figure for 180.
    [{ lon: lon.test(lt(90)) }, [3, 64, 32]],
    [{ lon: 0, lat: gt(0) }, [3, 32]],
    [{ lon: lt(180) }, [3, 64, 64]],
    [{ long: lon.test(lt(180)) }, [3, 64, 64]],
    [{ lon: inside(90, 135) }, [3, 64, 17]],
    [{ lon: lon.test(ge(90)), longitude: lon.test(le(135)) }, [3, 64, 17]],
    [{ lon: 0, lat: 1.375, time: "450-11" }, [1]],
    [{}, [3, 64, 128]]
  ])("slices, case %#", (conditions, shape) => expect(s.slice(conditions).shape).toEqual(shape))

  it("slices by exact names", () => {
    expect(s.slice({ longitude: 0 }, { exact: true }).shape).toEqual([3, 64])
    expect(() => s.slice({ lon: 0 }, { exact: true })).toThrow('"lon" is not in the coordinates of air_temperature')
  })

  it.effect("compares", () =>
    Effect.gen(function*() {
      const warmer = s.map((value) => value + 1)
      expect(yield* s.equals(s.slice())).toBe(true)
      expect(yield* s.equals(s.copy())).toBe(true)
      expect(yield* s.differences(warmer)).toEqual([
        "24576 of 24576 values differ, first at [0, 0, 0]: 280 against 281"
      ])
      expect(yield* s.equals(warmer, { atol: 1 })).toBe(true)
      expect(yield* s.setattr("_rtol", 0.01).equals(warmer)).toBe(true)
      expect(yield* s.setattr("_rtol", 0.01).equals(warmer, { rtol: 0 })).toBe(false)
      expect(yield* s.setattr("_rtol", 0.01).equals(warmer, { rtol: 0, override: false })).toBe(true)
      expect(yield* s.equals(warmer.map((value) => value - 1))).toBe(true)
      expect(yield* s.equals(s.setattr("standard_name", "air_temperature_different"))).toBe(false)
      expect(yield* s.equals(s.reverseDims("lat"))).toBe(false)
      expect(yield* s.equals(3)).toBe(false)
      ;(yield* s.array).data[0] = 999
      expect(yield* s.firstDatum).toBe(280)
    }).pipe(inMemory))

  const bounds = square.withBounds([[[0], [1]], [[2], [3]]]).bounds!.setattr("standard_name", "air_temperature")
  it.each([
    [{ standard_name: "air_temperature" }, false, true],
    [{ standard: "^air.*" }, false, true],
    [{ standard_name: lt("b") }, false, true],
    [{ standard_name: outside("b", "p") }, false, true],
    [{ standard: [".*temp.*", "pressure"] }, false, true],
    [{ standard_name: "air_temperature" }, true, true],
    [{ standard_: "air_temperature" }, true, false],
    [{ standard: ["temp", "pressure"] }, false, false],
    [{ standard_name: inside("o", "p") }, false, false],
    [{ standardName: /temp/ }, false, true],
    [{}, false, true]
  ])("extracts, as bounds do, case %#", (criteria, exact, result) => {
    expect([s.extract(criteria, { exact }), bounds.extract(criteria, { exact })]).toEqual([result, result])
  })

  it("matches coordinates of one value, and units", () => {
    expect([s.match({ hei: 2 }), s.match({ height: gt(2) }), s.match({ latitude: 1.375 })]).toEqual([
      true,
      false,
      false
    ])
    expect([s.match({ Units: "degC" }), s.match({ units: "degC" }), s.match({ Units: "m" })]).toEqual([
      true,
      false,
      false
    ])
    expect(s.slice({ time: "1049" }).match({ time: "1049-12" })).toBe(true)
  })
})

describe("Coordinate", () => {
  it("gets, sets and deletes attributes", () => {
    const c = square.setattr("standard_name", "time").setattr("foo", 12.5)
    expect([c.getattr("foo"), c.getattr("bar", null), c.hasattr("foo"), square.hasattr("foo")]).toEqual([
      12.5,
      null,
      true,
      false
    ])
    expect(c.delattr("foo").attributes).toEqual({ standard_name: "time" })
    expect(() => c.getattr("constructor")).toThrow("is not in the attributes of time")
    expect(() => square.delattr("foo")).toThrow('"foo" is not in')
    expect(c.setattr("_private", 1).setattr("ncx", 1).ncatts()).toEqual(new Set(["standard_name", "foo"]))
    expect(c.properties({ nc: true })).toEqual(new Set(["standard_name", "foo", "ncvar"]))
    expect(c.dump({ id: "time_coord", omit: ["foo"] })).toMatch(
      /^(time_coord\.(?!foo).*\n)+time_coord.standard_name = "time"$/
    )
  })

  it.each(
    [
      ["add_offset", "addOffset", -4],
      ["axis", "axis", "Y"],
      ["calendar", "calendar", "noleap"],
      ["comment", "comment", "a comment"],
      ["history", "history", "created on 2012/10/01"],
      ["leap_month", "leapMonth", 2],
      ["leap_year", "leapYear", 1984],
      ["long_name", "longName", "zonal_wind"],
      ["missing_value", "missingValue", 1e30],
      ["month_lengths", "monthLengths", [34, 31]],
      ["positive", "positive", "up"],
      ["scale_factor", "scaleFactor", 10],
      ["standard_name", "standardName", "time"],
      ["units", "units", "degrees_east"],
      ["valid_max", "validMax", 100],
      ["valid_min", "validMin", 100],
      ["valid_range", "validRange", [100, 400]]
    ] as const
  )("has %s", (name, property, value) => {
    expect(square.setattr(name, value)[property]).toEqual(value)
    expect(square.setattr(name, value).delattr(name)[property]).toBeUndefined()
  })

  it("keeps the fill values alike", () => {
    expect(square.setattr("missing_value", 1e30).delattr("missing_value").fillValue).toBe(1e30)
    expect(square.setattr("_FillValue", 1).missingValue).toBeUndefined()
    expect(square.setattr("missing_value", 2).setattr("_FillValue", 1).missingValue).toBe(1)
  })

  it("has names", () => {
    const c = square.setattr("long_name", "Long")
    expect([c.name(), c.name({ default: "d" }), c.name({ ncvar: true }), c.name({ longName: true, ncvar: true })])
      .toEqual([undefined, "d", "c", "Long"])
  })

  it("compares and extracts", () => {
    const g = square.map((value) => value + 1)
    expect([square.equals(square), square.equals(g), square.equals(g.map((value) => value - 1))]).toEqual([
      true,
      false,
      true
    ])
    const [one, other] = [square.setattr("name", "name0"), square.setattr("name", "name1")]
    expect(one.differences(other)).toEqual(['name: "name0" against "name1"'])
    expect(one.equals(other, { ignore: ["name"] })).toBe(true)
    expect(one.extract({ name: "name\\d" })).toBe(one)
    expect(() => one.extract({ name: "name" })).toThrow(NoMatch)
  })

  it("overrides and converts units", () => {
    const p = Coordinate.make({
      ncvar: "p",
      values: [100_000],
      bounds: [[110_000, 90_000]],
      attributes: { units: "hPa" }
    })
    expect([p.overrideUnits("km").bounds?.units, p.overrideUnits("watts").firstDatum]).toEqual(["km", 100_000])
    expect(valuesOf(p.toUnits("bar").bounds)).toEqual([[110, 90]])
    expect(() => p.toUnits("km")).toThrow("Cannot convert")
    expect(() => p.setattr("units", "Pa")).toThrow("toUnits converts")
    expect(() => square.toUnits("m")).toThrow("has no units")
  })

  it("gives its data", () => {
    square.array.data[0] = 999
    expect([square.firstDatum, square.lastDatum, square.dtype, square.ndim, square.size]).toEqual([
      1,
      4,
      "float64",
      2,
      4
    ])
    expect([2, [2]].map((values) => Coordinate.make({ ncvar: "c", values }).isScalar)).toEqual([true, false])
    const gaps = square.withArray([[1, null], [3, 4]])
    expect(gaps.mask.toList()).toEqual([[false, true], [false, false]])
    expect(valuesOf(gaps.binaryMask())).toEqual([[1, 0], [1, 1]])
    expect(valuesOf(gaps.unmask(-1))).toEqual([[1, -1], [3, 4]])
    expect(square.chunk(3).map(valuesOf)).toEqual([[[1, 2]], [[3, 4]]])
  })

  it("rearranges with its bounds", () => {
    const c = square.withBounds([[[0, 1], [1, 2]], [[2, 3], [3, 4]]], { climatology: true })
    expect([c.climatology, square.climatology]).toEqual([true, false])
    expect(valuesOf(c.transpose().bounds)).toEqual([[[0, 1], [2, 3]], [[1, 2], [3, 4]]])
    expect(valuesOf(c.subset([[1, 0], [false, true]]))).toEqual([[4], [2]])
    expect(valuesOf(c.subset([-1, -1]).bounds)).toEqual([[[3, 4]]])
    const wide = c.subset([null, 0]).expandDims(2, "z")
    expect(
      [wide.squeeze(), wide.squeeze(1), wide.squeeze([1, 2]), wide.transpose([1, 2, 0])].map(({ bounds }) =>
        bounds?.shape
      )
    )
      .toEqual([[2, 2], [2, 1, 2], [2, 2], [1, 1, 2, 2]])
    expect(() => wide.squeeze(0)).toThrow("cannot be squeezed")
    const axis = Coordinate.make({ ncvar: "z", values: [1, 3], bounds: [[0, 2], [2, 4]] })
    expect(valuesOf(axis.reverseDims().bounds)).toEqual([[4, 2], [2, 0]])
    expect(valuesOf(axis.subset([0]).squeeze().expandDims(0, "z", false).bounds)).toEqual([[2, 0]])
  })
})
