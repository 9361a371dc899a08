// The rows that a reader of tables passes over, but that count in a dataset: those of empty cells, which are gaps, and
// those whose first cell begins like a comment.
import { UnreadableContent } from "../../../../core/errors/errors.ts"
import type { CsvOptions, Omission } from "../Format.ts"
import { holdsText, isMissingCell, type Layout, looksLikeComment, looksNumeric } from "./layout.ts"
import { Padding } from "./Padding.ts"
import { isEmpty, type Row, scanRows } from "./rows.ts"

/** A file as the reader of tables is to see it. Every line keeps its number. */
export interface Revealed {
  /** Rows of empty cells have become comments, and a first cell that began like a comment is in quotes. */
  readonly text: string
  /** The lines of the rows of empty cells, in order. */
  readonly gapLines: ReadonlyArray<number>
  /** Whether there are other rows. */
  readonly hasValues: boolean
  readonly omissions: ReadonlyArray<Omission>
}

const MARKED_OR_EMPTY = /[\r\n](?:[ \t]*[#!]|[,;|"\t ]+[\r\n])/

/** A quick test of a piece of a file that begins with a line end. It errs towards `true`. */
export const mayHideRows = (piece: string, { separator }: Layout): boolean =>
  separator !== undefined && MARKED_OR_EMPTY.test(piece)

/** Makes the test of whether a line that begins like a comment is a row. That throws where both readings fit. */
const makeRowTest = ({ options, samples }: Layout): (row: Row) => boolean => {
  const takesText = samples.map((sample) => holdsText(sample, options) || !sample.some(looksNumeric))
  const fits = (cell: string, at: number): boolean =>
    takesText[at] || looksNumeric(cell) || isMissingCell(cell, options)
  return ({ cells: written, isWellFormed, line, text }) => {
    const cells = written.map((cell) => cell.trim())
    if (options.comment !== undefined && cells[0].startsWith(options.comment)) return false
    if (!isWellFormed || cells.length !== samples.length) return false
    if (!cells.every((cell, at) => at === 0 || fits(cell, at))) return false
    // The mark follows a tab, and so begins a later cell.
    if (cells[0] === "") return true
    if (takesText[0] || options.text !== undefined && options.text.length > 0) return true
    // Among numbers in a single column, words are a comment.
    if (cells.length === 1 && !looksNumeric(cells[0].slice(1))) return false
    const reason = "ambiguous: a comment, or a row whose first column is text. " +
      `Set { csv: { comment: "${cells[0][0]}" } } or { csv: { text: [0] } }`
    throw new UnreadableContent({ line, text, reason })
  }
}

const quoteFirstCell = ({ cells: [first], text }: Row): string =>
  `"${first.replaceAll('"', '""')}"${text.slice(first.length)}`

/** Throws `UnreadableContent`. */
export const revealRows = (text: string, layout: Layout, csv: CsvOptions): Revealed => {
  const { headerEnd, names, separator = " " } = layout
  const isRow = makeRowTest(layout)
  const pieces: Array<string> = []
  let copied = 0
  const replace = (row: Row, replacement: string): void => {
    pieces.push(text.slice(copied, row.start), replacement)
    copied = row.start + row.text.length
  }

  const gapLines: Array<number> = []
  const padding = new Padding()
  let hasValues = false
  for (const row of scanRows(text, separator)) {
    const isBlank = row.cells.length === 1 && isEmpty(row) && (names.length > 1 || !row.isQuoted[0])
    if (row.line <= headerEnd || isBlank) continue
    if (looksLikeComment(row.text)) {
      if (!isRow(row)) continue
      replace(row, quoteFirstCell(row))
    }
    if (isEmpty(row)) {
      replace(row, "#")
      gapLines.push(row.line)
    } else hasValues = true
    padding.add(row)
  }
  const { droppedRows, omissions } = padding.judge(csv.trailingGaps)
  gapLines.length -= droppedRows
  return { text: pieces.join("") + text.slice(copied), gapLines, hasValues, omissions }
}

/** Puts the cells that stand on `lines` into a column of gaps, and leaves a place free for each of `gapLines`. */
export const insertGaps = <Cell, Column extends Record<number, Cell>>(
  cells: ArrayLike<Cell>,
  lines: ReadonlyArray<number>,
  gapLines: ReadonlyArray<number>,
  column: Column
): Column => {
  const places: Record<number, Cell> = column
  let gapsAbove = 0
  for (let row = 0; row < cells.length; row++) {
    while (gapsAbove < gapLines.length && gapLines[gapsAbove] < lines[row]) gapsAbove++
    places[row + gapsAbove] = cells[row]
  }
  return column
}
