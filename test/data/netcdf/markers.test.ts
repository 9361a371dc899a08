import { FileSystem } from "@effect/platform"
import { describe, expect, it } from "@effect/vitest"
import { Effect } from "effect"
import * as cf from "effect-partialwrap/cf"
import * as ds from "effect-partialwrap/dataset"
import { layer } from "effect-partialwrap/memory"
import * as nc from "effect-partialwrap/netcdf"
import { selvar } from "effect-partialwrap/view"
import { unpack } from "../../../src/data/netcdf/packing.ts"

const of = (dtype: nc.NetcdfType, ...values: Array<number>) => nc.NdArray.from(values, { dtype })
const f32 = (...values: Array<number>) => of("float32", ...values)
const f64 = (...values: Array<number>) => of("float64", ...values)
const i16 = (...values: Array<number>) => of("int16", ...values)
const inMemory = Effect.provide(layer({}))
const missingIn = (array: nc.NdArray) => array.toNumbers().flatMap((value, at) => Number.isNaN(value) ? at : [])

type Attributes = Record<string, string | nc.NdArray>

const save = (stored: nc.NdArray, attributes: Attributes, format: nc.NetcdfFormat = "classic") =>
  Effect.scoped(Effect.gen(function*() {
    const output = yield* nc.createNetcdf("in.nc", { format })
    yield* output.defineDimension("x", stored.size)
    yield* output.defineVariable("v", { dtype: stored.dtype as nc.NetcdfType, dimensions: ["x"], attributes })
    yield* output.write("v", stored, { raw: true })
  }))

const KELVIN = { scale_factor: f32(0.01), add_offset: f32(273.15) }
const HUNDREDTHS = { scale_factor: f32(0.01) }

/** A label, the stored values, their attributes, and the positions that are missing. */
const cases: Array<[string, nc.NdArray, Attributes, Array<number>]> = [
  ["a double marker on floats", f32(1, -999.9, 1e20), { missing_value: f64(-999.9, 1e20) }, [1, 2]],
  ["a float marker on doubles", f64(1, -999.9, Math.fround(-999.9)), { missing_value: f32(-999.9) }, [1, 2]],
  ["a marker too small for floats", f32(0, 1), { missing_value: f64(1e-300) }, []],
  ["a marker as text", f32(1, -1e34), { missing_value: "-1.e+34f" }, [1]],
  ["markers as a list in text", i16(1, -99, -88), { missing_value: "-99, -88\0" }, [1, 2]],
  ["text that is no marker", i16(0, 1), { missing_value: "none, or 1" }, []],
  ["one of two markers that fits", i16(-99, 1), { missing_value: f64(1e20, -99) }, [0]],
  ["a fraction on integers", i16(-999, -1000), { missing_value: f64(-999.9) }, []],
  ["an unsigned marker in a wider type", of("int8", -1, -2), { _Unsigned: "true", missing_value: i16(255) }, [0]],
  ["a marker in unpacked units", i16(-9990, -999, 5), { scale_factor: f32(0.1), missing_value: f32(-99.9) }, [1]],
  ["a whole marker in either units", i16(-9990, -999, 5), { scale_factor: f32(0.1), missing_value: f32(-999) }, [0, 1]],
  ["a stored marker as a float", i16(32_767, 3), { add_offset: f32(32_764), missing_value: f32(32_767) }, [0]],
  ["double limits on floats", f32(0.1, 0.7, 0.8, 0), { valid_range: f64(0.1, 0.7) }, [2, 3]],
  ["float limits on doubles", f64(0.1, 0.7, 0.8), { valid_min: f32(0.1), valid_max: f32(0.7) }, [2]],
  ["limits as text", f32(-91, 90), { valid_min: "-90.0", valid_max: "90.0" }, [0]],
  ["limits that are backwards", f32(-91, 45), { valid_range: f32(90, -90) }, [0]],
  ["limits beyond the type", i16(-1, 5), { valid_range: f64(0, 1e6) }, [0]],
  ["a range that makes bytes unsigned", of("int8", -56, -1, 3), { valid_range: i16(0, 250) }, [1]],
  ["a range in unpacked units", i16(-7315, 0, 5685, 5686), { ...KELVIN, valid_range: f32(200, 330) }, [3]],
  ["fractions in unpacked units", i16(-9000, 0), { ...KELVIN, valid_range: f32(185.16, 331.16) }, [0]],
  ["one limit in unpacked units", i16(-9000, 0, 100), { ...KELVIN, valid_min: f32(200) }, [0]],
  ["a falling scale", i16(-900, 0, 900), { scale_factor: f64(-0.5), valid_range: f64(-10.5, 500) }, [2]],
  ["a float range in stored units", i16(0, 500, 1001), { add_offset: f32(5000), valid_range: f32(0, 1000) }, [2]],
  ["flags above a stored range", i16(0, 50, 250, 251), { ...HUNDREDTHS, valid_range: i16(0, 100) }, [2, 3]],
  ["a stored range of packed floats", f32(1, 50, 250), { ...HUNDREDTHS, valid_range: f32(0, 100) }, [2]]
]

