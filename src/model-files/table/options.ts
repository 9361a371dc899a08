import { InvalidInput, type UnknownName, type UnreadableContent } from "../../core/errors/errors.ts"
import type { TextEncoding } from "../../text/encoding.ts"
import type { DecimalMark } from "../../text/parseNumber.ts"

/** A column's name, in any letter case and spacing, or its position from 0. */
export type Column = string | number

/** Why a table could not be read. */
export type TableError = UnreadableContent | UnknownName | InvalidInput

/** What a table cannot say about itself. */
export interface ColumnOptions {
  /** Detected by default. A space stands for any run of spaces and tabs. */
  readonly separator?: "," | ";" | "\t" | "|" | " " | undefined
  /** Detected by default. */
  readonly decimal?: DecimalMark | undefined
  /** The mark between groups of three digits. Never guessed. */
  readonly thousands?: "," | "." | " " | "'" | undefined
  /** Whether the first line that is no comment holds the names. Detected by default. */
  readonly header?: boolean | undefined
  /** Lines to pass over at the top. */
  readonly skipLines?: number | undefined
  /** What begins a comment line, besides `#` and `!`. */
  readonly comment?: string | undefined
  /** Codes that become NaN, besides empty cells, `NA`, `N/A`, `#N/A` and `null`. */
  readonly missing?: ReadonlyArray<number | string> | undefined
  /** UTF-8, UTF-16 and Windows-1252 are detected. A byte-order mark overrides it. */
  readonly encoding?: TextEncoding | undefined
  /** The characters that each column takes, in place of a separator. What lies beyond them is not read. */
  readonly widths?: ReadonlyArray<number> | undefined
  /** Which of several tables in the file to read: counted from 0, or back from -1. `"all"` joins them. */
  readonly block?: number | "all" | undefined
}

/** Which columns to read, and how. */
export interface TableOptions extends ColumnOptions {
  /** By default all, each as numbers or text by its first rows. */
  readonly columns?: ReadonlyArray<Column> | undefined
  /** Columns to keep as text. */
  readonly text?: ReadonlyArray<Column> | "all" | undefined
  /** Also give the line of each row. */
  readonly lineNumbers?: boolean | undefined
}

/** The columns of a table, in the order asked for. */
export interface Table {
  /** As the header spells them, and `""` where it names none. `undefined` without a header. */
  readonly names: ReadonlyArray<string> | undefined
  readonly columns: ReadonlyArray<Float64Array | ReadonlyArray<string>>
  readonly rowCount: number
  /** Counted from 1. Present with `lineNumbers`. */
  readonly lines?: ReadonlyArray<number>
}

/** The limit of a row, and of the lines that are looked at together. */
export const MAX_ROW_BYTES = 2 ** 20

const CHOICES = { separator: [",", ";", "\t", "|", " "], decimal: [".", ","], thousands: [",", ".", " ", "'"] }

const isCount = (value: unknown): boolean => Number.isInteger(value) && (value as number) >= 0

/** Throws `InvalidInput`. */
export const checkOptions = (options: TableOptions): void => {
  const need = (holds: boolean, message: string): void => {
    if (!holds) throw new InvalidInput({ message })
  }
  for (const key of ["separator", "decimal", "thousands"] as const) {
    const value = options[key]
    need(value === undefined || CHOICES[key].includes(value), `${key} must be one of ${JSON.stringify(CHOICES[key])}.`)
  }
  const { block = 0, columns = [], comment, decimal, missing = [], skipLines = 0, text = [], thousands, widths } =
    options
  need(thousands === undefined || thousands !== decimal, "thousands and decimal must differ.")
  need(isCount(skipLines), `skipLines must be a whole number from 0, not ${skipLines}.`)
  need(comment !== "", "comment must not be empty.")
  need(Array.isArray(missing), "missing must be a list, such as [-9999].")
  need(block === "all" || Number.isInteger(block), `block must be a whole number or "all", not ${block}.`)
  if (widths !== undefined) {
    const isList = Array.isArray(widths) && widths.length > 0 && widths.every((width) => isCount(width) && width > 0)
    need(isList, "widths must be a list of whole numbers from 1, such as [4, 10, 10].")
    need((options.separator ?? " ") === " ", "Give widths or a separator, not both.")
  }
  for (const list of [columns, text === "all" ? [] : text]) {
    need(
      Array.isArray(list) && list.every((column) => typeof column === "string" || isCount(column)),
      "columns and text must be lists of names or of positions from 0."
    )
  }
}
