// What the rows of a table have in common, and whether a line is one of them.
import { filledWidth, hasDigits, type Kind } from "../cells.ts"
import type { Row } from "../lines.ts"
import { takeLater } from "./separator.ts"

/** What the rows of a table have in common. */
export interface Shape {
  /** What most rows have in each column. */
  readonly kinds: ReadonlyArray<Kind>
  /** Whether rows begin with a number or a date, and not with a label. */
  readonly isIndexed: boolean
  readonly isSpaced: boolean
  /** Whether the option `header` said where the rows begin. */
  readonly isDeclared?: boolean
  /** The length of each row, where blanks fill them to one. */
  readonly length: number | undefined
  /** The most words in a row. */
  readonly wordCount: number
  /** The lines above the rows, without their digits. The next block begins by repeating one of them. */
  readonly headings: ReadonlySet<string>
}

/** How many more words than the others a row may have: "Rio de la Plata" below "Nile". */
const SPARE_WORDS = 3
/** How much more a number counts in what looks like a table. */
const TABLE_WEIGHT = 4
const DIGIT_LED = /^[+-]?\.?\d/
/** The label of a remark, such as "Time:", or the beginning of a sentence. */
const REMARK = /[:=]$|\p{L}:? \p{L}/u

const count = (kinds: ReadonlyArray<Kind>, holds: (kind: Kind) => boolean): number =>
  kinds.reduce((sum, kind) => holds(kind) ? sum + 1 : sum, 0)

const isWord = (kind: Kind): boolean => kind === "word"

/** The numbers and figures in a row, or in each row of a shape. */
export const countFigures = ({ kinds }: Row | Shape): number => count(kinds, hasDigits)

/** Whether stars are all that a line has for a number. They may decorate a title, and not be a field that overflowed. */
export const isStarred = (row: Row): boolean => /^\*+$/.test(row.cells[0]) && countFigures(row) === 1

/** How much a row speaks for a table. Most lines of a log begin with a word, and have no header above them. */
export const weighRow = (row: Row | Shape, isHeaded: boolean): number =>
  countFigures(row) * (isHeaded || hasDigits(row.kinds[0]) ? TABLE_WEIGHT : 1)

/** What stays of a title from one block to the next. */
export const stripDigits = ({ cells }: Row): string => cells.join(" ").replace(/[\d.]+/g, "")

const findUsualKind = (kinds: ReadonlyArray<Kind>): Kind => {
  const figures = count(kinds, hasDigits)
  const words = count(kinds, isWord)
  if (figures === 0 || figures < words) return words > 0 ? "word" : "missing"
  return kinds.includes("number") ? "number" : "figure"
}

/** The length of each of the rows, where blanks fill them to one. */
export const findFixedLength = (rows: ReadonlyArray<Row>): number | undefined => {
  const { length } = rows[0].text
  return rows.every(({ text }) => text.length === length && text.includes("  ")) ? length : undefined
}

/** The shape of rows that have the same number of cells. */
export const findShape = (all: ReadonlyArray<Row>, separator: string): Shape => {
  const rows = takeLater(all)
  const kinds = rows[0].kinds.map((_, at) => findUsualKind(rows.map((row) => row.kinds[at])))
  const wordCount = Math.max(...rows.map((row) => count(row.kinds, isWord)))
  return {
    kinds,
    length: findFixedLength(rows),
    isIndexed: hasDigits(kinds[0]),
    isSpaced: separator === " ",
    wordCount,
    headings: new Set()
  }
}

/** Whether two tables could be parts of one. */
export const isSameShape = (a: Pick<Shape, "kinds">, b: Pick<Shape, "kinds">): boolean =>
  a.kinds.length === b.kinds.length &&
  a.kinds.every((kind, at) => kind === b.kinds[at] || kind === "missing" || b.kinds[at] === "missing")

