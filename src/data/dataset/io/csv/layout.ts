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
  /** The cells of each column in the first rows, without those that a reader of tables passes over. */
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
const DATE = /^\d+[-/:.]\d+[-/:.]\d/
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

const listSeparatorsIn = (text: string): Array<Separator> => {
  const unquoted = text.replace(QUOTED, "")
  return SEPARATORS.filter((separator) => unquoted.includes(separator))
}

/** The first rows that are not empty and do not begin like a comment. */
const sampleRows = (top: string, separator: string, { comment, skipLines = 0 }: TableOptions): Array<Row> => {
  const rows: Array<Row> = []
  for (const row of scanRows(top, separator)) {
    const isComment = looksLikeComment(row.text) || comment !== undefined && row.text.trimStart().startsWith(comment)
    if (row.line > skipLines && !isEmpty(row) && !isComment) rows.push(row)
    if (rows.length > SAMPLED_ROWS) break
  }
  return rows
}

/** Whether one name is rather a title or several names, because most rows below it can be split in another way. */
const isSplitOtherwise = (header: Row, rows: ReadonlyArray<Row>): boolean => {
  const isSplit = ({ isQuoted, text }: Row): boolean =>
    listSeparatorsIn(text).length > 0 ||
    !isQuoted[0] && (header.text.includes(" ") ? text.trim().includes(" ") : SPACED_NUMBERS.test(text))
  return rows.length > 0 && 2 * rows.filter(isSplit).length >= rows.length
}

/** Whether the first cells of a column may be names or units: text above numbers, or above dates. */
const mayHoldHeader = (sample: ReadonlyArray<string>, options: TableOptions, isBesideNumbers: boolean): boolean => {
  const filled = sample.filter((cell) => !isMissingCell(cell, options))
  if (filled.some(looksNumeric)) return !filled.every(looksNumeric)
  const [first = "", ...below] = sample
  return !isBesideNumbers && /^\D/.test(first) && below.length > 0 && below.every((cell) => DATE.test(cell))
}

/** The layout if it needs no guessing: a line of names with one kind of separator, and then rows that are all alike. */
const findPlainLayout = (top: string, usual: Separator, options: TableOptions): Layout | undefined => {
  const given = options.separator
  const first = sampleRows(top, usual, options).at(0)
  if (first === undefined || options.header === false || given === " ") return undefined
  const [separator = usual, ...others] = given === undefined ? listSeparatorsIn(first.text) : [given]
  const [header, ...rows] = sampleRows(top, separator, options)
  if (header === undefined || !header.isWellFormed || others.length > 0) return undefined

  const names = header.cells.map((cell) => cell.trim())
  const isValue = (name: string): boolean => name !== "" && (looksNumeric(name) || isMissingCell(name, options))
  if (names.includes("", 1) || !options.header && names.some(isValue)) return undefined
  if (rows.some(({ cells }) => cells.length !== names.length)) return undefined
  if (names.length === 1 && given === undefined && isSplitOtherwise(header, rows)) return undefined
  const samples = names.map((_, at) => rows.map(({ cells }) => cells[at].trim()))
  const beginsWithNumbers = samples.some((sample) => sample.length > 0 && looksNumeric(sample[0]))
  if (samples.some((sample) => mayHoldHeader(sample, options, beginsWithNumbers))) return undefined
  return {
    names,
    separator,
    options: { ...options, separator, header: true },
    headerEnd: header.line + splitLines(header.text).length - 1,
    samples
  }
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

/** The layout as the reader of tables finds it, below titles and above units. */
const detectLayout = (top: string, usual: Separator, options: TableOptions): Layout => {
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

/** `top` has whole rows, and `usual` is the separator that the file's extension stands for. Throws. */
export const findLayout = (top: string, usual: Separator, options: TableOptions): Layout =>
  findPlainLayout(top, usual, options) ?? detectLayout(top, usual, options)
