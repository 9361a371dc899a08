import { refuse } from "../../core/errors/errors.ts"
import { formatNumber, formatValues, type ParameterValue } from "../../text/formatNumber.ts"

/** A specification such as `"10.3f"`, `"shortest"`, `"python"`, or a function. */
export type PlaceholderFormat = string | ((value: number) => string)

const SPECIFICATION = /^%?([<>])?(\+)?(0)?([1-9]\d{0,2})?(?:\.(\d{1,2}))?([deEfgGs])?$/

const exponential = (magnitude: number, decimals: number): string =>
  magnitude.toExponential(decimals).replace(/e([+-])(\d)$/, "e$10$2")

const fixed = (magnitude: number, decimals: number): string =>
  magnitude < 1e21 ? magnitude.toFixed(decimals) : `${BigInt(magnitude)}${(0).toFixed(decimals).slice(1)}`

const general = (magnitude: number, digits: number): string => {
  const power = Number(magnitude.toExponential(digits - 1).split("e")[1])
  const text = power < -4 || power >= digits ? exponential(magnitude, digits - 1) : magnitude.toPrecision(digits)
  return text.includes(".") ? text.replace(/\.?0*(e|$)/, "$1") : text
}

const digitsOf = (magnitude: number, kind: string | undefined, precision: number | undefined): string => {
  if (kind === "d" || kind === "f") return fixed(magnitude, kind === "d" ? 0 : precision ?? 6)
  if (kind === "e") return exponential(magnitude, precision ?? 6)
  return kind === "g" || precision !== undefined ? general(magnitude, Math.max(1, precision ?? 6)) : String(magnitude)
}

/** The text for one placeholder. Throws `InvalidInput`. */
export const formatPlaceholder = (value: ParameterValue, format: PlaceholderFormat): string => {
  if (!["number", "bigint", "string"].includes(typeof value)) refuse(`${value} is not a number, a bigint or a string.`)
  if (typeof value === "number" && !Number.isFinite(value)) refuse(`${value} is not a finite number.`)
  if (typeof format === "function") return formatValues([value], (number) => format(number))[0]
  if (format === "shortest" || format === "python") {
    return typeof value === "number" ? formatNumber(value, format) : String(value)
  }
  const [, align, plus = "", zero, width, precision, kind] = SPECIFICATION.exec(format) ??
    refuse(`"${format}" is not a format. Write it like "10.3f", ".6e", "g" or "5d".`)
  if (kind === "d" && typeof value === "number" && !Number.isInteger(value)) {
    refuse(`${value} is not a whole number. The format ".0f" rounds it.`)
  }
  let [sign, body] = ["", String(value)]
  if (typeof value !== "string") {
    sign = value < 0 ? "-" : plus
    body = typeof value === "bigint"
      ? body.replace("-", "")
      : digitsOf(Math.abs(value), kind?.toLowerCase(), precision === undefined ? undefined : Number(precision))
    if (kind === "E" || kind === "G") body = body.toUpperCase()
  }
  const text = sign + body
  if (width === undefined) return text
  if (text.length > Number(width)) {
    refuse(`${text} is wider than the format "${format}". Widen it, or leave the width out.`)
  }
  if (zero !== undefined) return sign + body.padStart(Number(width) - sign.length, "0")
  return align === "<" ? text.padEnd(Number(width)) : text.padStart(Number(width))
}
