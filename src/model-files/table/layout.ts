import { UnreadableContent } from "../../core/errors/errors.ts"
import { type DecimalMark, parseNumber } from "../../text/parseNumber.ts"
import { filledWidth, isComment, looksNumeric, splitCells, valueOf } from "./cells.ts"
import { headerOf, isUnits, type SampleRow } from "./header.ts"
import type { TableOptions } from "./options.ts"

/** What the top of a table says about all of it. */
export interface Layout {
  readonly separator: string
  readonly decimal: DecimalMark
  readonly names: ReadonlyArray<string> | undefined
  readonly width: number
  /** Whether rows may end in empty cells beyond the width. */
  readonly padded: boolean
  /** The first rows of data. */
  readonly rows: ReadonlyArray<SampleRow>
}

const SAMPLED_ROWS = 1000
const SAMPLED_LINES = 10_000

const laterHalf = <A>(items: ReadonlyArray<A>): ReadonlyArray<A> => items.slice(items.length >> 1).slice(-40)

const separatorOf = (texts: ReadonlyArray<string>, { decimal, thousands }: TableOptions): string => {
  const unquoted = texts.join("\n").replace(/(?<![^\s,;|])"[^"]*"/g, (quoted) => /^"[\d.,]+"$/.test(quoted) ? "_" : "x")
  const lines = laterHalf(unquoted.split("\n")).map((line) => line.replace(/ [#!] .*/, ""))
  const most = (pattern: RegExp): boolean => 2 * lines.filter((line) => pattern.test(line)).length >= lines.length
  if (most(/;/)) return ";"
  if (most(/\|/)) return "|"
  const spacedNumbers = /(?:^|\s)[+-]?[\d.]+ +[+-]?[\d.]+(?:\s|$)/
  if (most(/\t/) && !most(/,\t/) && (thousands === " " || !most(spacedNumbers))) return "\t"
  if (most(/_,|,_/)) return ","
  return most(/,/) && decimal !== "," && !most(/^\s*(?:[+-]?\d+,\d+ +)+[+-]?\d+,\d+\s*$/) ? "," : " "
}

const rowsIn = (
  lines: ReadonlyArray<string>,
  from: number,
  separator: string,
  options: TableOptions
): Array<SampleRow> => {
  const rows: Array<SampleRow> = []
  for (let at = from, count = 0; at < lines.length && count < SAMPLED_ROWS; at++) {
    const line = at + 1
    const comment = isComment(lines[at], options)
    let text = comment ? lines[at].trimStart().replace(options.comment ?? "#", "").replace(/^[#!]+/, "") : lines[at]
    let cells = splitCells(text, separator)
    while (cells === undefined && !comment && at + 1 < lines.length && at - line < 1000) {
      text += `\n${lines[++at]}`
      cells = splitCells(text, separator)
    }
    if (cells === undefined && !comment && count === 0) {
      throw new UnreadableContent({ line, text: lines[line - 1], reason: "a quote is never closed" })
    }
    if (cells === undefined || filledWidth(cells) === 0) continue
    rows.push({ line, text, cells, comment })
    if (!comment) count++
  }
  return rows
}

/** The index of the first row of data. A damaged row counts as data, so that it is refused and not dropped. */
const firstDataIn = (rows: ReadonlyArray<SampleRow>, options: TableOptions): number => {
  if (options.header !== undefined) return options.header ? 1 : 0
  const body = laterHalf(rows)
  const typical = body[body.length >> 1].cells
  const numeric = typical.map((_, at) => body.some(({ cells }) => looksNumeric(cells[at] ?? "")))
  const isValue = (cell: string): boolean => looksNumeric(cell) || valueOf(cell, ".", options) !== undefined
  if (!numeric.includes(true)) return rows[0].cells.every(isValue) ? 0 : 1
  const dated = body.every(({ cells }) => /^\d+[-/:.]\d+[-/:.]\d/.test(cells[0]))
  const isData = ({ cells }: SampleRow): boolean =>
    dated
      ? !/^\p{L}+[^\d]*$/u.test(cells[0]) && (/^\d/.test(cells[0]) || cells.some(looksNumeric))
      : cells.some((cell, at) => numeric[at] && looksNumeric(cell)) ||
        (cells.every((cell, at) => !numeric[at] || isValue(cell)) &&
          cells.some((cell, at) => numeric[at] && (cell !== "" || numeric.length === 2 || at > 0)) &&
          (filledWidth(cells) > 1 || isValue(cells[0]) || rows[0].cells !== cells))
  const isWhole = (row: SampleRow): boolean =>
    isData(row) && row.cells.length === typical.length && row.cells.every((cell, at) => !numeric[at] || isValue(cell))
  let first = rows.findIndex(isWhole)
  if (first < 0) first = rows.length - 1
  while (first > 0 && isData(rows[first - 1])) first--
  return first
}

const decimalOf = (rows: ReadonlyArray<SampleRow>, separator: string, { thousands }: TableOptions): DecimalMark => {
  if (thousands === "." || thousands === ",") return thousands === "." ? "," : "."
  const proves = (cell: string): boolean =>
    cell.includes(",") && parseNumber(cell.replace(/[\s']/g, ""), ",") !== undefined &&
    (separator === ";" || !/^[+-]?[1-9]\d{0,2},\d{3}$/.test(cell))
  return rows.some(({ cells }) => cells.some(proves)) ? "," : "."
}

/** Below a header, a first row whose numbers are all damaged looks like a header below a title. Names settle it. */
const checkNoRowLost = (above: ReadonlyArray<SampleRow>, first: SampleRow, { columns, header }: TableOptions): void => {
  const [before, last] = above.filter(({ comment }) => !comment).slice(-2)
  if (last === undefined || header !== undefined || columns?.some((column) => typeof column === "string")) return
  if (before.line + 1 < last.line || filledWidth(before.cells) !== first.cells.length || isUnits(last)) return
  if (!/^\p{L}/u.test(first.cells[0]) || looksNumeric(first.cells[0]) || /^[-=_+|:\s]*$/.test(last.text)) return
  const reason = "ambiguous: a header below a title, or a damaged row. Pass over a title with skipLines"
  throw new UnreadableContent({ line: last.line, text: last.text, reason })
}

/** Finds the separator, header and decimal mark in whole lines from the top. Throws `UnreadableContent`. */
export const layoutOf = (top: string, options: TableOptions): Layout => {
  const lines = top.split(/\r\n?|\n/, (options.skipLines ?? 0) + SAMPLED_LINES)
  const declared = /^"?sep=([,;\t|])"?[,;\s]*$/i.exec(lines[0])?.[1]
  const from = Math.max(options.skipLines ?? 0, declared === undefined ? 0 : 1)
  const texts = lines.slice(from).filter((line) => /[^\s,;"]/.test(line) && !isComment(line, options))
  const separator = options.separator ?? declared ?? separatorOf(texts.slice(0, SAMPLED_ROWS), options)
  const all = rowsIn(lines, from, separator, options)
  const content = all.filter((row) => !row.comment)
  if (content.length === 0) throw new UnreadableContent({ reason: "no header and no rows: the table is empty" })
  const rows = content.slice(firstDataIn(content, options))
  if (rows.length === 0) throw new UnreadableContent({ line: content[0].line, reason: "no rows below the header" })
  const [first] = rows
  const padded = first.cells.at(-1) === ""
  const dataWidth = padded ? Math.max(...rows.map(({ cells }) => filledWidth(cells))) : first.cells.length
  const above = options.header === false ? [] : all.filter(({ line }) => line < first.line)
  const names = headerOf(above, { least: dataWidth, most: Math.max(dataWidth, first.cells.length), separator })
  checkNoRowLost(above, first, options)
  const guessedComma = separator === "," && (options.separator ?? declared ?? options.decimal ?? names) === undefined
  if (guessedComma && rows.every(({ text }) => /^\s*[+-]?\d+(?:,\d+)?\s*$/.test(text))) {
    const reason = `ambiguous: decimal commas or two columns. Set decimal: "," or separator: ","`
    throw new UnreadableContent({ line: first.line, text: first.text, reason })
  }
  const width = names?.length ?? dataWidth
  const decimal = options.decimal ?? decimalOf(rows, separator, options)
  return { separator, decimal, names, width, padded: padded && first.cells.length > width, rows }
}
