import { InvalidInput, messageOf } from "../core/errors/errors.ts"

/** A number is formatted, a bigint is written as an integer, and a string as it is. */
export type ParameterValue = number | bigint | string

/** `"python"` is `{:.14e}`, which keeps 15 digits. `"shortest"` reads back as exactly the same number. */
export type NumberFormat = "python" | "shortest" | ((value: number, index: number) => string)

const nonFinite = (value: number): string => Number.isNaN(value) ? "nan" : value > 0 ? "inf" : "-inf"

/** `toExponential` rounds an exact tie up, where Python rounds it to even. */
const fifteenDigits = (magnitude: number): string => {
  const longer = magnitude.toExponential(15)
  const roundsDown = longer[16] === "5" && Number(longer[15]) % 2 === 0 &&
    /^0+e/.test(magnitude.toExponential(100).slice(17))
  return roundsDown ? longer.slice(0, 16) + longer.slice(17) : magnitude.toExponential(14)
}

const pythonExponential = (magnitude: number): string => {
  const text = fifteenDigits(magnitude)
  return text.length === 19 ? `${text.slice(0, 18)}0${text[18]}` : text
}

/** The text of a number in one of the named formats. */
export const formatNumber = (value: number, format: "python" | "shortest" = "python"): string => {
  if (!Number.isFinite(value)) return nonFinite(value)
  const sign = value < 0 || Object.is(value, -0) ? "-" : ""
  return sign + (format === "python" ? pythonExponential(Math.abs(value)) : String(Math.abs(value)))
}

const formatWith = (format: (value: number, index: number) => unknown, value: number, index: number): string => {
  let text: unknown
  try {
    text = format(value, index)
  } catch (error) {
    throw new InvalidInput({ message: `The format function failed on ${value}: ${messageOf(error)}` })
  }
  if (typeof text === "string") return text
  throw new InvalidInput({ message: `The format function must return a string, but gave ${text} for ${value}.` })
}

/** The text of each value. Throws `InvalidInput`, so that "undefined" never reaches a model. */
export const formatValues = (values: ArrayLike<ParameterValue>, format: NumberFormat = "python"): Array<string> => {
  if (typeof format !== "function" && format !== "python" && format !== "shortest") {
    throw new InvalidInput({ message: `format must be "python", "shortest" or a function, not "${format}".` })
  }
  if (typeof values !== "object" || typeof values?.length !== "number") {
    throw new InvalidInput({ message: "The values must be an array, even if there is only one." })
  }
  const texts: Array<string> = []
  for (let index = 0; index < values.length; index++) {
    const value = values[index]
    if (typeof value === "number") {
      texts.push(typeof format === "function" ? formatWith(format, value, index) : formatNumber(value, format))
    } else if (typeof value === "string" || typeof value === "bigint") texts.push(String(value))
    else throw new InvalidInput({ message: `Value ${index} is ${value}, but must be a number, a bigint or a string.` })
  }
  return texts
}
