// The rows of a CSV file as they are written.
import { CsvScanner } from "../../../../text/CsvScanner.ts"
import { splitLines } from "../../../../text/encoding.ts"

/** One row. It takes several lines if a quoted cell does. */
export interface Row {
  /** Its first line, counted from 1. */
  readonly line: number
  /** Where it begins and ends in the text, without its line end. */
  readonly start: number
  readonly end: number
  /** Without their quotes, and not trimmed. */
  readonly cells: ReadonlyArray<string>
  readonly isQuoted: ReadonlyArray<boolean>
  /** `false` if a quote is never closed, or is followed by more of its cell. Such a row is given as its first line. */
  readonly isWellFormed: boolean
}

const LINE_END = /[\r\n]|$/g

const findLineEnd = (text: string, from: number): number => {
  LINE_END.lastIndex = from
  return LINE_END.exec(text)!.index
}

const scanRow = (text: string, scanner: CsvScanner, line: number): Row => {
  const start = scanner.at
  const cells: Array<string> = []
  const isQuoted: Array<boolean> = []
  do {
    if (!scanner.readCell() || scanner.quoted !== undefined && scanner.bare !== "") {
      const end = findLineEnd(text, start)
      return { line, start, end, cells: [text.slice(start, end)], isQuoted: [false], isWellFormed: false }
    }
    cells.push(scanner.quoted ?? scanner.bare)
    isQuoted.push(scanner.quoted !== undefined)
  } while (scanner.takeSeparator())
  return { line, start, end: scanner.at, cells, isQuoted, isWellFormed: true }
}

/** Every row, also those of blank lines. */
export function* scanRows(text: string, separator: string): Generator<Row, undefined> {
  const scanner = new CsvScanner(text, separator)
  for (let line = 1; !scanner.isAtEnd;) {
    const row = scanRow(text, scanner, line)
    yield row
    line += row.isQuoted.includes(true) ? splitLines(text.slice(row.start, row.end)).length : 1
    scanner.at = row.end + (text.startsWith("\r\n", row.end) ? 2 : 1)
  }
}

/** Whether no cell of a row holds anything. */
export const isEmpty = ({ cells }: Row): boolean => cells.every((cell) => cell.trim() === "")
