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
