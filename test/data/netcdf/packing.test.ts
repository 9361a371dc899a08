import { expect, it } from "@effect/vitest"
import { NdArray, type NetcdfType } from "effect-partialwrap/netcdf"
import { pack, unpack } from "../../../src/data/netcdf/packing.ts"

const of = (dtype: NetcdfType, ...values: Array<number | bigint | null>) => NdArray.from(values, { dtype })

it.each([
  ["the default fill value", of("int16", -32_767, 1), {}, [null, 1]],
  ["the default fill value of floats", of("float32", 9.969209968386869e36, 1), {}, [null, 1]],
  ["_FillValue in place of the default", of("int16", -32_767, 1), { _FillValue: of("int16", 1) }, [-32_767, null]],
  ["several missing values", of("int32", 1, 2, 3), { missing_value: of("float64", 1, 3) }, [null, 2, null]],
  ["no value that the type cannot hold", of("int8", 44), { missing_value: of("int32", 300) }, [44]],
  ["NaN", of("float64", NaN, 1), { _FillValue: of("float64", NaN) }, [null, 1]],
  ["valid_range before valid_min", of("int8", 0, 1, 6), { valid_range: of("int8", 1, 5), valid_min: of("int8", 3) }, [
    null,
    1,
    null
  ]],
  ["nothing at valid_max", of("int16", 99, 100, 101), { valid_max: of("int16", 100) }, [99, 100, null]],
  ["nothing at valid_min", of("int16", -1, 0, 1), { valid_min: of("int16", 0) }, [null, 0, 1]],
  ["nothing at the ends of valid_range", of("float64", 0, 0.5, 2.5, 3), { valid_range: of("float64", 0.5, 2.5) }, [
    null,
    0.5,
    2.5,
    null
  ]],
  ["nothing at an unsigned valid_max", of("int8", -56, -55), { _Unsigned: "true", valid_max: of("int8", -56) }, [
    200,
    null
  ]],
  [
    "nothing at a 64-bit valid_min",
    of("int64", 2n ** 60n, 2n ** 60n + 1n),
    { valid_min: of("int64", 2n ** 60n + 1n) },
    [null, 2n ** 60n + 1n]
  ],
  ["nothing at a packed valid_max", of("int16", 4, 5), { scale_factor: of("float64", 2), valid_max: of("int16", 4) }, [
    8,
    null
  ]],
  ["unsigned bytes", of("int8", -1, -2, -127), { _Unsigned: "true", _FillValue: of("int8", -1) }, [null, 254, 129]],
  ["exact 64-bit values", of("int64", 2n ** 60n, 2n ** 60n + 1n), { _FillValue: of("int64", 2n ** 60n) }, [
    null,
    2n ** 60n + 1n
  ]]
])("masks %s", (_, stored, attributes, expected) => {
  const before = stored.data.slice()
  expect(unpack(stored, attributes).toList()).toEqual(expected)
  expect(stored.data).toEqual(before)
})

it("unpacks in the precision of the attributes", () => {
  const single = unpack(of("int16", 3), { scale_factor: of("float32", 0.1), add_offset: of("float32", 1) })
  expect([single.dtype, single.get(0)]).toEqual(["float32", Math.fround(Math.fround(3 * Math.fround(0.1)) + 1)])
  expect(unpack(of("int16", 3), { scale_factor: of("float64", 0.1) }).get(0)).toBe(3 * 0.1)
  expect(() => unpack(of("int16", 3), { scale_factor: "0.1" })).toThrow(/scale_factor is not a single number/)
})

it("packs with ties to even, and refuses what would read back as something else", () => {
  const packing = { dtype: "int8", attributes: { scale_factor: of("float64", 2), _FillValue: of("int8", 9) } } as const
  expect(pack(of("float64", 1, 3, -1, -3, null), packing).toList()).toEqual([0, 2, 0, -2, 9])
  expect(() => pack(of("float64", 256), packing)).toThrow(/does not fit int8/)
  expect(() => pack(of("float64", 18), packing)).toThrow(/would be read as missing/)
  expect(() => pack(of("float64", 1.5), { dtype: "int32", attributes: {} })).toThrow(/1.5, which does not fit/)
  expect(() => pack(of("float64", 1e39), { dtype: "float32", attributes: {} })).toThrow(/does not fit float32/)
  expect(pack(of("float64", 200), { dtype: "int8", attributes: { _Unsigned: "true" } }).toList()).toEqual([-56])
})
