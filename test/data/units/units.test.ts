import { expect, it } from "@effect/vitest"
import * as FastCheck from "effect/FastCheck"
import { InvalidInput } from "../../../src/core/errors/errors.ts"
import { converterOf } from "../../../src/data/units/index.ts"
import { unitWords } from "../../../src/data/units/names.ts"

it.each([
  ["km", "m", 1000, 0],
  ["Kilometres per hour", "m/s", 1 / 3.6, 0],
  ["kg m-2 s-1", "g/m2/day", 86_400_000, 0],
  ["m3 s-1", "liters/s", 1000, 0],
  ["mm/(3 hr)", "mm/day", 8, 0],
  ["1/10 mm", "mm", 0.1, 0],
  ["m/1e3", "mm", 1, 0],
  ["degC", "K", 1, 273.15],
  ["degC", "degF", 1.8, 32],
  ["degrees C", "K", 1, 273.15],
  ["ºC", "K", 1, 273.15],
  ["nmi", "m", 1852, 0],
  ["0.1 degC", "K", 0.1, 273.15],
  ["mK @ 1000", "K", 0.001, 1],
  ["degF/day", "K/day", 5 / 9, 0],
  ["degC m", "K m", 1, 0],
  ["%", "", 0.01, 0],
  ["ppm", "ppb", 1000, 0],
  ["Gt", "Pg", 1, 0],
  ["knots", "km/h", 1.852, 0],
  ["degrees", "rad", Math.PI / 180, 0],
  ["degrees_west", "degrees_east", -1, 0],
  ["psu", "psu", 1, 0]
])("%j to %j", (from, to, scale, offset) => expect(converterOf(from, to)).toEqual({ scale, offset }))

it.each([
  [
    "W m-2",
    "W/m2",
    "W.m^-2",
    "W*m**-2",
    "W·m⁻²",
    "watts per meter2",
    "J/(m2 s)",
    "W m^(-2)",
    " W\u00a0 m−2\0",
    "W / m²"
  ],
  ["hPa", "mb", "mbar", "millibars", "hectopascals", "100 Pa", "1e2Pa", "10^2 Pa", "10**2 N-m-2"],
  ["K", "degK", "degrees K", "deg K", "° K", "Kelvin", "degrees_kelvin"],
  ["degrees_north", "degree_N", "degreesN", "degrees north", "degrees", "°"],
  ["degree s-1", "degrees/s", "deg.s-1"],
  ["um", "µm", "μm", "microns"]
])("spellings of %s", (first, ...others) => {
  for (const other of others) expect(converterOf(first, other), other).toEqual({ scale: 1, offset: 0 })
})

it.each([
  ["metrs", "m", /"metrs" is not known. The nearest unit is "met(er|re)s"/],
  ["Kg", "g", 'nearest unit is "kg"'],
  ["constructor", "g", "is not known"],
  ["m/s", "m", "they are m s-1 and m"],
  ["kg m-2 s-1", "mm/day", "density"],
  ["m3/s", "mm/day", "area"],
  ["Sv", "m3/s", 'write "sverdrup"'],
  ["C", "K", 'write "degC"'],
  ["s", "Hz", "they are s and s-1"],
  ["mm/3hr", "mm/6hr", "Use brackets"],
  ["g/m2d", "g/m2s", "Use brackets"],
  ["1/m2s", "s/m2", "Use brackets"],
  ["m s -1", "m s", "without a space"],
  ["m^0.5", "m", "whole numbers"],
  ["(m", "m", 'expected ")" at its end'],
  ["m)", "m", "expected the end"],
  ["m/", "m", "expected a unit"],
  ["0 m", "m", "zero"],
  ["days since 2000-01-01", "days", "counts from a date"],
  ["1e999999999 m", "m", "too large"],
  ["((km^99)^99)^99", "m", "too large"],
  ["1e400", "1", "range of a double"],
  ["(".repeat(300), "m", "at most 256"]
])("refuses %j to %j", (from, to, message) => expect(() => converterOf(from, to)).toThrow(message))

it("can read every unit that it defines", () => {
  expect(unitWords.filter((word) => converterOf(`1000 ${word}`, word).scale !== 1000)).toEqual([])
})

it("gives a finite factor or InvalidInput for any text", () => {
  const piece = FastCheck.constantFrom(..."m km s degC ( ) / . * ^ ** - 2 0 1e3 @ per ² %".split(" "), " ")
  FastCheck.assert(
    FastCheck.property(FastCheck.array(piece, { minLength: 1, maxLength: 6 }), (pieces) => {
      try {
        return converterOf(pieces.join(""), `(${pieces.join("")})`).scale === 1
      } catch (error) {
        return error instanceof InvalidInput
      }
    }),
    { seed: 1, numRuns: 1000 }
  )
})
