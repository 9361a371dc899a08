import { UnreadableContent } from "../core/errors/errors.ts"
import type { DecodedText } from "./encoding.ts"
import { whyIllegible } from "./garbled.ts"
import { parseNumber } from "./parseNumber.ts"
import { badRow, numberIn, type Row, type RowOptions, rowsOf } from "./rows.ts"

/** The columns of a parameter file with bounds and a mask. */
export interface BoundedParameters {
  readonly ids: Array<string>
  readonly params: Array<number>
  readonly pmin: Array<number>
  readonly pmax: Array<number>
  readonly mask: Array<boolean>
}

const MISSING = /^(?:na|n\/a|n\.a\.|null|none|nil|missing|undefined|true|false|[a-z]?\.?\d*\.\d+)$/i
const FAILURE = /\b(?:error|fatal|abort(?:ed)?|failed)\s*[:!]|^(?:error|fatal|abort(?:ed)?|failed)$/i
const SKIP_HINT = "If the line is a title, set skipLines"

const isNumber = (row: Row, cell: string | undefined): boolean =>
  cell !== undefined && parseNumber(cell, row.decimal) !== undefined

/** Words or a rule, and nothing that could stand for a value. */
const looksLikeTitle = (row: Row): boolean =>
  /^(?:[[(]?\p{L}|[-=_]{3})/u.test(row.cells[0]) && !isNumber(row, row.cells[0]) && !MISSING.test(row.cells[0]) &&
  !FAILURE.test(row.text)

/** Reads each row below the title lines. */
const readRows = <A>(rows: Iterable<Row>, isTitle: (row: Row) => boolean, read: (row: Row) => A): Array<A> => {
  const results: Array<A> = []
  let title: Row | undefined
  for (const row of rows) {
    if (results.length === 0 && isTitle(row)) title ??= row
    else results.push(read(row))
  }
  if (results.length > 0) return results
  throw title === undefined
    ? new UnreadableContent({ reason: "the file is empty, or holds only comments" })
    : badRow(title, "not a number")
}

const onlyNumberIn = (row: Row): number => {
  const value = numberIn(row, 0)
  if (row.cells.length > 1) throw badRow(row, `expected one number on the line and nothing else. ${SKIP_HINT}`)
  return value
}

/** One number a line. Throws `UnreadableContent`, as do the other parsers here. */
export const parseColumn = ({ text }: DecodedText, options: RowOptions): Array<number> =>
  readRows(rowsOf(text, 1, options), looksLikeTitle, onlyNumberIn)

/** The one number of a file. */
export const parseSingle = ({ text }: DecodedText, options: RowOptions): number => {
  const plain = options.skipLines ? undefined : parseNumber(text.trim(), options.decimal)
  if (plain !== undefined) return plain
  // "cost = 3" above a number may well be the result that was meant.
  const isTitle = (row: Row): boolean => looksLikeTitle(row) && !/[:=]\s*[+-]?[\d.]+(?:[ed][+-]?\d+)?$/i.test(row.text)
  const found = readRows(rowsOf(text, 1, options), isTitle, (row) => ({ row, value: onlyNumberIn(row) }))
  if (found.length > 1) {
    throw badRow(found[1].row, "expected one number in the file, but there are more. Use standardTimeSeriesReader")
  }
  return found[0].value
}

const maskIn = (row: Row): boolean => {
  const flag = /^\.?(?:(t|true)|f|false)\.?$/i.exec(row.cells[4])
  if (flag !== null) return flag[1] !== undefined
  const value = parseNumber(row.cells[4], row.decimal)
  if (value !== 0 && value !== 1) throw badRow(row, "the mask must be 1 or 0")
  return value === 1
}

const isBoundsHeader = (row: Row): boolean => {
  if (!looksLikeTitle(row) || isNumber(row, row.cells[1])) return false
  if (isNumber(row, row.cells[2]) && isNumber(row, row.cells[3])) return false
  const places = [/^value$/i, /^p?min(imum)?$/i, /^p?max(imum)?$/i, /^mask$/i]
    .map((name) => row.cells.findIndex((cell) => name.test(cell))).filter((place) => place >= 0)
  if (places.some((place, index) => place < places[index - 1])) {
    throw badRow(row, "the columns must be in the order identifier, value, min, max, mask")
  }
  return true
}

/** Identifier, value, minimum, maximum and mask on each line. */
export const parseBoundsMask = (decoded: DecodedText, options: RowOptions): BoundedParameters => {
  const table: BoundedParameters = { ids: [], params: [], pmin: [], pmax: [], mask: [] }
  readRows(rowsOf(decoded.text, 5, options), isBoundsHeader, (row) => {
    if (row.cells.length !== 5) {
      throw badRow(row, `expected 5 cells (identifier, value, min, max, mask), not ${row.cells.length}. ${SKIP_HINT}`)
    }
    if (whyIllegible(decoded, row.cells[0]) !== undefined) throw badRow(row, "the identifier cannot be read")
    table.ids.push(row.cells[0])
    table.params.push(numberIn(row, 1))
    table.pmin.push(numberIn(row, 2))
    table.pmax.push(numberIn(row, 3))
    table.mask.push(maskIn(row))
  })
  return table
}
