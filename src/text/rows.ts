import { UnreadableContent } from "../core/errors/errors.ts"
import { splitLines } from "./encoding.ts"
import { type DecimalMark, parseNumber, whyNotANumber } from "./parseNumber.ts"

/** What a file cannot say about itself. @unexported */
export interface RowOptions {
  /** By default a point, or a comma where semicolons separate the cells. */
  readonly decimal?: DecimalMark | undefined
  /** Lines to pass over at the top, for a title that could be taken for data. */
  readonly skipLines?: number | undefined
}

/** A line that is neither blank nor a comment. */
export interface Row {
  readonly line: number
  readonly text: string
  readonly cells: ReadonlyArray<string>
  readonly decimal: DecimalMark
}

// A spreadsheet's "#N/A" or "#DIV/0!" stands for a value: to drop it as a comment would shift the rows.
const COMMENT = /(?:^"?|[\s;,])#(?!N\/A\b|[A-Z][A-Z/0]{2,}[!?])|(?:^|[\s\d.;,])!(?<!#DIV\/0!)/
const QUOTED = /"[^"]*"/g

const withoutComment = (line: string): string => {
  const found = COMMENT.exec(line)
  if (found === null) return line
  return /^"?[#!]/.test(found[0]) ? "" : line.slice(0, found.index + found[0].length - 1)
}

const separatorOf = (bare: string, commaSeparates: boolean): RegExp => {
  if (bare.includes(";")) return /;/
  if (commaSeparates && bare.includes(",") && !/^[^\s,]+\s+[^\s,]/.test(bare)) return /,/
  return /\s+/
}

const splitCells = (text: string, commaSeparates: boolean): Array<string> => {
  if (!/[\s;,"']/.test(text)) return [text]
  const bare = text.replace(QUOTED, (quoted) => "_".repeat(quoted.length))
  const cells: Array<string> = []
  let start = 0
  for (const found of bare.matchAll(new RegExp(separatorOf(bare, commaSeparates), "g"))) {
    cells.push(text.slice(start, found.index))
    start = found.index + found[0].length
  }
  cells.push(text.slice(start))
  return cells.map((cell) => cell.trim().replace(/^(["'])(.*)\1$/, "$2").trim())
}

const withoutTrailingSeparators = (line: string): string => {
  let end = line.length
  // DOS ends a file with Ctrl-Z.
  while (end > 0 && (/[\s;,]/.test(line[end - 1]) || line[end - 1] === "\x1a")) end--
  return line.slice(0, end).trimStart()
}

/** The rows of a standard file. With one column a comma never separates, so that "1,5" gets its own message. */
export function* rowsOf(text: string, columns: number, { decimal, skipLines = 0 }: RowOptions): Generator<Row> {
  const lines = splitLines(text).map(withoutComment)
  const hasDecimalComma = (line: string): boolean =>
    line.includes(";") && /(?:^|;)[\s"]{0,40}[+\u2212-]?\d+,\d+(?:e[+-]?\d+)?[\s"]{0,40}(?:;|$)/i.test(line)
  const mark = decimal ?? (lines.some(hasDecimalComma) ? "," : ".")
  for (let index = skipLines; index < lines.length; index++) {
    const content = withoutTrailingSeparators(lines[index])
    if (content === "" || /^""(?:[;,\t]"")+$/.test(content)) continue
    yield { line: index + 1, text: content, cells: splitCells(content, columns > 1), decimal: mark }
  }
}

/** An error at a row. */
export const badRow = ({ line, text }: Row, reason: string): UnreadableContent =>
  new UnreadableContent({ line, text, reason })

/** The number in a cell. Throws `UnreadableContent`. */
export const numberIn = (row: Row, column: number): number => {
  const value = parseNumber(row.cells[column], row.decimal)
  if (value === undefined) throw badRow(row, whyNotANumber(row.cells[column]))
  return value
}
