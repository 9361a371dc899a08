import { refuse } from "../../../../core/errors/errors.ts"
import { csvNumber, csvText } from "../../../../text/csv.ts"
import { isComplex, isInteger, isMissingAt, isText, isTime } from "../../../array/dtype.ts"
import { NdArray } from "../../../array/NdArray.ts"
import type { Omission } from "../Format.ts"
import { checkUnicode } from "../text.ts"

// Between arrays and the cells of a CSV file.

/** The columns of a file. Those that were not wanted have no array. */
export interface Columns {
  readonly names: ReadonlyArray<string>
  readonly arrays: ReadonlyArray<NdArray | undefined>
  readonly rowCount: number
  readonly omissions: ReadonlyArray<Omission>
}

/** What `csvText` puts an apostrophe before, with the apostrophes that it may have already. */
const GUARDED = /^'+(?:\s*[=+\-@]|[\t\r])/

/** Always quoted, which tells it from a number. */
export const quotedText = (text: string): string => {
  const cell = csvText(GUARDED.test(checkUnicode(text, "A text")) ? `'${text}` : text)
  return cell.startsWith('"') ? cell : `"${cell}"`
}

/** Takes away the apostrophe that keeps a spreadsheet from running a text. */
const unguarded = (text: string): string => GUARDED.test(text) ? text.slice(1) : text

/** pandas and R leave the column of the row labels unnamed. */
export const columnName = (cell: string, at: number): string => unguarded(cell) || `column_${at + 1}`

/** Makes the function that spells an element. Throws `InvalidInput`. */
export const cellWriter = (array: NdArray): (at: number) => string => {
  const { data, dtype } = array
  if (isComplex(dtype) || isTime(dtype)) refuse(`Only the variables of npz files can be ${dtype}.`)
  const isWhole = isInteger(dtype)
  return (at) => {
    const cell = data[at]
    if (isMissingAt(array, at)) return ""
    if (typeof cell === "string") return quotedText(cell)
    if (dtype === "char") return quotedText(String.fromCharCode(Number(cell)))
    if (dtype === "bool") return cell ? "true" : "false"
    if (isWhole || typeof cell === "bigint") return String(cell)
    // With all its digits it would be read as a 64-bit integer, of another value.
    return Math.abs(cell) > Number.MAX_SAFE_INTEGER ? cell.toExponential() : csvNumber(cell)
  }
}

/** Whether an array has an element that is written without quotes. */
export const isWrittenBare = (array: NdArray): boolean =>
  !isText(array.dtype) && array.dtype !== "char" && (array.isMissing().data as Uint8Array).includes(0)

/** A code such as the gauge 01013500, which would lose its zero as a number. */
export const isCode = (cell: string): boolean => /^0\d{2,}$/.test(cell)

export const isGap = (cell: string): boolean => /^(?:|na|nan|#?n\/a|null)$/i.test(cell)

export const textColumn = (cells: ReadonlyArray<string | null>): NdArray =>
  NdArray.from(cells.map((cell) => cell && unguarded(cell)), { dtype: "string" })

/** Booleans, if the cells are. */
export const booleanColumn = (cells: ReadonlyArray<string>): NdArray | undefined =>
  cells.every((cell) => /^(?:true|false)$/i.test(cell) || isGap(cell)) && !cells.every(isGap)
    ? NdArray.from(cells.map((cell) => isGap(cell) ? null : cell.length === 4), { dtype: "bool" })
    : undefined

export const numberColumn = (data: Float64Array): NdArray => {
  const missing = data.includes(NaN) ? new Uint8Array(data.length).map((_, at) => +Number.isNaN(data[at])) : undefined
  return new NdArray({ dtype: "float64", shape: [data.length], data, missing })
}

/** Whether these may be integers that were rounded on the way. */
export const mayBeRounded = (data: Float64Array): boolean =>
  data.some((value) => Math.abs(value) > Number.MAX_SAFE_INTEGER) &&
  data.every((value) => Number.isNaN(value) || Number.isInteger(value) && Math.abs(value) <= 2 ** 64)

/** The exact integers of `rounded`, if the cells spell integers of 64 bits. */
export const integerColumn = (cells: ReadonlyArray<string>, rounded: Float64Array): NdArray | undefined => {
  if (!cells.every((cell, at) => Number.isNaN(rounded[at]) || /^[+-]?\d{1,20}$/.test(cell))) return undefined
  const values = cells.map((cell, at) => Number.isNaN(rounded[at]) ? null : BigInt(cell))
  const allFit = (least: bigint): boolean =>
    values.every((value) => value === null || value >= least && value < least + 2n ** 64n)
  const dtype = allFit(-(2n ** 63n)) ? "int64" : allFit(0n) ? "uint64" : undefined
  return dtype && NdArray.from(values, { dtype })
}
