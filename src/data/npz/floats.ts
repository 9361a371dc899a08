// The floats that JavaScript has no typed array for.
import { viewOf } from "./steps.ts"

/** How a machine lays out numpy's `longdouble`: `"x87"` on x86, `"quad"` on 64-bit ARM Linux. */
export type LongDouble = "x87" | "quad"

// A float is a sign, an exponent and a fraction. With an exponent of all ones it is infinite, or NaN if it has a
// fraction. With an exponent of 0 it is subnormal: it lacks the leading 1, and has the steps of exponent 1.

const HALF_SIGN = 0x8000
const HALF_FRACTION_BITS = 10
const HALF_LEADING_ONE = 1 << HALF_FRACTION_BITS
const HALF_EXPONENT_ONES = 0b11111
const HALF_NAN = 0x7e00
/** The distance between subnormal halves. It doubles with each exponent above 1. */
const HALF_LEAST_STEP = 2 ** -24
const HALF_LEAST_NORMAL = 2 ** -14
/** One step past the largest half. Its bits are those of infinity. */
const HALF_OVERFLOW = 2 ** 16

/** The value of the 16 bits of a half float. */
export const fromHalf = (bits: number): number => {
  const sign = bits & HALF_SIGN ? -1 : 1
  const exponent = (bits >> HALF_FRACTION_BITS) & HALF_EXPONENT_ONES
  const fraction = bits & (HALF_LEADING_ONE - 1)
  if (exponent === HALF_EXPONENT_ONES) return fraction === 0 ? sign * Infinity : NaN
  if (exponent === 0) return fraction * HALF_LEAST_STEP * sign
  const step = HALF_LEAST_STEP * (1 << (exponent - 1))
  return (HALF_LEADING_ONE + fraction) * step * sign
}

/** From here on a double has no fraction, so adding it rounds to a whole number, ties to even. */
const ROUNDER = 2 ** 52

const roundToEven = (value: number): number => value + ROUNDER - ROUNDER

/** The logarithm to base 2, rounded down, of a number below 2^32. It is 0 for those below 1. */
const floorLog2 = (value: number): number => Math.max(0, 31 - Math.clz32(value))

/** The 16 bits of the nearest half float, ties to even. */
export const toHalf = (value: number): number => {
  if (Number.isNaN(value)) return HALF_NAN
  const sign = value < 0 || Object.is(value, -0) ? HALF_SIGN : 0
  const magnitude = Math.min(Math.abs(value), HALF_OVERFLOW)
  const doublings = floorLog2(magnitude / HALF_LEAST_NORMAL)
  const steps = roundToEven(magnitude / HALF_LEAST_STEP / (1 << doublings))
  // The steps include the leading 1, which carries into the exponent. So does a fraction that is rounded up to 2.
  return sign | ((doublings << HALF_FRACTION_BITS) + steps)
}

const DOUBLE_SIGNIFICANT_BITS = 53
/** The least double above 0 is 2 to this power. */
const DOUBLE_LEAST_POWER = -1074

/** `value / 2 ** bits`, rounded to the nearest, ties to even. */
const dropBits = (value: bigint, bits: bigint): bigint => {
  const kept = value >> bits
  const twiceTheRest = 2n * (value - (kept << bits))
  const step = 1n << bits
  const roundsUp = twiceTheRest > step || (twiceTheRest === step && kept % 2n === 1n)
  return roundsUp ? kept + 1n : kept
}

/** The double nearest to `significand * 2 ** power`, for a significand of `length` bits. */
const nearestDouble = (significand: bigint, length: number, power: number): number => {
  // Rounding once, at the double's last bit, also gets subnormal results right.
  const excess = Math.max(length - DOUBLE_SIGNIFICANT_BITS, DOUBLE_LEAST_POWER - power)
  if (excess > length) return 0
  return Number(dropBits(significand, BigInt(excess))) * 2 ** (power + excess)
}

// Both kinds of long double end in two bytes with the sign and the exponent.
const LONG_SIGN = 0x8000
const LONG_EXPONENT_ONES = 0x7fff
const LONG_EXPONENT_BIAS = 16_383
const LONG_LAYOUTS = {
  x87: { fractionBits: 63, exponentByte: 8 },
  quad: { fractionBits: 112, exponentByte: 14 }
}
const QUAD_BYTES = 16

/** Rounds little-endian long doubles of `width` bytes. */
export const fromLongDoubles = (bytes: Uint8Array, width: number, layout: LongDouble): Float64Array => {
  const view = viewOf(bytes)
  const isQuad = layout === "quad" && width === QUAD_BYTES
  const { exponentByte, fractionBits } = isQuad ? LONG_LAYOUTS.quad : LONG_LAYOUTS.x87
  const leadingOne = 1n << BigInt(fractionBits)

  const readFraction = (at: number): bigint => {
    const low = view.getBigUint64(at, true)
    const bits = isQuad ? (view.getBigUint64(at + 8, true) << 64n) | low : low
    return bits % leadingOne
  }

  const readValue = (at: number): number => {
    const top = view.getUint16(at + exponentByte, true)
    const sign = top & LONG_SIGN ? -1 : 1
    const exponent = top & LONG_EXPONENT_ONES
    const fraction = readFraction(at)
    if (exponent === LONG_EXPONENT_ONES) return fraction === 0n ? sign * Infinity : NaN
    // Zero and the subnormals have no leading 1, but even with it they are far too small for a double.
    const power = exponent - LONG_EXPONENT_BIAS - fractionBits
    return sign * nearestDouble(leadingOne + fraction, fractionBits + 1, power)
  }

  return new Float64Array(bytes.length / width).map((_, index) => readValue(index * width))
}
