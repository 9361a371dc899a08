import { UnreadableContent } from "../../core/errors/errors.ts"
import { decode, type TextEncoding } from "../../text/encoding.ts"
import { filledWidth, isComment, looksNumeric, splitCells, valueOf, whyRefused } from "./cells.ts"
import { positionOf } from "./header.ts"
import type { Layout } from "./layout.ts"
import type { Table, TableOptions } from "./options.ts"
import { readPlainRows } from "./plainRows.ts"

/** The limit of a row, and of all that stands above the first row. */
export const MAX_ROW_BYTES = 2 ** 20

const [LF, CR] = [10, 13]
const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|mean|average):?$/i

const fractionOf = (cell: string): string => /\.\d+(?:[ed][+-]?\d*)?$/i.exec(cell)?.[0] ?? ""

/** Collects the chosen columns from whole lines. Throws the errors of `TableError`. */
export class RowReader {
  line = 1
  private count = 0
  private capacity = 16
  private readonly chosen: ReadonlyArray<number>
  private readonly numbers: Array<Float64Array | undefined>
  private readonly texts: Array<Array<string> | undefined>
  private readonly lines: Array<number> | undefined
  private readonly plain: boolean
  /** Whether the first column counts or dates the rows, so that "Total" there is no row of data. */
  private readonly indexed: boolean
  private open: { readonly line: number; readonly text: string } | undefined
  private readonly layout: Layout
  private readonly options: TableOptions
  private readonly encoding: TextEncoding | undefined

  constructor(layout: Layout, options: TableOptions, encoding: TextEncoding | undefined) {
    this.layout = layout
    this.options = options
    this.encoding = encoding
    const { names, rows, width } = layout
    const { columns, missing = [], text = [] } = options
    const all = Array.from({ length: width }, (_, at) => at)
    this.chosen = columns?.map((column) => positionOf(column, names, width)) ?? all
    const wanted = new Set(this.chosen)
    const asText = new Set(text === "all" ? all : text.map((column) => positionOf(column, names, width)))
    const holdsText = (at: number): boolean =>
      !rows.some(({ cells }) => looksNumeric(cells[at] ?? "")) &&
      rows.some(({ cells }) => valueOf(cells[at] ?? "", layout.decimal, options) === undefined)
    this.texts = all.map((at) => wanted.has(at) && (asText.has(at) || (!columns && holdsText(at))) ? [] : undefined)
    this.numbers = all.map((at) => wanted.has(at) && !this.texts[at] ? new Float64Array(this.capacity) : undefined)
    this.lines = options.lineNumbers ? [] : undefined
    this.indexed = /^\d/.test(rows[0].cells[0])
    this.plain = !this.texts.some(Boolean) && !missing.some((code) => typeof code === "string" && looksNumeric(code))
  }

  /** Reads `bytes` up to `end`, which follows a line end and leaves `SLACK`. */
  read(bytes: Uint8Array, end: number, unterminated: boolean): void {
    const { decimal, rows, separator } = this.layout
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length)
    const marks = {
      separator: separator.charCodeAt(0),
      indexed: this.indexed,
      decimal: decimal === separator ? -1 : decimal.charCodeAt(0),
      comment: new TextEncoder().encode(this.options.comment)[0] ?? -1
    }
    const cursor = { at: 0, count: 0 }
    while (cursor.at < end) {
      if (this.count === this.capacity) this.grow()
      const isData = this.line >= rows[0].line
      if (isData && this.plain && this.open === undefined && !unterminated) {
        cursor.count = this.count
        readPlainRows(bytes, view, end, marks, this.numbers, this.capacity, cursor)
        for (let row = this.count; this.lines && row < cursor.count; row++) {
          this.lines.push(this.line + row - this.count)
        }
        this.line += cursor.count - this.count
        this.count = cursor.count
        if (cursor.at >= end || this.count === this.capacity) continue
      }
      let at = cursor.at
      while (bytes[at] !== LF && bytes[at] !== CR) at++
      if (isData) this.anyRow(decode(bytes.subarray(cursor.at, at), this.encoding).text, unterminated)
      cursor.at = bytes[at] === CR && bytes[at + 1] === LF ? at + 2 : at + 1
      this.line++
    }
  }

  finish(): Table {
    if (this.open !== undefined) throw new UnreadableContent({ ...this.open, reason: "a quote is never closed" })
    const { names } = this.layout
    const columns = this.chosen.map((at) => this.numbers[at]?.subarray(0, this.count) ?? this.texts[at] ?? [])
    for (const code of this.options.missing ?? []) {
      for (const values of typeof code === "number" ? this.numbers : []) {
        for (let row = 0; values !== undefined && row < this.count; row++) if (values[row] === code) values[row] = NaN
      }
    }
    const table = { names: names && this.chosen.map((at) => names[at]), columns, rowCount: this.count }
    return this.lines === undefined ? table : { ...table, lines: this.lines }
  }

  private grow(): void {
    this.capacity *= 2
    this.numbers.forEach((values, at) => {
      if (values !== undefined) (this.numbers[at] = new Float64Array(this.capacity)).set(values)
    })
  }

  private anyRow(lineText: string, unterminated: boolean): void {
    const { layout, open, options } = this
    if (open === undefined && isComment(lineText, options)) return
    const line = open?.line ?? this.line
    const text = open === undefined ? lineText : `${open.text}\n${lineText}`
    const refuse = (reason: string, found = text): never => {
      throw new UnreadableContent({ line, text: found, reason })
    }
    const cells = open !== undefined && !lineText.includes('"') ? undefined : splitCells(text, layout.separator)
    this.open = cells === undefined ? { line, text } : undefined
    if (cells === undefined) {
      return this.line - line > 1000 || text.length > MAX_ROW_BYTES ? refuse("a quote is never closed") : undefined
    }
    // In a table of one column, "" is how a writer keeps an empty cell.
    if (filledWidth(cells) === 0 && !(layout.width === 1 && text.includes('"'))) return
    if (cells.length < layout.width || (layout.padded ? filledWidth(cells) : cells.length) > layout.width) {
      const hint = unterminated && cells.length < layout.width ? "The file seems cut short" : "Check the separator"
      refuse(`expected ${layout.width} fields, not ${cells.length}. ${hint}, or pass over a title with skipLines`)
    }
    if (this.indexed && SUMMARY.test(cells[0])) {
      refuse(`a summary among the rows. Set comment: "${cells[0]}" to drop it`)
    }
    if (unterminated && this.isCutShort(cells)) refuse("the last number is cut short. If it is whole, end the line")
    for (let at = 0; at < layout.width; at++) {
      this.texts[at]?.push(cells[at])
      const values = this.numbers[at]
      if (values === undefined) continue
      values[this.count] = valueOf(cells[at], layout.decimal, options) ?? refuse(whyRefused(cells[at]), cells[at])
    }
    this.count++
    this.lines?.push(line)
  }

  /** Where the rows above have a fixed format, shown by an exponent or a final zero, a shorter number was cut. */
  private isCutShort(cells: ReadonlyArray<string>): boolean {
    const at = cells.length - 1
    const above = this.layout.rows.filter(({ line }) => line < this.line).map((row) => fractionOf(row.cells[at] ?? ""))
    return above.length >= 3 && above.every(({ length }) => length === above[0].length && length > 3) &&
      (above.every((fraction) => /[ed]/i.test(fraction)) || above.some((fraction) => /^\.\d*0$/.test(fraction))) &&
      /^[+-]?\d/.test(cells[at]) && fractionOf(cells[at]).length < above[0].length &&
      !Number.isNaN(valueOf(cells[at], this.layout.decimal, this.options))
  }
}