/** The cells of a row that are words where the table has digits. */
export const listStrayWords = ({ cells, kinds }: Row, shape: Shape): Array<string> =>
  cells.filter((_, at) => kinds[at] === "word" && hasDigits(shape.kinds[at]))

/** Whether the line is a title, header or ruler that stood above the rows too. */
export const repeatsHeading = (row: Row, shape: Shape): boolean => {
  if (hasDigits(row.kinds[0])) return false
  const couldBeLabelled = !shape.isIndexed && row.cells.length === shape.kinds.length && row.kinds.includes("number")
  return !couldBeLabelled && shape.headings.has(stripDigits(row))
}

/** Whether a line has something like "1.5-2.5". */
export const hasTouchingNumbers = ({ text }: Row): boolean => /\d[-+]\d*\.\d|\.\d+[-+]\d/.test(text)

/** Whether a line has the table's width, and a value wherever the table has. */
export const isSoundRow = (row: Row, shape: Shape): boolean => {
  if (row.cells.length !== shape.kinds.length || countFigures(row) === 0 || repeatsHeading(row, shape)) return false
  if (isStarred(row)) return false
  // Among numbers, a figure such as "0-5" is likelier a name.
  const mayBeFigure = (kind: Kind): boolean =>
    kind === "figure" || (shape.isSpaced && row.kinds.includes("number") && hasTouchingNumbers(row))
  return shape.kinds.every((kind, at) =>
    !hasDigits(kind) || (row.kinds[at] !== "word" && (row.kinds[at] !== "figure" || mayBeFigure(kind)))
  )
}

const fillsColumns = (row: Row, shape: Shape): boolean => {
  const strays = listStrayWords(row, shape)
  // One word in every column is a code, such as "dry".
  if (new Set(strays).size <= 1) return true
  const columns = countFigures(shape)
  // Between blanks, any sentence with the right number of words has the width of a row.
  return shape.isSpaced && shape.isIndexed ? 2 * strays.length <= columns : strays.length < columns
}

const isIndexedRow = (row: Row, shape: Shape): boolean => {
  const { cells, kinds } = row
  const width = shape.kinds.length
  if (isStarred(row) && (cells.length !== width || listStrayWords(row, shape).length > 0)) return false
  if (kinds[0] !== "word" || DIGIT_LED.test(cells[0])) return true
  if (REMARK.test(cells[0]) && (shape.isSpaced || filledWidth(cells) === 1)) return false
  return cells.length === width ? fillsColumns(row, shape) : cells.length > width && count(kinds, isWord) === 1
}

const isLabelledRow = (row: Row, shape: Shape): boolean => {
  if (row.cells.length === shape.kinds.length) return fillsColumns(row, shape)
  if (!shape.isSpaced) return row.cells.length > 1 || !REMARK.test(row.cells[0])
  const hasFigures = 2 * countFigures(row) >= countFigures(shape) || hasTouchingNumbers(row)
  const words = row.cells.filter((cell, at) => row.kinds[at] === "word" && !DIGIT_LED.test(cell))
  return words.length <= shape.wordCount + (hasFigures ? SPARE_WORDS : 0)
}

/** Where the user has told the header, a line with a separator for each column is a row whatever it holds. */
export const fitsDeclared = (row: Row, shape: Shape): boolean =>
  shape.isDeclared === true && (!shape.isSpaced || shape.kinds.length === 1) && row.cells.length === shape.kinds.length

/** Whether a line next to the rows is one too. A damaged row counts, so that it is refused and not dropped. */
export const isRow = (row: Row, shape: Shape): boolean => {
  if (countFigures(shape) === 0) return true
  if (repeatsHeading(row, shape)) return false
  if (fitsDeclared(row, shape)) return true
  return shape.isIndexed ? isIndexedRow(row, shape) : isLabelledRow(row, shape)
}

/** `isRow` without a look at what follows. A line of words may be the header of another table. */
export const isSurelyRow = (row: Row, shape: Shape): boolean =>
  isRow(row, shape) && (countFigures(row) > 0 || countFigures(shape) === 0)
