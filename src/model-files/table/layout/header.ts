// Tells the header from titles and units, among the lines above the rows.
import { filledWidth } from "../cells.ts"
import { isRow, type Shape } from "../find/shape.ts"
import type { Row } from "../lines.ts"
import { hasWideGap } from "./grid.ts"
import { type Body, type Header, isBracketed, isProse, readNames } from "./names.ts"

/** What stands above the rows. */
export interface Heading {
  /** The lines that may name the columns, the likeliest first. They agree on where the columns are. */
  readonly headers: ReadonlyArray<Header>
  /** A line below a header that may as well be a row of words. */
  readonly doubtful?: Row | undefined
  /** Whether the line above that one is a title, unless a name is found in it. */
  readonly isBelowTitle?: boolean | undefined
}

/** Names, units, and kinds of value below those. */
const MOST_HEADER_LINES = 3
const RULER = /^(?:[-=_+|:*~\s,;]*|```\w*)$/
/** A format such as "5s", "F8.3" or "yyyy-mm", or what stands for no unit. */
const FORMAT = /^(?:\d+[a-z]|[AEFGI]\d+\.\d+|y{4}.*|-+|\d)$/i
/** Signs that names lack, as in "m^3/s", "kg/ha_N", "%" and "°C". */
const UNIT_SIGN = /[/^%°µ²³*·]/
const LONGEST_SYMBOL = 5
/** A name such as "NO3kg/ha", or a spreadsheet's "#DIV/0!". */
const NO_UNIT = /^(?:[A-Z]{2,}\d?[a-z]|#)/
/** A prefix, a symbol and a power. */
const SYMBOL = /^(?:[kcmdhM]?(?:[mgsl]|Pa|W)[23]?|[CFKhd]|days?|yr|deg\w*)$/
const SHORT_WORD = /^.{0,7}$/
const ABBREVIATION = /^[a-z]\S{0,3}$/

const hasUnitSigns = (cell: string): boolean =>
  UNIT_SIGN.test(cell) && !NO_UNIT.test(cell) &&
  cell.split(UNIT_SIGN).every((symbol) => symbol.length <= LONGEST_SYMBOL && !symbol.includes(" "))

const isMarked = (cell: string): boolean => isBracketed(cell) || FORMAT.test(cell) || hasUnitSigns(cell)

const isUnit = (cell: string): boolean => cell === "" || isMarked(cell) || SYMBOL.test(cell)

const isPlainlyUnits = ({ cells }: Row): boolean => cells.every(isUnit)

/** Units are short. Unlike names they repeat, leave columns out, or have signs. */
const looksLikeUnits = ({ cells }: Row, above: Header, { separator }: Body): boolean => {
  const filled = cells.filter((cell) => cell !== "")
  if (isProse(above.row) || !filled.every((cell) => isMarked(cell) || SHORT_WORD.test(cell))) return false
  if (2 * filled.filter(isUnit).length > filled.length || new Set(filled).size < filled.length) return true
  const areAbbreviations = filled.every((cell) => isUnit(cell) || ABBREVIATION.test(cell))
  if (areAbbreviations && filled.some(isMarked)) return true
  // The weaker signs count only below a line that is laid out as a header, and so is no title.
  const isLaidOut = separator === " " ? hasWideGap(above.row.text) : above.names.length > 2
  const isPartial = filled.length < above.names.filter(Boolean).length
  return isLaidOut && (isPartial || (areAbbreviations && filled.some(({ length }) => length > 1)))
}

/** Whether a line above the rows could be one, with words for its numbers. */
const mayBeRow = (row: Row, shape: Shape): boolean => {
  const width = shape.kinds.length
  if (row.cells[0] === "" || isMarked(row.cells[0]) || isPlainlyUnits(row)) return false
  if (width === 1) return true
  return row.cells.length === width && (!shape.isIndexed || isRow(row, { ...shape, headings: new Set() }))
}

/** Whether a line is one word where the labels of the rows stand: a row that lost its values. */
const isBareLabel = ({ cells, text }: Row, { rows }: Body, { isIndexed, kinds }: Shape): boolean =>
  !isIndexed && kinds.length > 1 && cells.length === 1 && !isUnit(cells[0]) && /^\s*\S+\s*$/.test(text) &&
  text.search(/\S/) === rows[0].text.search(/\S/)

/** Several words fit one column as well as one does. They are a title if they begin like a sentence. */
const mayBeNames = ({ names, row }: Header): boolean =>
  row.cells.filter((cell) => cell !== "" && !isBracketed(cell)).length === names.length || /^\p{Ll}/u.test(row.cells[0])

const hasSameColumns = (a: Header, b: Header): boolean =>
  a.names.length === b.names.length && (a.grid === undefined) === (b.grid === undefined)

/** The heading that ends with the last of `lines`. */
const readLines = (lines: ReadonlyArray<Row>, body: Body, shape: Shape): Heading | undefined => {
  const rows = lines.slice(-MOST_HEADER_LINES).reverse()
  const headers = rows.map((row) => readNames(row, body))
  const isUnits = (at: number): boolean => {
    const above = headers.slice(at + 1).find(Boolean)
    if (above === undefined || mayBeRow(rows[at], shape)) return false
    const isNextLine = rows[at + 1].line + 1 === rows[at].line
    return isPlainlyUnits(rows[at]) || (isNextLine && looksLikeUnits(rows[at], above, body))
  }
  // A title may be taken for a header, so the last line that fits goes first unless it holds units.
  let chosen = 0
  while (isUnits(chosen) && (headers[chosen + 1] !== undefined || isUnits(chosen + 1))) chosen++
  const header = headers[chosen]
  if (header === undefined) return undefined

  // What was chosen may be a row of words below the real header and its units.
  const upperAt = headers[chosen + 2] !== undefined && isPlainlyUnits(rows[chosen + 1]) ? chosen + 2 : chosen + 1
  const upper = headers[upperAt]
  const isStacked = upper !== undefined && upper.row.line + upperAt - chosen === header.row.line && !isProse(upper.row)
  const doubtful = isStacked && chosen === 0 && mayBeRow(header.row, shape) ? header.row : undefined
  const others = [...headers.slice(0, chosen), isStacked ? upper : undefined]
  return {
    headers: [header, ...others.filter((other): other is Header => !!other && hasSameColumns(other, header))],
    doubtful,
    isBelowTitle: upper !== undefined && !mayBeNames(upper)
  }
}

/** The header among the lines above the rows, or else among the comments there. */
export const readHeading = (
  plain: ReadonlyArray<Row>,
  comments: ReadonlyArray<Row>,
  body: Body,
  shape: Shape
): Heading => {
  const lines = plain.filter(({ text }) => !RULER.test(text))
  const all = [...lines, ...comments.filter(({ text }) => !RULER.test(text))].sort((a, b) => a.line - b.line)
  const last = lines.at(-1)
  const withoutLast = last && isBareLabel(last, body, shape) ? readLines(lines.slice(0, -1), body, shape) : undefined
  if (withoutLast !== undefined) return { headers: withoutLast.headers, doubtful: last }
  const heading = readLines(lines, body, shape)
  if (heading !== undefined) return heading

  // A delimited header of another width is kept, so that the rows are refused.
  if (last !== undefined && body.separator !== " " && filledWidth(last.cells) > 1) {
    return { headers: [{ row: last, names: last.cells.slice(0, filledWidth(last.cells)) }] }
  }
  return { headers: readLines(all, body, shape)?.headers ?? [] }
}
