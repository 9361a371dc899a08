import { UnreadableContent } from "../../../core/errors/errors.ts"
import { type DecimalMark, parseNumber } from "../../../text/parseNumber.ts"
import { filledWidth } from "../cells.ts"
import type { Run } from "../find/growRun.ts"
import type { Sample } from "../find/sample.ts"
import { countFigures, isSoundRow, type Shape } from "../find/shape.ts"
import { makeRow, type Row } from "../lines.ts"
import type { TableOptions } from "../options.ts"
import { findGrid, type Grid, sliceRow } from "./grid.ts"
import { type Heading, readHeading } from "./header.ts"
import type { Body } from "./names.ts"
import { placeNames } from "./placeNames.ts"

/** What the top of a table says about all of it. */
export interface Layout extends Heading {
  readonly separator: string
  readonly decimal: DecimalMark
  readonly width: number
  /** Whether rows may end in empty cells beyond the width. */
  readonly isPadded: boolean
  /** Present where splitting at blanks does not give the columns. */
  readonly grid: Grid | undefined
  readonly shape: Shape
  /** The first rows, in the table's columns. */
  readonly rows: ReadonlyArray<Row>
  /** How many of them are damaged, or no rows at all. */
  readonly unsoundCount: number
}

const DECIMAL_COMMA_OR_PAIR = /^\s*[+-]?\d+(?:,\d+)?\s*$/
const THOUSANDS_OR_DECIMAL = /^[+-]?[1-9]\d{0,2},\d{3}$/

const findDecimal = (rows: ReadonlyArray<Row>, separator: string, { thousands }: TableOptions): DecimalMark => {
  if (thousands === "." || thousands === ",") return thousands === "." ? "," : "."
  // "22," in a date is no decimal comma.
  const proves = (cell: string): boolean =>
    /,\d/.test(cell) && parseNumber(cell.replace(/[\s']/g, ""), ",") !== undefined &&
    (separator === ";" || !THOUSANDS_OR_DECIMAL.test(cell))
  return rows.some(({ cells }) => cells.some(proves)) ? "," : "."
}

/** The rows without regard to a header, and their places if those tell more than the blanks. */
const measureBody = (
  rows: ReadonlyArray<Row>,
  shape: Shape,
  separator: string,
  { widths }: TableOptions
): { readonly body: Body; readonly grid: Grid | undefined } => {
  const usual = shape.kinds.length
  const isEven = rows.every(({ cells }) => cells.length === usual)
  const grid = shape.isSpaced && !isEven && widths === undefined ? findGrid(rows) : undefined
  const most = widths?.length ?? grid?.fields.length ?? usual
  const endsEmpty = !shape.isSpaced && rows[0].cells.at(-1) === ""
  const least = endsEmpty ? Math.max(...rows.map(({ cells }) => filledWidth(cells))) : most
  const body: Body = { rows, separator, widths, least, most: Math.max(least, most), isEven }
  return { body, grid }
}

/** Whether slicing gives any row other cells than splitting did. */
const changesCells = (rows: ReadonlyArray<Row>, grid: Grid): boolean =>
  rows.some(({ cells, text }) => cells.length !== grid.fields.length || sliceRow(text, grid)?.join() !== cells.join())

/** The layout of a run. Its header lies below the line `topLine`. */
export const findLayout = (sample: Sample, run: Run, topLine: number, options: TableOptions): Layout => {
  const { separator } = sample
  const { shape } = run
  const found = sample.rows.slice(run.first, run.end)
  const { body, grid: bareGrid } = measureBody(found, shape, separator, options)
  const comments = sample.comments.filter(({ line }) => line > topLine && line < found[0].line)
  const heading = options.header === false
    ? { headers: [] }
    : readHeading(sample.rows.slice(run.top, run.first), comments, body, shape)

  const [header] = heading.headers
  const placed = header?.grid ?? bareGrid
  const grid = placed !== undefined && changesCells(found, placed) ? placed : undefined
  const rows = grid === undefined
    ? found
    : found.map((row) => makeRow(row, sliceRow(row.text, grid) ?? row.cells, options))
  const width = header?.names.length ?? body.least
  const decimal = options.decimal ?? findDecimal(rows, separator, options)
  const isPadded = body.least < body.most && body.most > width
  // Where cells touch or have blanks, a row is also sound if its places give it enough values.
  const isSound = (row: Row, at: number): boolean =>
    isSoundRow(row, shape) ||
    (rows[at].cells.length !== row.cells.length &&
      rows[at].kinds.filter((kind) => kind !== "word").length >= countFigures(shape))
  const unsoundCount = countFigures(shape) === 0 ? 0 : found.length - found.filter(isSound).length
  return { ...heading, separator, decimal, width, isPadded, grid, shape, rows, unsoundCount }
}

/** The places of the columns, for numbers that first touch, or are first left out, below the rows that were sampled. */
export const findSpareGrid = ({ headers: [header], rows, shape, width }: Layout): Grid | undefined => {
  const grid = shape.isSpaced ? findGrid(rows) : undefined
  if (grid?.fields.length !== width) return undefined
  return { ...grid, allowsBlanks: header !== undefined && placeNames(header.row.text, grid.fields) !== undefined }
}

/** Throws `UnreadableContent` where "1,5" may be one number or two. */
export const checkCommas = ({ headers, rows, separator }: Layout, options: TableOptions): void => {
  const isGuessed = separator === "," && headers.length === 0 && (options.separator ?? options.decimal) === undefined
  if (!isGuessed || !rows.every(({ text }) => DECIMAL_COMMA_OR_PAIR.test(text))) return
  const reason = `ambiguous: decimal commas or two columns. Set decimal: "," or separator: ","`
  throw new UnreadableContent({ line: rows[0].line, text: rows[0].text, reason })
}
