import { parseNumber } from "../../../text/parseNumber.ts"
import type { NdArray } from "../../array/NdArray.ts"
import {
  booleanColumn,
  columnName,
  integerColumn,
  isCode,
  isGap,
  mayBeRounded,
  numberColumn,
  textColumn
} from "./csvCells.ts"

// CSV in which names and text are quoted, as `write` and R make it. `readTable` trims cells, passes over lines and
// cannot tell "12" from 12, which suits other tables but would change this text.

/** The columns of a table. Those that were not wanted have no array. */
export interface Columns {
  readonly names: ReadonlyArray<string>
  readonly arrays: ReadonlyArray<NdArray | undefined>
  readonly rowCount: number
}

interface Column {
  readonly cells: Array<string>
  readonly quoted: Array<boolean>
}

/** Calls `take` for each cell. Gives the number of rows, or `undefined` if the text is not regular. */
const scan = (
  text: string,
  separator: string,
  take: (row: number, column: number, cell: string, isQuoted: boolean) => void
): number | undefined => {
  let [at, row, width] = [0, 0, 0]
  for (; at < text.length; row++) {
    const start = at
    let column = 0
    do {
      const [from, isQuoted] = [at, text[at] === '"']
      if (isQuoted) {
        do at = text.indexOf('"', at + 1) + 1
        while (at > 0 && text[at] === '"')
        if (at === 0) return undefined
      } else while (at < text.length && text[at] !== separator && text[at] !== "\n" && text[at] !== "\r") at++
      if (row === 0 && !isQuoted) return undefined
      take(
        row,
        column++,
        isQuoted ? text.slice(from + 1, at - 1).replaceAll('""', '"') : text.slice(from, at),
        isQuoted
      )
    } while (text[at++] === separator)
    if (at <= text.length && text[at - 1] !== "\n" && text[at - 1] !== "\r" || column !== (width ||= column)) {
      return undefined
    }
    // A row of only separators is none.
    if (at - start === column) return undefined
    while (text[at] === "\n" || text[at] === "\r") at++
  }
  return row - 1
}

const valuesOf = (cells: ReadonlyArray<string>): NdArray | undefined => {
  const numbers = new Float64Array(cells.length)
  for (let at = 0; at < cells.length; at++) {
    const number = parseNumber(cells[at]) ?? (isGap(cells[at]) ? NaN : undefined)
    if (number === undefined) return booleanColumn(cells)
    if (isCode(cells[at])) return undefined
    numbers[at] = number
  }
  return (mayBeRounded(numbers) ? integerColumn(cells, numbers) : undefined) ?? numberColumn(numbers)
}

/** `undefined` if the text is not of this kind. */
export const parseQuoted = (
  text: string,
  separator: string,
  wanted: ReadonlySet<string> | undefined
): Columns | undefined => {
  const [names, columns]: [Array<string>, Array<Column | undefined>] = [[], []]
  const [hasText, hasValues]: Array<Array<boolean>> = [[], []]
  const rowCount = scan(text, separator, (row, at, cell, isQuoted) => {
    if (row === 0) {
      names.push(columnName(cell, at))
      columns.push(wanted?.has(names[at]) === false ? undefined : { cells: [], quoted: [] })
      return
    }
    if (isQuoted) hasText[at] = true
    else hasValues[at] ||= !isGap(cell)
    columns[at]?.cells.push(cell)
    columns[at]?.quoted.push(isQuoted)
  })
  if (rowCount === undefined || names.some((_, at) => hasText[at] && hasValues[at])) return undefined
  // Where every cell is quoted, quotes say nothing about numbers.
  const quotesMeanText = hasValues.includes(true)
  const arrays = columns.map((column, at) => {
    if (column === undefined) return undefined
    const { cells, quoted } = column
    if (!hasText[at]) return valuesOf(cells) ?? null
    const values = quotesMeanText || cells.every(isGap) ? undefined : valuesOf(cells)
    if (values === undefined && !quotesMeanText && cells.some((cell) => /^-?\d+,\d+$/.test(cell))) return null
    return values ?? textColumn(cells.map((cell, row) => quoted[row] ? cell : null))
  })
  return arrays.every((array) => array !== null) ? { names, arrays, rowCount } : undefined
}
