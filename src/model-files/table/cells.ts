import { CsvScanner } from "../../text/CsvScanner.ts"
import { type DecimalMark, parseNumber, whyNotANumber } from "../../text/parseNumber.ts"
import type { ColumnOptions } from "./options.ts"
import { openVectors } from "./vectors.ts"

const MISSING = /^(?:|na|#?n\/a|null)$/i
const TRAILING_COMMENT = /\s[#!].*/s
const SHEET_ERROR = /^#(?:N\/A\b|[A-Z][A-Z/0]{2,}[!?])/
const SHEET_ERROR_LENGTH = 20

/** A spreadsheet's "#N/A" stands for a value: to drop it as a comment would shift the rows. */
export const isComment = (line: string, { comment }: ColumnOptions): boolean => {
  const text = line.trimStart()
  return (/^[#!]/.test(text) && !SHEET_ERROR.test(text)) || (comment !== undefined && text.startsWith(comment))
}

/** A comment with blanks in place of its mark, so that its words stay where they are. */
export const blankOutMark = (text: string, { comment = "#" }: ColumnOptions): string => {
  const indented = text.trimStart()
  const rest = indented.slice(indented.startsWith(comment) ? comment.length : 0).replace(/^[#!]+/, "")
  return rest.padStart(text.length)
}

const beginsComment = (text: string, at: number): boolean =>
  (text[at] === "#" || text[at] === "!") && !SHEET_ERROR.test(text.slice(at, at + SHEET_ERROR_LENGTH))

/** The trimmed cells of a row, without a comment after them; `undefined` while a quote is open. */
export const splitCells = (row: string, separator: string): Array<string> | undefined => {
  const text = separator === " " ? openVectors(row) : row
  const scanner = new CsvScanner(text, separator)
  const cells: Array<string> = []
  do {
    scanner.skipBlanks()
    if (separator === " " && (scanner.isAtEnd || beginsComment(text, scanner.at))) break
    if (!scanner.readCell()) return undefined
    cells.push(((scanner.quoted ?? "") + scanner.bare).trim())
  } while (scanner.takeSeparator())
  return cells
}

/** Where each column of the given widths ends. */
export const listEnds = (widths: ReadonlyArray<number>): Array<number> => {
  const ends: Array<number> = []
  for (const width of widths) ends.push((ends.at(-1) ?? 0) + width)
  return ends
}

/** The trimmed cells of the given widths, up to the last that is not empty. */
export const sliceCells = (row: string, widths: ReadonlyArray<number>): Array<string> => {
  const cells = listEnds(widths).map((end, at) => row.slice(end - widths[at], end).trim())
  return cells.slice(0, filledWidth(cells))
}

/** The number of cells up to the last that is not empty. */
export const filledWidth = (cells: ReadonlyArray<string>): number => {
  let width = cells.length
  while (width > 0 && cells[width - 1] === "") width--
  return width
}

const ungrouped = (cell: string, thousands: string): string => {
  const plain = cell.replace(/[\u00a0\u202f]/g, " ").replaceAll("\u2019", "'")
  const [first, ...groups] = plain.split(thousands)
  const regular = /^[+\u2212-]?[1-9]\d{0,2}$/.test(first) &&
    groups.every((group, at) => (at < groups.length - 1 ? /^\d{3}$/ : /^\d{3}(?:[.,]\d*)?$/).test(group))
  return regular ? first + groups.join("") : cell
}

/** The value of a cell, NaN when it is missing, or `undefined` when it is no number. */
export const valueOf = (cell: string, decimal: DecimalMark, options: ColumnOptions): number | undefined => {
  if (MISSING.test(cell) || options.missing?.includes(cell)) return NaN
  const bare = cell.replace(TRAILING_COMMENT, "").trimEnd()
  const value = parseNumber(options.thousands === undefined ? bare : ungrouped(bare, options.thousands), decimal)
  return value !== undefined && options.missing?.includes(value) ? NaN : value
}

/** Whether a cell is a number or a damaged one, under either decimal mark. */
export const looksNumeric = (cell: string): boolean =>
  parseNumber(cell) !== undefined || parseNumber(cell, ",") !== undefined || /^\*{2,}$/.test(cell) ||
  /^[+-]?\d{1,3}(?:[,.'\s]\d{3})+(?:[.,]\d+)?$/.test(cell)

/** A figure is made of digits but is no number: a date, a time of day, or numbers that touch. */
export type Kind = "number" | "figure" | "missing" | "word"

const SIMPLE_NUMBER = /^-?\d+(?:\.\d*)?(?:e[+-]?\d+)?$/i
const FIGURE = /^(?:[+-]?\.?\d|\*\*)[-+\d.,:/*edt ]*(?<=[\d.*])z?$/i
/** These two spare most words and dates the dearer tests. */
const DATE = /^\d+[-/]\d+[-/]\d+$/
const NO_NUMBER = /^(?![qs]?nan|inf)\p{L}/iu

/** What a cell holds, under either decimal mark. */
export const findKind = (cell: string, { missing }: ColumnOptions): Kind => {
  if (SIMPLE_NUMBER.test(cell)) return "number"
  if (MISSING.test(cell) || missing?.includes(cell)) return "missing"
  if (NO_NUMBER.test(cell)) return "word"
  if (DATE.test(cell)) return "figure"
  if (looksNumeric(cell.replace(TRAILING_COMMENT, "").trimEnd())) return "number"
  return FIGURE.test(cell) ? "figure" : "word"
}

/** Whether a cell is a number or a figure. */
export const hasDigits = (kind: Kind | undefined): boolean => kind === "number" || kind === "figure"

/** Why `valueOf` refused a cell, and the option that settles it. */
export const whyRefused = (cell: string): string => {
  if (/^[+-]?[1-9]\d{0,2}(?:[,.'\s]\d{3})+(?:[.,]\d+)?$/.test(cell)) {
    return "ambiguous: the digits may be grouped in thousands. Set thousands, or decimal, to the mark"
  }
  const reason = whyNotANumber(cell)
  return reason === "not a number"
    ? `${reason}. List a code in missing or the column in text, or pass over a title with skipLines`
    : reason
}
