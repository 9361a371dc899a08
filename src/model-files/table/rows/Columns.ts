import { UnreadableContent } from "../../../core/errors/errors.ts"
import { looksNumeric, valueOf, whyRefused } from "../cells.ts"
import { checkNoRowLost, findColumn } from "../layout/columns.ts"
import { checkCommas, type Layout } from "../layout/layout.ts"
import type { Header } from "../layout/names.ts"
import { checkDecoded, type Line } from "../lines.ts"
import type { Table, TableOptions } from "../options.ts"

const FIRST_CAPACITY = 16

/** Holds the chosen columns of one block while they grow. Throws the errors of `TableError`. */
export class Columns {
  count = 0
  capacity = FIRST_CAPACITY
  /** By position in the table, where the column is read as numbers. */
  readonly numbers: Array<Float64Array | undefined>
  /** Whether rows can be stored straight from their bytes. */
  readonly isPlain: boolean
  private readonly texts: Array<Array<string> | undefined>
  private readonly lines: Array<number> | undefined
  private readonly chosen: ReadonlyArray<number>
  private readonly names: ReadonlyArray<string> | undefined
  private readonly decimal: Layout["decimal"]
  /** What the top of the table says about its encoding. */
  private readonly doubt: string | undefined
  private readonly options: TableOptions

  constructor(layout: Layout, header: Header | undefined, options: TableOptions) {
    checkCommas(layout, options)
    checkNoRowLost(layout, header, options)
    const { decimal, rows, width } = layout
    const { columns, missing = [], text = [] } = options
    const all = Array.from({ length: width }, (_, at) => at)
    this.options = options
    this.decimal = decimal
    this.doubt = rows[0].doubt
    this.chosen = columns?.map((column) => findColumn(column, header, width)) ?? all
    this.names = header && this.chosen.map((at) => header.names[at])

    const wanted = new Set(this.chosen)
    const asText = new Set(text === "all" ? all : text.map((column) => findColumn(column, header, width)))
    const holdsText = (at: number): boolean =>
      !rows.some(({ cells }) => looksNumeric(cells[at] ?? "")) &&
      rows.some(({ cells }) => valueOf(cells[at] ?? "", decimal, options) === undefined)
    this.texts = all.map((at) => wanted.has(at) && (asText.has(at) || (!columns && holdsText(at))) ? [] : undefined)
    this.numbers = all.map((at) => wanted.has(at) && !this.texts[at] ? new Float64Array(this.capacity) : undefined)
    this.lines = options.lineNumbers ? [] : undefined
    this.isPlain = !this.texts.some(Boolean) && !missing.some((code) => typeof code === "string" && looksNumeric(code))
  }

  /** Whether a column is read as text. */
  isText(at: number): boolean {
    return this.texts[at] !== undefined
  }

  /** Makes room for a row, if there is none. */
  reserve(): void {
    if (this.count < this.capacity) return
    this.capacity *= 2
    this.numbers.forEach((values, at) => {
      if (values === undefined) return
      this.numbers[at] = new Float64Array(this.capacity)
      this.numbers[at].set(values)
    })
  }

  /** Counts the rows that were stored straight into `numbers`, one for each line from `line`. */
  countStored(rowCount: number, line: number): void {
    for (let row = 0; this.lines !== undefined && row < rowCount; row++) this.lines.push(line + row)
    this.count += rowCount
  }

  add(cells: ReadonlyArray<string>, from: Line): void {
    this.reserve()
    for (let at = 0; at < this.numbers.length; at++) {
      const cell = cells[at] ?? ""
      const values = this.numbers[at]
      if (values !== undefined) values[this.count] = this.parse(cell, from)
      if (this.texts[at] === undefined) continue
      checkDecoded(cell, { line: from.line, doubt: from.doubt ?? this.doubt })
      this.texts[at]!.push(cell)
    }
    this.countStored(1, from.line)
  }

  finish(): Table {
    const columns = this.chosen.map((at) => this.numbers[at]?.subarray(0, this.count) ?? this.texts[at]!)
    for (const code of this.options.missing ?? []) {
      for (const values of typeof code === "number" ? this.numbers : []) {
        for (let row = 0; values !== undefined && row < this.count; row++) if (values[row] === code) values[row] = NaN
      }
    }
    const table = { names: this.names, columns, rowCount: this.count }
    return this.lines === undefined ? table : { ...table, lines: this.lines }
  }

  private parse(cell: string, from: Line): number {
    const value = valueOf(cell, this.decimal, this.options)
    if (value !== undefined) return value
    checkDecoded(cell, from)
    throw new UnreadableContent({ line: from.line, text: cell, reason: whyRefused(cell) })
  }
}
