// The rows of a CSV file as they are written.
import { CsvScanner } from "../../../../text/CsvScanner.ts"
import { splitLines } from "../../../../text/encoding.ts"

/** One row. It takes several lines if a quoted cell does. */
export interface Row {
  /** Its first line, counted from 1. */
  readonly line: number
  /** Where it begins in the file's text. */
  readonly start: number
  /** As it is written, without its line end. */
  readonly text: string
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
      const firstLine = text.slice(start, findLineEnd(text, start))
      return { line, start, text: firstLine, cells: [firstLine], isQuoted: [false], isWellFormed: false }
    }
    cells.push(scanner.quoted ?? scanner.bare)
    isQuoted.push(scanner.quoted !== undefined)
  } while (scanner.takeSeparator())
  return { line, start, text: text.slice(start, scanner.at), cells, isQuoted, isWellFormed: true }
}

/** Every row, also those of blank lines. */
export function* scanRows(text: string, separator: string): Generator<Row, undefined> {
  const scanner = new CsvScanner(text, separator)
  for (let line = 1; !scanner.isAtEnd;) {
    const row = scanRow(text, scanner, line)
    yield row
    line += row.isQuoted.includes(true) ? splitLines(row.text).length : 1
    const end = row.start + row.text.length
    scanner.at = end + (text.startsWith("\r\n", end) ? 2 : 1)
  }
}

/** Whether no cell of a row holds anything. */
export const isEmpty = ({ cells }: Row): boolean => cells.every((cell) => cell.trim() === "")
