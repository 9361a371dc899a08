// CSV in which names and text are quoted, as `write` and R make it. The reader of tables trims cells and cannot tell
// "12" from 12, which suits other files but would change this text.
import { parseNumber } from "../../../../text/parseNumber.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import type { Hints } from "../Format.ts"
import {
  booleanColumn,
  columnName,
  type Columns,
  integerColumn,
  isCode,
  isGap,
  mayBeRounded,
  numberColumn,
  textColumn
} from "./cells.ts"
import { looksNumeric } from "./layout.ts"
import { Padding } from "./Padding.ts"
import { scanRows } from "./rows.ts"

/** What was seen below one name. */
interface Column {
  /** Kept only if the column is wanted. `null` stands for a gap without quotes. */
  readonly cells: Array<string | null> | undefined
  /** Whether a cell has something between quotes. */
  hasQuoted: boolean
  /** Whether a cell that is no gap stands without quotes. */
  hasBare: boolean
}

const DECIMAL_COMMA = /^-?\d+,\d+$/

const addCell = (column: Column, cell: string, isQuoted: boolean): void => {
  const isMissing = !isQuoted && isGap(cell)
  column.hasQuoted ||= isQuoted && cell !== ""
  column.hasBare ||= !isQuoted && !isMissing
  column.cells?.push(isMissing ? null : cell)
}

const hasBareCell = (text: string, separator: string): boolean => {
  for (const row of scanRows(text, separator)) if (row.text !== "" && !row.isQuoted[0]) return true
  return false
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

/** `undefined` if the cells need the guesses of the reader of tables. */
const toArray = (cells: Array<string | null>, hasBare: boolean, quotesMeanText: boolean): NdArray | undefined => {
  const texts = cells.map((cell) => cell ?? "")
  if (hasBare || cells.every((cell) => cell === null)) return parseValues(texts)
  if (quotesMeanText || texts.every(isGap)) return textColumn(cells)
  const mayBeNumbers = texts.every((text) => looksNumeric(text) || isGap(text))
  if (mayBeNumbers && texts.some((text) => DECIMAL_COMMA.test(text))) return undefined
  return parseValues(texts) ?? textColumn(cells)
}

/** `undefined` if the text is not of this kind. */
export const parseQuoted = (text: string, separator: string, { csv = {}, wanted }: Hints): Columns | undefined => {
  const rows = scanRows(text, separator)
  const header = rows.next().value
  if (header === undefined || header.isQuoted.includes(false)) return undefined
  const names = header.cells.map(columnName)
  const columns = names.map((name): Column => (
    { cells: wanted?.has(name) === false ? undefined : [], hasQuoted: false, hasBare: false }
  ))

  let rowCount = 0
  const padding = new Padding()
  // A blank line is no row, but for a lone column of quoted text, where `write` has no other way to put a gap.
  const keepsBlankLines = columns.length === 1 && !hasBareCell(text, separator)
  for (const row of rows) {
    if (row.text === "" && !keepsBlankLines) continue
    if (!row.isWellFormed || row.cells.length !== columns.length) return undefined
    columns.forEach((column, at) => addCell(column, row.cells[at], row.isQuoted[at]))
    rowCount++
    padding.add(row)
  }
  if (columns.some(({ hasBare, hasQuoted }) => hasBare && hasQuoted)) return undefined

  // Where every cell is quoted, quotes say nothing about numbers, and `write` has no place to mark a row of gaps.
  const hasBareValues = columns.some(({ hasBare }) => hasBare)
  const { droppedRows, omissions } = padding.judge(hasBareValues ? csv.trailingGaps : csv.trailingGaps ?? true)
  rowCount -= droppedRows
  const arrays = columns.map(({ cells, hasBare }) => cells && toArray(cells.slice(0, rowCount), hasBare, hasBareValues))
  const isComplete = columns.every(({ cells }, at) => cells === undefined || arrays[at] !== undefined)
  return isComplete ? { names, arrays, rowCount, omissions } : undefined
}
