/** The character between the whole part of a number and its fraction. */
export type DecimalMark = "." | ","

const DECIMAL = /^([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[edq]([+-]?\d+))?$/i
// Fortran drops the letter to fit three digits. Nothing looser is taken, or "2020-01" would be a number.
const BARE_EXPONENT = /^([+-]?\d*\.\d+)([+-]\d{3})$/
const NOT_A_NUMBER = /^[+-]?(?:[qs]?nan[qs]?(?:\(\w*\))?|1\.#(?:ind|[qs]nan)0*)$/i
const INFINITE = /^[+-]?(?:inf|infinity|1\.#inf0*)$/i

/** The correctly rounded value of a number as C, Fortran or Python print it; `undefined` for any other text. */
export const parseNumber = (text: string, decimal: DecimalMark = "."): number | undefined => {
  if (decimal === "," && text.includes(".")) return undefined
  const plain = (decimal === "," ? text.replace(",", ".") : text).replaceAll("\u2212", "-")
  const parts = DECIMAL.exec(plain) ?? BARE_EXPONENT.exec(plain)
  if (parts !== null) return Number(parts[2] === undefined ? parts[1] : `${parts[1]}e${parts[2]}`)
  if (NOT_A_NUMBER.test(plain)) return NaN
  if (INFINITE.test(plain)) return plain[0] === "-" ? -Infinity : Infinity
  return undefined
}

/** Why `parseNumber` refused a text, for an error message. */
export const whyNotANumber = (text: string): string => {
  if (text === "") return "a value is missing. Write NaN where there is none"
  if (/\*{2}|^\*$/.test(text)) return "a Fortran field overflowed. Widen the format that the model writes with"
  if (/^[+-]?[\d.]+[edq][+-]?$/i.test(text)) return "the number is cut short"
  if (/^[+-]?0x/i.test(text)) return "not a decimal number"
  if (parseNumber(text, ",") !== undefined) {
    return `ambiguous: a decimal comma or two values. Set decimal: "," if it is a decimal comma`
  }
  if (parseNumber(text) !== undefined) return "a point among decimal commas is ambiguous. Use one decimal mark"
  return "not a number"
}

const POWERS_OF_TEN = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`))
const [PLUS, COMMA, MINUS, POINT, ZERO, LOWER_D, LOWER_E] = Array.from("+,-.0de", (char) => char.charCodeAt(0))
const utf8 = new TextDecoder()

/**
 * `parseNumber` on a range of UTF-8 bytes. It allocates nothing when the digits and the power of ten are both exact
 * doubles, because one multiplication or division then rounds correctly (Clinger, 1990).
 */
export const parseNumberBytes = (
  bytes: Uint8Array,
  start: number,
  end: number,
  decimal: DecimalMark = "."
): number | undefined => {
  const mark = decimal === "." ? POINT : COMMA
  const negative = bytes[start] === MINUS
  const first = negative || bytes[start] === PLUS ? start + 1 : start
  let at = first
  let digits = 0
  let markAt = -1
  for (; at < end; at++) {
    const digit = bytes[at] - ZERO
    if (digit >= 0 && digit <= 9) digits = digits * 10 + digit
    else if (bytes[at] === mark && markAt < 0) markAt = at
    else break
  }
  let complete = at - first > (markAt < 0 ? 0 : 1)
  let power = markAt < 0 ? 0 : markAt + 1 - at
  if (at < end && ((bytes[at] | 32) === LOWER_E || (bytes[at] | 32) === LOWER_D)) {
    const sign = bytes[++at]
    if (sign === MINUS || sign === PLUS) at++
    if (at >= end) complete = false
    let exponent = 0
    for (; at < end && bytes[at] >= ZERO && bytes[at] <= ZERO + 9; at++) exponent = exponent * 10 + (bytes[at] - ZERO)
    power += sign === MINUS ? -exponent : exponent
  }
  if (!complete || at !== end || digits > Number.MAX_SAFE_INTEGER || Math.abs(power) >= POWERS_OF_TEN.length) {
    return parseNumber(utf8.decode(bytes.subarray(start, end)), decimal)
  }
  const magnitude = power < 0 ? digits / POWERS_OF_TEN[-power] : digits * POWERS_OF_TEN[power]
  return negative ? -magnitude : magnitude
}
