// The floats that JavaScript has no typed array for.
import { viewOf } from "./steps.ts"

/** How a machine lays out numpy's `longdouble`: `"x87"` on x86, `"quad"` on 64-bit ARM Linux. */
export type LongDouble = "x87" | "quad"

export const fromHalf = (bits: number): number => {
  const [exponent, fraction] = [bits >> 10 & 31, bits & 1023]
  const magnitude = exponent === 31
    ? fraction === 0 ? Infinity : NaN
    : (exponent === 0 ? 2 * fraction : 1024 + fraction) * (1 << exponent) / 2 ** 25
  return bits & 0x8000 ? -magnitude : magnitude
}

/** Rounds to the nearest, ties to even. */
export const toHalf = (value: number): number => {
  if (Number.isNaN(value)) return 0x7e00
  const magnitude = Math.min(Math.abs(value), 2 ** 16)
  const exponent = Math.max(0, 31 - Math.clz32(magnitude * 2 ** 14))
  const steps = magnitude * 2 ** 24 / (1 << exponent) + 2 ** 52 - 2 ** 52
  return (value < 0 || Object.is(value, -0) ? 0x8000 : 0) | (exponent << 10) + steps
}

/** The double nearest to `significand * 2 ** power`. */
const scaled = (significand: bigint, power: number): number => {
  // Rounding once, at the double's last bit, also gets subnormal results right.
  const drop = Math.max(0, significand.toString(2).length - 53, -1074 - power)
  if (drop > 114) return 0
  const kept = significand >> BigInt(drop)
  const excess = 2n * (significand - (kept << BigInt(drop))) - (1n << BigInt(drop))
  const rounded = Number(excess > 0n || excess === 0n && kept % 2n === 1n ? kept + 1n : kept)
  return rounded && rounded * 2 ** (power + drop)
}

/** Rounds little-endian long doubles of `width` bytes. */
export const fromLongDoubles = (bytes: Uint8Array, width: number, layout: LongDouble): Float64Array => {
  const view = viewOf(bytes)
  const isQuad = layout === "quad" && width === 16
  const places = isQuad ? 112 : 63
  const one = 1n << BigInt(places)
  return new Float64Array(bytes.length / width).map((_, index) => {
    const at = index * width
    const top = view.getUint16(at + (isQuad ? 14 : 8), true)
    const low = view.getBigUint64(at, true)
    const fraction = (isQuad ? view.getBigUint64(at + 8, true) << 64n | low : low) % one
    const exponent = top & 0x7fff
    const magnitude = exponent === 0x7fff
      ? fraction === 0n ? Infinity : NaN
      : scaled(one + fraction, exponent - 16383 - places)
    return top & 0x8000 ? -magnitude : magnitude
  })
}