describe("missing values", () => {
  it.effect.each(cases)("follow %s on every route", ([, stored, attributes, expected]) =>
    Effect.gen(function*() {
      yield* save(stored, attributes)
      const dataset = yield* ds.read("in.nc")
      yield* nc.copyFile("in.nc", "copy.nc")
      const written = ["dataset", "field"].map((name) => `${name}.${stored.dtype === "int8" ? "nc" : "nc3"}`)
      yield* ds.write(written[0], dataset)
      yield* cf.write(written[1], yield* cf.read("in.nc"))
      const arrays = [
        dataset.variables.v.data!,
        yield* (yield* cf.read1("in.nc")).array,
        yield* selvar(yield* nc.openNetcdf("in.nc"), "v").read(),
        ...yield* Effect.forEach(["in.nc", "copy.nc", ...written], (file) => nc.readVariable(file, "v"))
      ]
      expect(missingIn(arrays[0])).toEqual(expected)
      for (const array of arrays) expect(array.toNumbers()).toEqual(arrays[0].toNumbers())
      for (let at = 0; at < stored.size; at++) {
        const cell = yield* nc.readVariable("in.nc", "v", { select: [[at]] })
        expect(cell.toNumbers()).toEqual([arrays[0].toNumbers()[at]])
      }
    }).pipe(Effect.scoped, inMemory))

  it.each([f64(-999.9), "-999.9"])("follow a _FillValue of another type, and the default too", (_FillValue) => {
    expect(missingIn(unpack(f32(1, -999.9, 9.969209968386869e36), { _FillValue }))).toEqual([1, 2])
  })

  it.effect("keep their marker in a dataset's file", () =>
    Effect.gen(function*() {
      yield* save(f32(1, -999.9), { missing_value: f64(-999.9) })
      yield* ds.write("out.nc3", yield* ds.read("in.nc"))
      expect(yield* nc.readVariable("out.nc3", "v", { raw: true })).toEqual(f32(1, -999.9))
    }).pipe(inMemory))

  it.effect.each([
    { stored: i16(-1000, 0, 1000), attributes: { ...KELVIN, valid_range: i16(200, 330) } },
    { stored: f32(-1000, 0, 1000), attributes: { ...KELVIN, valid_range: f32(200, 330) } },
    { stored: i16(10, 9000, 20_000), attributes: { scale_factor: f32(1e-4), valid_range: f32(0, 10_000) } }
  ])(
    "get a message whose way out works, where the range's units are unclear",
    ({ attributes, stored }) =>
      Effect.gen(function*() {
        yield* save(stored, attributes)
        const { message } = yield* Effect.flip(nc.readVariable("in.nc", "v", { select: [2] }))
        expect(message).toMatch(/^v in in.nc: Its valid_range \(.*stored or in unpacked units.*replaceAtt/)
        expect((yield* Effect.flip(ds.read("in.nc"))).message).toBe(message)
        const valid_range = /that is (\S+) to (\S+)\. /.exec(message)!.slice(1).map(Number)
        yield* nc.copyFile("in.nc", "in.nc", { replaceAtt: { v: { valid_range } } })
        expect(missingIn(yield* nc.readVariable("in.nc", "v"))).toEqual([])
      }).pipe(inMemory)
  )

  it("get a message where a range may be unsigned", () => {
    expect(() => unpack(i16(5), { valid_range: i16(0, -6) })).toThrow(/valid_range \(0, -6\).*_Unsigned/)
  })
})

describe("netcdfWriter", () => {
  it.effect.each(["classic", "netcdf4"] as const)(
    "leaves each missing cell as it is in %s",
    (format) =>
      Effect.gen(function*() {
        yield* save(f32(1, -999.9, -888, 77, NaN), { missing_value: f64(-999.9, -888), valid_max: f32(10) }, format)
        yield* nc.netcdfWriter([{ name: "v", mode: "scale" }, { name: "v", mode: "add" }])("in.nc", [2, 1], { pid: 1 })
        expect(yield* nc.readVariable("in.nc.1", "v", { raw: true })).toEqual(f32(3, -999.9, -888, 77, NaN))
      }).pipe(inMemory)
  )

  it.effect.each<[string, nc.NdArray, Attributes, nc.NetcdfTarget["mode"], number]>([
    ["11 would .* valid_range \\(0, 10\\)", f32(1, 3), { valid_range: f32(0, 10) }, "set", 11],
    ['12 \\(after "scale"\\) .* valid_max', f32(1, 3), { valid_max: f32(10) }, "scale", 4],
    ['0 \\(after "add"\\) .* _FillValue', f64(1, 3), { _FillValue: f64(0) }, "add", -3],
    ["-999.90001 would .* missing_value", f32(1, 3), { missing_value: f64(-999.9) }, "set", -999.90001],
    ["1e-60 would .* _FillValue", f32(1, 3), { _FillValue: f32(0) }, "set", 1e-60],
    ["-127 would .* default fill value of int8", of("int8", 1), {}, "set", -127],
    ["0.091, .* _FillValue", i16(1), { ...HUNDREDTHS, _FillValue: i16(9) }, "set", 0.091],
    ["331 would .* valid_range", i16(1), { ...KELVIN, valid_range: f32(200, 330) }, "set", 331]
  ])("refuses: %s", ([pattern, stored, attributes, mode, x]) =>
    Effect.gen(function*() {
      const fs = yield* FileSystem.FileSystem
      yield* save(stored, attributes)
      yield* fs.writeFileString("out.nc", "of the last run")
      const error = yield* Effect.flip(nc.netcdfWriter([{ name: "v", mode }], { templateFile: "in.nc" })("out.nc", [x]))
      expect([error._tag, error.message]).toEqual([
        "InvalidInput",
        expect.stringMatching(`^v in .*in.nc: .*${pattern}`)
      ])
      expect(yield* fs.readFileString("out.nc")).toBe("of the last run")
    }).pipe(inMemory))

  it.effect("takes what rounds to a limit", () =>
    Effect.gen(function*() {
      yield* save(f32(0), { valid_range: f64(0, 0.1) })
      yield* nc.netcdfWriter(["v"])("in.nc", [0.1])
      expect(yield* nc.netcdfReader("v")("in.nc")).toEqual([Math.fround(0.1)])
    }).pipe(inMemory))
})
