// The lines that are looked at together, to find the tables among them.
import { whyGarbled } from "../../../text/encoding.ts"
import { blankOutMark, filledWidth, hasDigits, isComment } from "../cells.ts"
import { type Input, joinLines, type Line, makeRow, readLine, type Row, splitLine } from "../lines.ts"
import { type ColumnOptions, MAX_ROW_BYTES, type TableOptions } from "../options.ts"
import { guessSeparator } from "./separator.ts"

const SAMPLED_ROWS = 1000
/** Enough for the top of a plain table. A sample with fewer rows is short because they are long. */
export const FEW_ROWS = 100
/** Blank lines, comments and the inner lines of a quoted cell count only towards this limit. */
const SAMPLED_LINES = 10_000
const QUOTE = 34
const COMMA = 44

/** Some lines of a file, in cells. */
export interface Sample {
  readonly separator: string
  /** The lines that are neither blank nor comments. */
  readonly rows: ReadonlyArray<Row>
  /** With blanks in place of their marks. */
  readonly comments: ReadonlyArray<Row>
  /** The last line that was looked at. */
  readonly last: Line
}

const hasContent = ({ text }: Line, options: ColumnOptions): boolean =>
  /[^\s,;"]/.test(text) && !isComment(text, options)

const readLines = (
  { at: from, bytes, end: to, line }: Input,
  rowLimit: number,
  options: ColumnOptions
): Array<Line> => {
  const lines: Array<Line> = []
  let rowCount = 0
  let isQuoted = false
  for (let at = from; at < to && rowCount < rowLimit && lines.length < SAMPLED_LINES;) {
    const next = readLine(bytes, at, to, line + lines.length, options.encoding)
    lines.push(next)
    if (next.text.includes('"') && next.text.split('"').length % 2 === 0) isQuoted = !isQuoted
    if (!isQuoted && hasContent(next, options)) rowCount++
    at = next.end
    if (at - from > 2 * MAX_ROW_BYTES) break
  }
  return lines
}

/** One line in another code page may pass for Western text, or for UTF-8. Many lines together hardly do. */
const shareDoubt = (lines: ReadonlyArray<Line>, bytes: Uint8Array): ReadonlyArray<Line> => {
  if (!lines.some(({ decoded }) => decoded?.isDetected && decoded.encoding !== "utf-8")) return lines
  const doubt = whyGarbled(bytes.subarray(lines[0].start, lines.at(-1)!.end))
  return lines.map((line) => ({ ...line, doubt: doubt ?? line.doubt }))
}

/** The row that begins at `lines[at]`, and the number of its lines. That is 0 if a quote in it is never closed. */
const readRow = (
  lines: ReadonlyArray<Line>,
  at: number,
  separator: string,
  options: ColumnOptions
): readonly [row: Row, lineCount: number] => {
  let joined = lines[at]
  let cells = splitLine(joined.text, separator, options)
  let next = at + 1
  // A stray quote in a log must not swallow the table below it.
  const maySpanLines = separator !== " " || /^\s*["\d+-]/.test(joined.text)
  for (; cells === undefined && maySpanLines && next < lines.length; next++) {
    joined = joinLines(joined, lines[next])
    if (lines[next].text.includes('"')) cells = splitLine(joined.text, separator, options)
  }
  if (cells !== undefined) return [makeRow(joined, cells, options), next - at]
  const unquoted = splitLine(lines[at].text.replaceAll('"', "'"), separator, options)!
  return [makeRow(lines[at], unquoted, options), 0]
}

const splitLines = (
  lines: ReadonlyArray<Line>,
  hasMore: boolean,
  options: ColumnOptions,
  knownSeparator: string | undefined
): Sample => {
  const separator = knownSeparator ??
    guessSeparator(lines.filter((each) => hasContent(each, options)).map(({ text }) => text), options)
  const rows: Array<Row> = []
  const comments: Array<Row> = []
  for (let at = 0; at < lines.length;) {
    if (isComment(lines[at].text, options)) {
      const [row] = readRow([{ ...lines[at], text: blankOutMark(lines[at].text, options) }], 0, separator, options)
      if (filledWidth(row.cells) > 0) comments.push(row)
      at++
      continue
    }
    const [row, lineCount] = readRow(lines, at, separator, options)
    // The quote may be closed beyond the sample.
    const isCut = lineCount === 0 && 2 * at > lines.length && hasMore
    if (isCut) return { separator, rows, comments, last: lines[at - 1] }
    // In a table of one column, "" is how a writer keeps an empty cell.
    if (filledWidth(row.cells) > 0 || row.text.trim() === '""') rows.push(row)
    at += Math.max(lineCount, 1)
  }
  return { separator, rows, comments, last: lines.at(-1)! }
}

/** Whether the rows further down could tell nothing new, such as a decimal comma. */
const isEnough = ({ last, rows, separator }: Sample, { at, bytes, end }: Input, options: TableOptions): boolean => {
  const later = rows.slice(rows.length >> 1)
  const isSteady = later.every(({ cells, kinds }) => cells.length === later[0].cells.length && kinds.some(hasDigits))
  if (!isSteady) return false
  // Twice as far as a full sample would reach if its rows were like these.
  const reach = 2 * (last.end - at) * SAMPLED_ROWS / FEW_ROWS
  const below = bytes.subarray(last.end, Math.min(end, last.end + reach))
  return options.decimal !== undefined || !below.includes(separator === "," ? QUOTE : COMMA)
}

/** Samples the lines from where `input` stands. Without a separator it guesses one. */
export const takeSample = (input: Input, options: TableOptions, separator: string | undefined): Sample => {
  const take = (rowLimit: number): Sample => {
    const lines = shareDoubt(readLines(input, rowLimit, options), input.bytes)
    return splitLines(lines, lines.at(-1)!.end < input.end, options, separator)
  }
  // Only many rows tell which columns are text.
  if (options.columns === undefined) return take(SAMPLED_ROWS)
  // A model's output is read after every run, and its sample is most of the cost.
  const short = take(FEW_ROWS)
  return short.last.end === input.end || isEnough(short, input, options) ? short : take(SAMPLED_ROWS)
}
