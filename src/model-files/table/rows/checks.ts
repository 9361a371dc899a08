// Lines that have the cells of a row, but must not be read as one.
import { blankOutMark, findKind, splitCells, valueOf } from "../cells.ts"
import type { Layout } from "../layout/layout.ts"
import type { TableOptions } from "../options.ts"

const SUMMARY = /^(?:(?:grand |sub)?totals?|sum|mean|average):?$/i
/** So many rows above show a fixed format. */
const FORMAT_ROWS = 3
/** A point and two digits. With so few, any number may end early. */
const SHORT_FRACTION = 3

const findFraction = (cell: string): string => /\.\d+(?:[ed][+-]?\d*)?$/i.exec(cell)?.[0] ?? ""

/** Whether a row of totals stands among numbered or dated rows. */
export const isSummary = (cells: ReadonlyArray<string>, { shape }: Layout): boolean =>
  shape.isIndexed && SUMMARY.test(cells[0])

/** Whether a row begins with a word where the others have a number. As the last, it may be a closing line. */
export const hasWordForIndex = ([first]: ReadonlyArray<string>, { shape }: Layout, options: TableOptions): boolean =>
  shape.isIndexed && shape.isSpaced && /^\p{L}/u.test(first) && findKind(first, options) === "word"

/** Whether a comment among the rows has most of the header's names, in other places. */
export const changesHeader = (
  comment: string,
  { headers: [header], separator }: Layout,
  options: TableOptions
): boolean => {
  const names = header?.row.cells ?? []
  const cells = splitCells(blankOutMark(comment, options), separator) ?? []
  if (cells.length !== names.length) return false
  const headed = new Set(names)
  const known = cells.filter((cell) => headed.has(cell))
  return 2 * known.length > names.length && cells.some((cell, at) => headed.has(cell) && cell !== names[at])
}

/** Where the rows above have a fixed format, shown by an exponent or a final zero, a shorter number was cut. */
export const isCutShort = (
  cells: ReadonlyArray<string>,
  line: number,
  layout: Layout,
  options: TableOptions
): boolean => {
  const at = cells.length - 1
  const above = layout.rows.filter((row) => row.line < line).map((row) => findFraction(row.cells[at] ?? ""))
  const length = above[0]?.length ?? 0
  const isFixed = above.length >= FORMAT_ROWS && length > SHORT_FRACTION &&
    above.every((fraction) => fraction.length === length) &&
    (above.every((fraction) => /[ed]/i.test(fraction)) || above.some((fraction) => /^\.\d*0$/.test(fraction)))
  return isFixed && /^[+-]?\d/.test(cells[at]) && findFraction(cells[at]).length < length &&
    !Number.isNaN(valueOf(cells[at], layout.decimal, options))
}
