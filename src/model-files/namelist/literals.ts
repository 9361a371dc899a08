import { InvalidInput } from "../../core/errors/errors.ts"
import { formatNumber } from "../../text/formatNumber.ts"
import { type DecimalMark, parseNumber } from "../../text/parseNumber.ts"
import type { NamelistComplex, NamelistPatchOptions, NamelistScalar } from "./types.ts"

export type Kind = "integer" | "real" | "complex" | "logical" | "text"

/** A value as the file has it. */
export interface Literal {
  readonly kind: Kind
  readonly value: NamelistScalar
  readonly text: string
}

/** Fortran passes over the rest of a logical, so a slip such as `.TRUE..` lives on in files. */
const LOGICAL = /^\.?(?:t|f|true|false)\.?$|^\.(?:t|f|true|false)\./i

/** Text without quotes. */
export const isBareWord = ({ kind, text }: Literal): boolean => kind === "text" && text[0] !== "'" && text[0] !== '"'

/** Whether no array can hold all these kinds, so that they are the fields of a record. */
export const areMixed = (kinds: ReadonlyArray<Kind | undefined>): boolean =>
  new Set(kinds.flatMap((kind) => kind === "integer" ? "real" : kind ?? [])).size > 1

// List-directed input may leave out the letter of any signed exponent.
const realOf = (text: string, decimal: DecimalMark): number | undefined =>
  parseNumber(text.replace(/([\d.,])([+-]\d+)$/, "$1e$2"), decimal)

export const separatorOf = (decimal: DecimalMark = "."): string => decimal === "," ? ";" : ","

/** `undefined` for a damaged number, which must not pass as unquoted text. */
export const parseLiteral = (text: string, decimal: DecimalMark): Literal | undefined => {
  const first = text[0]
  if (first === "'" || first === '"') {
    return { kind: "text", text, value: text.slice(1, -1).replaceAll(first + first, first).replace(/[\r\n]/g, "") }
  }
  if (first === "(") {
    const [re, im, ...rest] = text.slice(1, -1).split(separatorOf(decimal)).map((part) => realOf(part.trim(), decimal))
    return re === undefined || im === undefined || rest.length > 0
      ? undefined
      : { kind: "complex", text, value: { re, im } }
  }
  if (/^[+-]?\d{1,40}$/.test(text)) {
    return { kind: "integer", text, value: Number.isSafeInteger(Number(text)) ? Number(text) : BigInt(text) }
  }
  const real = realOf(text, decimal)
  if (real !== undefined) return { kind: "real", text, value: real }
  if (LOGICAL.test(text)) return { kind: "logical", text, value: /^\.?t/i.test(text) }
  return /^(?:[+-]?[.,]?\d|\*)/.test(text) ? undefined : { kind: "text", text, value: text }
}

const isComplex = (value: unknown): value is NamelistComplex =>
  typeof (value as NamelistComplex | null)?.re === "number" && typeof (value as NamelistComplex).im === "number"

export const kindOf = (value: unknown): Kind | undefined => {
  if (typeof value === "bigint" || Number.isSafeInteger(value)) return "integer"
  if (typeof value === "number") return "real"
  if (typeof value === "boolean") return "logical"
  return typeof value === "string" ? "text" : isComplex(value) ? "complex" : undefined
}

const realText = (value: number, decimal: DecimalMark = "."): string =>
  formatNumber(value, "shortest").replace(/^-?\d+$/, "$&.0").replace(".", decimal)

const WANTED: Record<Kind, string> = {
  integer: "an integer",
  real: "a number",
  complex: "a complex number, { re, im }",
  logical: "true or false",
  text: "a string"
}

/** The text of a value for a variable of the given kind, in the style of `like`. Throws `InvalidInput`. */
export const formatLiteral = (
  name: string,
  value: unknown,
  kind: Kind | undefined,
  like: string,
  { decimal, round }: NamelistPatchOptions
): string => {
  const wanted = kind ?? kindOf(value) ?? "real"
  if (wanted === "integer" && typeof value === "bigint") return String(value)
  if (wanted === "integer" && typeof value === "number") {
    const whole = round ? Math.sign(value) * Math.round(Math.abs(value)) : value
    if (Number.isSafeInteger(whole)) return String(whole)
    throw new InvalidInput({
      message: `${name} is an integer in the file, so it cannot be ${value}. If the program declares it real, ` +
        `write it with a point in the file (1.0 for 1) or set reals: ["${name}"]. To round a fraction, set round: true.`
    })
  }
  if (wanted === "real" && (typeof value === "number" || typeof value === "bigint")) {
    return realText(Number(value), decimal)
  }
  if (wanted === "complex" && isComplex(value)) {
    return `(${realText(value.re, decimal)}${separatorOf(decimal)} ${realText(value.im, decimal)})`
  }
  if (wanted === "logical" && typeof value === "boolean") {
    const word = like.length === 1 ? String(value)[0] : `.${value}.`
    return /[TF]/.test(like) ? word.toUpperCase() : word
  }
  if (wanted === "text" && typeof value === "string") {
    if (/[\r\n]/.test(value)) throw new InvalidInput({ message: `${name}: a namelist's text cannot hold a line end.` })
    const quote = like[0] === '"' ? '"' : "'"
    return quote + value.replaceAll(quote, quote + quote) + quote
  }
  const given = typeof value === "string"
    ? JSON.stringify(value)
    : typeof value === "object"
    ? "an object"
    : String(value)
  throw new InvalidInput({ message: `${name} takes ${WANTED[wanted]}, not ${given}.` })
}
