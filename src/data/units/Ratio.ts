/** An exact fraction, so that a conversion is rounded once: degC to degF is 1.8 and 32, not nearly that. */
export type Ratio = readonly [numerator: bigint, denominator: bigint]

export const ZERO: Ratio = [0n, 1n]
export const ONE: Ratio = [1n, 1n]

export const times = ([a, b]: Ratio, [c, d]: Ratio): Ratio => [a * c, b * d]
export const over = ([a, b]: Ratio, [c, d]: Ratio): Ratio => [a * d, b * c]
export const plus = ([a, b]: Ratio, [c, d]: Ratio): Ratio => [a * d + c * b, b * d]
export const minus = (left: Ratio, [c, d]: Ratio): Ratio => plus(left, [-c, d])

export const raised = ([a, b]: Ratio, exponent: number): Ratio => {
  const power = BigInt(Math.abs(exponent))
  return exponent < 0 ? [b ** power, a ** power] : [a ** power, b ** power]
}

export const powerOfTen = (exponent: number): Ratio => raised([10n, 1n], exponent)

/** From decimal text, such as `-1.5e-3`. */
export const ratioOf = (text: string): Ratio => {
  const [mantissa = "", exponent = 0] = text.toLowerCase().split("e")
  const [whole, fraction = ""] = mantissa.split(".")
  return times([BigInt(whole + fraction), 1n], powerOfTen(Number(exponent) - fraction.length))
}

/** About how many digits it takes to write both parts. */
export const digitsOf = ([a, b]: Ratio): number => 1.2 * (a.toString(16).length + b.toString(16).length)

export const numberOf = ([a, b]: Ratio): number => {
  const shift = 40 + String(b).length - String(a).length
  const [numerator, denominator] = times([a, b], powerOfTen(shift))
  return Number(`${numerator / denominator}e${-shift}`)
}
