// What the top of a CSV file says about all of it.
import * as Either from "effect/Either"
import { identity } from "effect/Function"
import { unreadable } from "../../../../core/errors/errors.ts"
import { parseTable, type Table, type TableOptions } from "../../../../model-files/table/index.ts"
import { splitLines } from "../../../../text/encoding.ts"
import { parseNumber } from "../../../../text/parseNumber.ts"
import { isCode, isGap } from "./cells.ts"
import { isEmpty, type Row, scanRows } from "./rows.ts"

/** The names and the kinds of the columns, and where their rows begin. */
export interface Layout {
  readonly names: ReadonlyArray<string>
  /** Absent where blanks part the cells. */
  readonly separator: Separator | undefined
  /** What to tell the reader of tables. */
  readonly options: TableOptions
  /** The last line of the header, counted from 1. */
  readonly headerEnd: number
  /** The cells of each column in the first rows that the reader of tables gives. */
  readonly samples: ReadonlyArray<ReadonlyArray<string>>
}

/** A comma is last, as it may also be a decimal mark. */
const SEPARATORS = [";", "|", "\t", ","] as const

/** What parts the cells of a row. */
export type Separator = typeof SEPARATORS[number]

/** As many as the reader of tables judges by. */
const SAMPLED_ROWS = 1000

const QUOTED = /"[^"]*"/g
const SPACED_NUMBERS = /(?:^|\s)[+-]?[\d.,]+ +[+-]?[\d.]/
const GROUPED_DIGITS = /^[+-]?\d{1,3}(?:[,.'\s]\d{3})+(?:[.,]\d+)?$/
const OVERFLOWED = /^\*{2,}$/

/** Whether a cell is a number, under either decimal mark, or what a Fortran field holds in the place of one. */
export const looksNumeric = (cell: string): boolean =>
  (parseNumber(cell) ?? parseNumber(cell, ",")) !== undefined || GROUPED_DIGITS.test(cell) || OVERFLOWED.test(cell)

/** Whether the reader of tables takes a line for a comment by its mark alone. A spreadsheet's `#N/A` is a value. */
export const looksLikeComment = (line: string): boolean => /^\s*(?!#N\/A\b|#[A-Z][A-Z/0]{2,}[!?])[#!]/.test(line)

/** Whether a cell stands for a missing value. */
export const isMissingCell = (cell: string, { missing }: TableOptions): boolean =>
  isGap(cell) || missing?.includes(cell) === true

/** Whether a column holds text, by its first cells. */
export const holdsText = (sample: ReadonlyArray<string>, options: TableOptions): boolean =>
  sample.some(isCode) || !sample.some(looksNumeric) && !sample.every((cell) => isMissingCell(cell, options))

const isPassedOver = (text: string, row: Row): boolean =>
  isEmpty(row) || looksLikeComment(text.slice(row.start, row.end))

const listSeparatorsIn = (text: string): Array<Separator> => {
  const unquoted = text.replace(QUOTED, "")
  return SEPARATORS.filter((separator) => unquoted.includes(separator))
}

/** A header that needs no guessing. */
interface PlainHeader {
  readonly names: ReadonlyArray<string>
  readonly separator: Separator
  readonly headerEnd: number
  readonly hasRows: boolean
}

/** Names on the first line that is no comment, with one kind of separator, above a row that is as wide. */
const findPlainHeader = (top: string, usual: Separator, options: TableOptions): PlainHeader | undefined => {
  const { header: isHeader, separator: given, skipLines = 0 } = options
  const findRows = (separator: string): Array<Row | undefined> => {
    const found: Array<Row> = []
    for (const row of scanRows(top, separator)) {
      if (row.line > skipLines && !isPassedOver(top, row) && found.push(row) === 2) break
    }
    return found
  }
  const [first] = findRows(usual)
  if (first === undefined || isHeader === false || given === " ") return undefined
  const line = top.slice(first.start, first.end)
  const [separator = usual, ...others] = given === undefined ? listSeparatorsIn(line) : [given]
  const [header, next] = findRows(separator)
  if (header === undefined || !header.isWellFormed || others.length > 0) return undefined

  const names = header.cells.map((cell) => cell.trim())
  if (names.includes("", 1) || !isHeader && names.some(looksNumeric)) return undefined
  if (next !== undefined && next.cells.length !== names.length) return undefined
  // A single name may be a title, or several names with blanks between them.
  const mayBeSplit = (): boolean =>
    !header.isQuoted[0] && names[0].includes(" ") || listSeparatorsIn(top).length > 0 || SPACED_NUMBERS.test(top)
  if (names.length === 1 && given === undefined && mayBeSplit()) return undefined
  const headerEnd = header.line + splitLines(top.slice(header.start, header.end)).length - 1
  return { names, separator, headerEnd, hasRows: next !== undefined }
}

/** Goes up from the first row, over what was passed over, to the names or their units. These may be in a comment. */
const findHeaderEnd = (lines: ReadonlyArray<string>, firstRow: number, names: ReadonlyArray<string>): number => {
  const endsHeader = (line: string): boolean =>
    looksLikeComment(line) ? names.every((name) => line.includes(name)) : /[^\s,;|"]/.test(line)
  return lines.slice(0, firstRow - 1).findLastIndex(endsHeader) + 1
}

/** `parseTable` for code that throws. */
export const parseOrThrow = (text: string, options: TableOptions): Table =>
  Either.getOrThrowWith(parseTable(text, options), identity)

/** `top` has whole rows, and `usual` is the separator that the file's extension stands for. Throws. */
export const findLayout = (top: string, usual: Separator, given: TableOptions): Layout => {
  const plain = findPlainHeader(top, usual, given)
  const options = plain === undefined ? given : { ...given, separator: plain.separator }
  if (plain?.hasRows === false) return { ...plain, options, samples: plain.names.map(() => []) }

  const { columns, lines: rowLines = [], names } = parseOrThrow(top, { ...options, text: "all", lineNumbers: true })
  if (names === undefined) {
    return unreadable("No line names the columns. Add one, or set { csv: { header: true } } if the names are numbers.")
  }
  const lines = splitLines(top)
  const partsFirstRow = (separator: Separator): boolean =>
    (scanRows(lines[rowLines[0] - 1], separator).next().value?.cells.length ?? 0) >= names.length
  const found = options.separator ?? (names.length === 1 ? usual : SEPARATORS.find(partsFirstRow))
  return {
    names,
    separator: found === " " ? undefined : found,
    options,
    headerEnd: findHeaderEnd(lines, rowLines[0], names),
    samples: columns.map((cells) => cells.slice(0, SAMPLED_ROWS) as Array<string>)
  }
}
