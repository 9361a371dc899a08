import { CsvScanner } from "../../../text/CsvScanner.ts"
import { parseNumber } from "../../../text/parseNumber.ts"
import type { NdArray } from "../../array/NdArray.ts"
import {
  booleanColumn,
  columnName,
  integerColumn,
  isCode,
  isGap,
  mayBeRounded,
  numberColumn,
  textColumn
} from "./csvCells.ts"

// CSV in which names and text are quoted, as `write` and R make it. `readTable` trims cells, passes over lines and
// cannot tell "12" from 12, which suits other tables but would change this text.

/** The columns of a table. Those that were not wanted have no array. */
export interface Columns {
  readonly names: ReadonlyArray<string>
  readonly arrays: ReadonlyArray<NdArray | undefined>
  readonly rowCount: number
}

/** What was seen below one name. */
interface Column {
  readonly name: string
  /** Only the cells of a wanted column are kept. */
  readonly isWanted: boolean
  readonly cells: Array<string>
  readonly isQuoted: Array<boolean>
  hasQuoted: boolean
  /** Whether a cell that is no gap stands without quotes. */
  hasBare: boolean
}

const DECIMAL_COMMA = /^-?\d+,\d+$/

/** `undefined` unless every name is quoted. */
const readHeader = (scanner: CsvScanner, wanted: ReadonlySet<string> | undefined): Array<Column> | undefined => {
  const columns: Array<Column> = []
  do {
    if (!scanner.readCell() || scanner.quoted === undefined || scanner.bare !== "") return undefined
    const name = columnName(scanner.quoted, columns.length)
    const isWanted = wanted?.has(name) ?? true
    columns.push({ name, isWanted, cells: [], isQuoted: [], hasQuoted: false, hasBare: false })
  } while (scanner.takeSeparator())
  return columns
}

/** Adds the scanner's next cell to a column. `false` if its quote is not closed, or is followed by more. */
const readCellInto = (column: Column, scanner: CsvScanner): boolean => {
  if (!scanner.readCell()) return false
  const { bare, quoted } = scanner
  if (quoted === undefined) column.hasBare ||= !isGap(bare)
  else if (bare === "") column.hasQuoted = true
  else return false
  if (column.isWanted) {
    column.cells.push(quoted ?? bare)
    column.isQuoted.push(quoted !== undefined)
  }
  return true
}

/** Adds a cell to each column. `false` if the row is not regular. */
const readRowInto = (columns: ReadonlyArray<Column>, scanner: CsvScanner): boolean => {
  const start = scanner.at
  let width = 0
  do {
    if (width === columns.length || !readCellInto(columns[width], scanner)) return false
    width++
  } while (scanner.takeSeparator())
  const hasOnlySeparators = scanner.at - start === width - 1
  return width === columns.length && !hasOnlySeparators
}

/** Numbers or booleans, if the cells are. */
const parseValues = (cells: ReadonlyArray<string>): NdArray | undefined => {
  const numbers = new Float64Array(cells.length)
  for (let at = 0; at < cells.length; at++) {
    const number = parseNumber(cells[at]) ?? (isGap(cells[at]) ? NaN : undefined)
    if (number === undefined) return booleanColumn(cells)
    if (isCode(cells[at])) return undefined
    numbers[at] = number
  }
  const integers = mayBeRounded(numbers) ? integerColumn(cells, numbers) : undefined
  return integers ?? numberColumn(numbers)
}

/** `undefined` if the column needs the guesses of `readTable`. */
const toArray = ({ cells, hasQuoted, isQuoted }: Column, quotesMeanText: boolean): NdArray | undefined => {
  if (!hasQuoted) return parseValues(cells)
  if (!quotesMeanText) {
    const values = cells.every(isGap) ? undefined : parseValues(cells)
    if (values !== undefined) return values
    if (cells.some((cell) => DECIMAL_COMMA.test(cell))) return undefined
  }
  // A bare cell among quoted ones is a gap.
  return textColumn(cells.map((cell, row) => isQuoted[row] ? cell : null))
}

/** `undefined` if the text is not of this kind. */
export const parseQuoted = (
  text: string,
  separator: string,
  wanted: ReadonlySet<string> | undefined
): Columns | undefined => {
  const scanner = new CsvScanner(text, separator)
  const columns = readHeader(scanner, wanted)
  if (columns === undefined) return undefined

  let rowCount = 0
  for (scanner.skipLineEnds(); !scanner.isAtEnd; scanner.skipLineEnds()) {
    if (!readRowInto(columns, scanner)) return undefined
    rowCount++
  }
  if (columns.some(({ hasBare, hasQuoted }) => hasBare && hasQuoted)) return undefined

  // Where every cell is quoted, quotes say nothing about numbers.
  const quotesMeanText = columns.some(({ hasBare }) => hasBare)
  const arrays = columns.map((column) => column.isWanted ? toArray(column, quotesMeanText) : undefined)
  const isComplete = columns.every(({ isWanted }, at) => !isWanted || arrays[at] !== undefined)
  return isComplete ? { names: columns.map(({ name }) => name), arrays, rowCount } : undefined
}
