// Reads one line as the names of the columns below it.
import { filledWidth, listEnds } from "../cells.ts"
import { countFigures } from "../find/shape.ts"
import type { Row } from "../lines.ts"
import { nameComponents } from "../vectors.ts"
import { findGrid, findWords, type Grid } from "./grid.ts"
import { isShifted, placeLeadingNames, placeNames } from "./placeNames.ts"

/** The rows of a table, before a header is known. */
export interface Body {
  readonly rows: ReadonlyArray<Row>
  readonly separator: string
  readonly widths: ReadonlyArray<number> | undefined
  /** The number of columns, which is open where rows end in empty cells. */
  readonly least: number
  readonly most: number
  /** Whether every row splits into that many cells. */
  readonly isEven: boolean
}

/** A line that names the columns. */
export interface Header {
  readonly row: Row
  readonly names: ReadonlyArray<string>
  /** Present where the places of the names decide the columns. */
  readonly grid?: Grid | undefined
}

/** So many rows are enough to see that the names stand in order. */
const CHECKED_ROWS = 20
/** The share of the words in a header that may be numbers, as in "Layer 1". */
const MOST_FIGURES = 1 / 3

/** Whether a cell is wholly in brackets, as units are. */
export const isBracketed = (cell: string): boolean => /^(?:\(.*\)|\[.*\]|\{.*\}|<.*>)$/.test(cell)

/** Whether a line has the marks of a title: many numbers, a date, or a label with its value. */
export const isProse = (row: Row): boolean =>
  countFigures(row) >= MOST_FIGURES * row.cells.length || /[:=](?:\s|$)|\d[-/:]\d\d[-/:]\d/.test(row.text)

/** Between blanks, "Q (mm)" is one name, and so is "Air temp" where wider gaps part the names. */
const listNames = ({ cells, text }: Row, width: number): ReadonlyArray<string> | undefined => {
  const joined: Array<string> = []
  for (const cell of cells) joined.push(isBracketed(cell) && joined.length > 0 ? `${joined.pop()} ${cell}` : cell)
  return [joined, text.trim().split(/\s{2,}|\t/), text.trim().split(/\s+/)].find((names) => names.length === width)
}

const readByPlaces = (row: Row, { isEven, rows }: Body): Header | undefined => {
  const { text } = row
  // Prose may line up by chance.
  const grid = isProse(row) ? undefined : findGrid(rows, text)
  if (grid === undefined) return undefined
  const placed = placeNames(text, grid.fields)
  if (placed !== undefined) return { row, names: placed, grid }
  const names = isEven && grid.fields.length === rows[0].cells.length ? placeLeadingNames(text, grid.fields) : undefined
  return names && { row, names }
}

/** "@" marks a header, and may stand apart from the first name. */
const dropMark = (row: Row): Row =>
  row.cells[0] === "@" ? { ...row, text: row.text.replace("@", " "), cells: row.cells.slice(1) } : row

const readSpaced = (row: Row, body: Body): Header | undefined => {
  const components = nameComponents(row.text, body.rows[0].text)
  if (components?.length === body.least) return { row, names: components }
  const listed = listNames(row, body.least)
  const inOrder = listed && { row, names: listed }
  if (row.text.includes("\t")) return inOrder

  if (inOrder !== undefined && body.isEven) {
    const fields = findGrid(body.rows.slice(0, CHECKED_ROWS), row.text)?.fields
    if (fields === undefined || !isShifted(row.text, fields, inOrder.names)) return inOrder
    return readByPlaces(row, body)
  }
  return readByPlaces(row, body) ?? inOrder
}

const readByWidths = (row: Row, widths: ReadonlyArray<number>): Header | undefined => {
  const ends = listEnds(widths)
  const words = findWords(row.text)
  const sliced = { row, names: widths.map((_, at) => row.cells[at] ?? "") }
  if (!words.some((word) => ends.some((end) => word.start < end && end < word.end))) return sliced

  // Either names touch as the cells do, or the header keeps to no widths.
  const flushCount = words.filter((word) => ends.includes(word.end)).length
  if (words.length === widths.length && flushCount < words.length) return { row, names: row.text.trim().split(/\s+/) }
  return 2 * flushCount > words.length && !isProse(row) ? sliced : undefined
}

const readDelimited = (row: Row, { least, most }: Body): Header | undefined => {
  const names = row.cells.slice(0, filledWidth(row.cells))
  return names.length >= least && names.length <= most ? { row, names } : undefined
}

/** R quotes the names and the labels of the rows, and writes no name for the labels. */
const readWithoutLabel = (row: Row, { least, rows }: Body): Header | undefined =>
  row.cells.length === least - 1 && [row, ...rows].every(({ text }) => text.startsWith('"'))
    ? { row, names: ["", ...row.cells] }
    : undefined

/** The names that a line gives the columns; `undefined` if it does not fit them. */
export const readNames = (row: Row, body: Body): Header | undefined => {
  if (body.widths !== undefined) return readByWidths(row, body.widths)
  const header = body.separator === " " ? readSpaced(dropMark(row), body) : readDelimited(row, body)
  return header ?? readWithoutLabel(row, body)
}
