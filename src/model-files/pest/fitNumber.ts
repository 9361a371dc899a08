/** @unexported */
export interface FitOptions {
  /** `false` lets whole numbers go without a point, like PEST's `nopoint`. Fortran's `F10.3` reads `5` as 0.005. */
  readonly decimalPoint?: boolean | undefined
  /** `false` forbids scientific notation, like `tpl_force_decimal` of PEST++. */
  readonly exponent?: boolean | undefined
}

/** The ways to write the digits `d.ddd` times ten to `power`, the most usual first. */
const spellings = (
  digits: string,
  power: number,
  { decimalPoint = true, exponent = true }: FitOptions
): Array<string> => {
  const pointAfter = (count: number): Array<string> => {
    if (count <= 0) return ["0.", "."].map((start) => start + "0".repeat(-count) + digits)
    if (count < digits.length) return [`${digits.slice(0, count)}.${digits.slice(count)}`]
    return (decimalPoint ? [".0", "."] : [""]).map((end) => digits.padEnd(count, "0") + end)
  }
  const plain = pointAfter(power + 1)
  if (!exponent) return plain
  // Moving the point can save a digit of the exponent.
  const scientific = [1, 0, digits.length].flatMap((count) =>
    pointAfter(count).map((text) => `${text}e${power + 1 - count}`)
  )
  return power < -5 || power > 15 ? [...scientific, ...plain] : [...plain, ...scientific]
}

/** A finite number with as many digits as fit into `width` characters; `undefined` if not even one does. */
export const fitNumber = (value: number, width: number, options: FitOptions): string | undefined => {
  const [sign, magnitude] = [value < 0 ? "-" : "", Math.abs(value)]
  const needed = magnitude.toExponential().split("e")[0].replace(".", "").length
  for (let count = Math.min(needed, width); count > 0; count--) {
    const rounded = magnitude.toExponential(count === needed ? undefined : count - 1)
    if (!Number.isFinite(Number(rounded))) continue
    const [mantissa, power] = rounded.split("e")
    const digits = mantissa.replace(".", "").replace(/0+$/, "") || "0"
    const text = spellings(digits, Number(power), options).find(({ length }) => sign.length + length <= width)
    if (text !== undefined) return sign + text
  }
  return undefined
}
