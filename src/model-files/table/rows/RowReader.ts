import { UnreadableContent } from "../../../core/errors/errors.ts"
import { filledWidth, isComment, listEnds } from "../cells.ts"
import { isSurelyRow } from "../find/shape.ts"
import { type Grid, sliceRow } from "../layout/grid.ts"
import { findSpareGrid, type Layout } from "../layout/layout.ts"
import { type Input, joinLines, type Line, makeRow, readLine, splitLine } from "../lines.ts"
import { MAX_ROW_BYTES, type TableOptions } from "../options.ts"
import { changesHeader, hasWordForIndex, isCutShort, isSummary } from "./checks.ts"
import type { Columns } from "./Columns.ts"
import { type FixedFormat, readFixedRows } from "./fixedRows.ts"
import { type Cursor, type Marks, readPlainRows } from "./plainRows.ts"

const MOST_QUOTED_LINES = 1000
const DIGIT_LED = /[-+.\d]/
const COMMENT_LED = /[\s!"#]/

const findMarks = ({ decimal, separator, shape }: Layout, { comment }: TableOptions): Marks => ({
  separator: separator.charCodeAt(0),
  decimal: decimal === separator ? -1 : decimal.charCodeAt(0),
  comment: new TextEncoder().encode(comment)[0] ?? -1,
  indexed: shape.isIndexed
})

const findFixedFormat = ({ grid, rows }: Layout, marks: Marks, { widths }: TableOptions): FixedFormat | undefined => {
  const ends = widths ? listEnds(widths) : grid?.fields.map((field) => field.end)
  const mayBegin = (byte: number): boolean => {
    const character = String.fromCharCode(byte)
    return byte !== marks.comment && (marks.indexed ? DIGIT_LED.test(character) : !COMMENT_LED.test(character))
  }
  return ends && { length: rows[0].text.length, ends, decimal: marks.decimal, mayBegin }
}

/**
 * Reads the rows of one block into its columns. After a fault it only counts the rows, since the fault matters only
 * if this block is the one to be read.
 */
export class RowReader {
  rowCount = 0
  lastLine = 0
  private columns: Columns | undefined
  private fault: UnreadableContent | undefined
  /** A row whose quote is not closed yet. */
  private open: Line | undefined
  /** The latest row that began with a word where the others have a number. */
  private labelled: Line | undefined
  /** `null` until it is needed. */
  private spareGrid: Grid | undefined | null = null
  private readonly marks: Marks
  private readonly format: FixedFormat | undefined
  private readonly layout: Layout
  private readonly options: TableOptions

  constructor(layout: Layout, columns: Columns | undefined, options: TableOptions) {
    this.layout = layout
    this.columns = columns
    this.options = options
    this.marks = findMarks(layout, options)
    this.format = findFixedFormat(layout, this.marks, options)
  }

  /** Reads up to the byte `end`. Each line there is known to be a row. */
  readKnown(input: Input, end: number): void {
    this.read(input, end, true)
  }

  /** Reads on, and stops before a line that may be no row. */
  readOn(input: Input): void {
    this.read(input, input.end, false)
  }

  /** The first fault in the rows, once all are read. */
  findFault(): UnreadableContent | undefined {
    const { labelled, open } = this
    if (open !== undefined) this.refuse(open, "a quote is never closed")
    if (labelled?.line === this.lastLine) {
      const word = labelled.text.trim().split(/\s/)[0]
      this.refuse(
        labelled,
        `ambiguous: a row or a closing line. Set comment: "${word}" to drop it, or list it in missing`
      )
    }
    return this.fault
  }

  private read(input: Input, end: number, isKnown: boolean): void {
    while (input.at < end) {
      if (this.open === undefined && this.readBare(input, Math.min(end, input.terminatedEnd))) continue
      const next = readLine(input.bytes, input.at, input.end, input.line, this.options.encoding)
      if (!this.readAny(next, isKnown, next.start >= input.terminatedEnd)) return
      input.at = next.end
      input.line++
    }
  }

  /** The fast way, for as many rows as need no care. Gives whether it stopped only for lack of room or bytes. */
  private readBare(input: Input, end: number): boolean {
    const { columns, format, layout, marks } = this
    // Where no number is read, only a leading digit shows that a line is a row.
    if (input.at >= end || !(columns?.isPlain ?? marks.indexed)) return false
    columns?.reserve()
    const numbers = columns?.numbers ?? Array.from<undefined>({ length: layout.width })
    const capacity = columns?.capacity ?? MAX_ROW_BYTES
    const before = columns?.count ?? 0
    const cursor: Cursor = { at: input.at, count: before }
    if (format === undefined) readPlainRows(input.bytes, input.view, end, marks, numbers, capacity, cursor)
    else readFixedRows(input.bytes, end, format, numbers, capacity, cursor)

    const rowCount = cursor.count - before
    columns?.countStored(rowCount, input.line)
    input.at = cursor.at
    input.line += rowCount
    this.rowCount += rowCount
    if (rowCount > 0) this.lastLine = input.line - 1
    return cursor.at >= end || cursor.count === capacity
  }

  /** Takes any line. Gives `false`, and leaves the line, if it may be no row. */
  private readAny(next: Line, isKnown: boolean, isUnterminated: boolean): boolean {
    const { layout, open, options } = this
    if (open === undefined && isComment(next.text, options)) {
      if (changesHeader(next.text, layout, options)) {
        this.refuse(next, "the header changes here. Give each table its own file")
      }
      return true
    }
    const row = open === undefined ? next : joinLines(open, next)
    const staysOpen = open !== undefined && !next.text.includes('"')
    const cells = staysOpen ? undefined : splitLine(row.text, layout.separator, options)
    if (cells === undefined) return this.keepOpen(row, next, isKnown)
    this.open = undefined

    // In a table of one column, "" is how a writer keeps an empty cell.
    if (filledWidth(cells) === 0 && !(layout.width === 1 && row.text.includes('"'))) return true
    const isSure = isKnown || open !== undefined || (layout.shape.isIndexed && /^\d/.test(cells[0]))
    if (!isSure && !isSurelyRow(makeRow(row, cells, options), layout.shape)) return false
    this.rowCount++
    this.lastLine = row.line
    if (this.columns !== undefined) this.store(row, this.fitCells(row, cells), isUnterminated)
    return true
  }

  private keepOpen(row: Line, last: Line, isKnown: boolean): boolean {
    if (!isKnown && this.open === undefined && this.layout.shape.isSpaced) return false
    const isTooLong = last.line - row.line > MOST_QUOTED_LINES || row.text.length > MAX_ROW_BYTES
    this.open = isTooLong ? undefined : row
    if (isTooLong) this.refuse(row, "a quote is never closed")
    return true
  }

  /** The cells by their places, where the layout says so or the blanks do not give them. */
  private fitCells({ text }: Line, cells: ReadonlyArray<string>): ReadonlyArray<string> | undefined {
    const { grid, isPadded, width } = this.layout
    if (this.options.widths !== undefined) return cells
    if (grid !== undefined) return sliceRow(text, grid)
    if (cells.length === width || (isPadded && cells.length > width && filledWidth(cells) <= width)) return cells
    if (this.spareGrid === null) this.spareGrid = findSpareGrid(this.layout)
    return this.spareGrid && sliceRow(text, this.spareGrid)
  }

  private store(row: Line, cells: ReadonlyArray<string> | undefined, isUnterminated: boolean): void {
    const { columns, layout, options } = this
    if (cells === undefined) return this.refuse(row, this.explainMisfit(row, isUnterminated))
    if (isSummary(cells, layout)) {
      return this.refuse(row, `a summary among the rows. Set comment: "${cells[0]}" to drop it`)
    }
    const isShort = options.widths !== undefined && row.text.length < layout.rows[0].text.trimEnd().length
    if (isUnterminated && (isShort || isCutShort(cells, row.line, layout, options))) {
      return this.refuse(row, "the last number is cut short. If it is whole, end the line")
    }
    if (hasWordForIndex(cells, layout, options) && !columns!.isText(0)) this.labelled = row
    try {
      columns!.add(cells, row)
    } catch (error) {
      if (!(error instanceof UnreadableContent)) throw error
      this.fail(error)
    }
  }

  private explainMisfit({ text }: Line, isUnterminated: boolean): string {
    const { separator, shape, width } = this.layout
    const { length } = splitLine(text, separator, this.options)!
    if (isUnterminated && length < width) return `expected ${width} fields, not ${length}. The file seems cut short`
    const fault = length === width ? "the cells do not stand in the columns" : `expected ${width} fields, not ${length}`
    const remedy = shape.isSpaced ? "Set widths" : "Check the separator"
    return `${fault}. ${remedy}, or pass over a line with comment or skipLines`
  }

  private refuse({ line, text }: Line, reason: string): void {
    this.fail(new UnreadableContent({ line, text, reason }))
  }

  private fail(fault: UnreadableContent): void {
    this.fault ??= fault
    this.columns = undefined
  }
}
