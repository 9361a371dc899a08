// Extends a run from one sure row, upwards and downwards.
import { filledWidth, hasDigits } from "../cells.ts"
import type { Row } from "../lines.ts"
import {
  countFigures,
  fitsDeclared,
  hasTouchingNumbers,
  isRow,
  listStrayWords,
  repeatsHeading,
  type Shape,
  stripDigits
} from "./shape.ts"

/** Rows of one shape that follow each other, as positions in a sample. */
export interface Run {
  readonly shape: Shape
  /** The first line that may be its title or header. */
  readonly top: number
  readonly first: number
  readonly end: number
}

/** A part of a sample's rows. */
export interface Range {
  readonly from: number
  readonly to: number
}

const REMEMBERED_HEADINGS = 20
/** A header, and lines of units below it. */
const HEADER_LINES = 3

/** Whether a line could be the header of so many columns. */
export const isWordsOfWidth = (row: Row, width: number): boolean =>
  row.cells.length === width && countFigures(row) === 0

/** Above the rows a line of words is their header, so there a row needs a value to count. */
const isRowAbove = (row: Row, shape: Shape): boolean => {
  if (!isRow(row, shape)) return false
  if (hasDigits(row.kinds[0]) && (shape.isIndexed || row.cells.length !== shape.kinds.length)) return shape.isIndexed
  const values = row.kinds.filter((_, at) => hasDigits(shape.kinds[at]))
  const isDated = shape.kinds[0] === "figure"
  if (isDated && row.kinds[0] === "word") return false
  if (values.includes("number") || (row.cells.length < shape.kinds.length && hasTouchingNumbers(row))) return true
  const isTitle = shape.kinds.length > 2 && filledWidth(row.cells) === 1 && row.kinds[0] === "word"
  return row.cells.length === shape.kinds.length && !isTitle && values.every((kind) => kind === "missing")
}

/** Whether a line has the values of a row, after a label of more words. */
const hasLongLabel = (row: Row, shape: Shape): boolean => {
  const spare = row.cells.length - shape.kinds.length
  return shape.isSpaced && !shape.isIndexed && spare > 0 && isRow(row, shape) &&
    shape.kinds.every((kind, at) => !hasDigits(kind) || hasDigits(row.kinds[spare + at]))
}

/** Whether the line at `at` goes on from the rows above it. Unlike `isRow`, it looks at what follows. */
const isRowBelow = (rows: ReadonlyArray<Row>, at: number, shape: Shape): boolean => {
  const row = rows[at]
  if (countFigures(row) > 0 || countFigures(shape) === 0 || fitsDeclared(row, shape)) return isRow(row, shape)
  const next = rows.slice(at + 1, at + 1 + HEADER_LINES).find((below) => countFigures(below) > 0)
  const hasOnlyGaps = row.cells.length === shape.kinds.length && listStrayWords(row, shape).length === 0
  // Pairs of a label and a value often stand above the header of a table.
  const headsTable = !shape.isIndexed && !hasOnlyGaps && hasDigits(next?.kinds[0])
  if (isRow(row, shape)) return !headsTable
  // Words in just the right number of cells are a damaged row, unless they head more rows or may be a sentence.
  if (row.cells.length !== shape.kinds.length) return false
  const mayBeSentence = shape.isIndexed && (shape.isSpaced || filledWidth(row.cells) === 1)
  return next === undefined && !mayBeSentence && !repeatsHeading(row, shape)
}

/** Where the rows that go on from `range.from` end. */
export const findEnd = (rows: ReadonlyArray<Row>, { from, to }: Range, shape: Shape): number => {
  let end = from
  while (end < to && isRowBelow(rows, end, shape)) end++
  return end
}

/** The shape, with the lines that stand above its first rows. */
export const addHeadings = (shape: Shape, above: ReadonlyArray<Row>): Shape => {
  const headings = above.slice(-REMEMBERED_HEADINGS).filter((row) => !hasDigits(row.kinds[0]))
  return { ...shape, headings: new Set(headings.map(stripDigits)) }
}

/**
 * The first row of the run that holds `anchor`. "New York 1" and "soon,1,2" are rows, but "site Layer 1" and "Date,1,2"
 * are headers. A header above such a line makes it a row, and so does a fraction at its end.
 */
const findFirst = (rows: ReadonlyArray<Row>, from: number, anchor: number, shape: Shape): number => {
  const width = shape.kinds.length
  const climb = (mayBeRow: (row: Row) => boolean): number => {
    let at = anchor
    while (at > from && (isRowAbove(rows[at - 1], shape) || mayBeRow(rows[at - 1]))) at--
    return at
  }
  const hasFigures = (row: Row): boolean => row.cells.length === width && countFigures(row) > 0 && isRow(row, shape)
  const highest = climb((row) => hasLongLabel(row, shape) || hasFigures(row))
  if (highest > from && isWordsOfWidth(rows[highest - 1], width)) return highest
  return climb((row) => hasLongLabel(row, shape) && row.cells.at(-1)!.includes("."))
}

/** The run that holds the row at `anchor`. */
export const growRun = (rows: ReadonlyArray<Row>, { from, to }: Range, anchor: number, known: Shape): Run => {
  const first = findFirst(rows, from, anchor, known)
  const shape = known.headings.size > 0 ? known : addHeadings(known, rows.slice(from, first))
  return { shape, top: from, first, end: findEnd(rows, { from: anchor + 1, to }, shape) }
}
