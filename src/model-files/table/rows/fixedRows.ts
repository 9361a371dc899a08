import { scanNumber } from "../../../text/scanNumber.ts"
import { CR, LF } from "../lines.ts"
import type { Cursor } from "./plainRows.ts"

const SPACE = 32

/** The rows of a fixed format, in bytes. */
export interface FixedFormat {
  /** Without the line end. */
  readonly length: number
  /** Where each column ends, and the next begins. */
  readonly ends: ReadonlyArray<number>
  readonly decimal: number
  /** Whether a row may begin with this byte, after its blanks. */
  readonly mayBegin: (byte: number) => boolean
}

const skipSpaces = (bytes: Uint8Array, from: number, to: number): number => {
  while (from < to && bytes[from] === SPACE) from++
  return from
}

/** Whether the line at `start` has just that length, in printable ASCII. */
const isPlainLine = (bytes: Uint8Array, start: number, length: number): boolean => {
  const end = start + length
  for (let at = start; at < end; at++) if (((bytes[at] - SPACE) & 0xff) > 0x7e - SPACE) return false
  return bytes[end] === LF || bytes[end] === CR
}

/** Whether the field from `from` begins with the rest of the cell before it. A cell that touches fills its field. */
const spillsOver = (bytes: Uint8Array, from: number, to: number): boolean => {
  let at = from
  while (at < to && bytes[at] > SPACE) at++
  return at > from && at < to
}

/** `readPlainRows` for cells that are told by their places. Each chosen number must end where its column does. */
export const readFixedRows = (
  bytes: Uint8Array,
  end: number,
  { decimal, ends, length, mayBegin }: FixedFormat,
  columns: ReadonlyArray<Float64Array | undefined>,
  capacity: number,
  cursor: Cursor
): void => {
  const chosen = [...columns.keys()].filter((column) => columns[column] !== undefined)
  while (cursor.at + length < end && cursor.count < capacity) {
    const start = cursor.at
    const lineEnd = start + length
    if (!isPlainLine(bytes, start, length) || !mayBegin(bytes[skipSpaces(bytes, start, lineEnd)])) return
    for (const column of chosen) {
      const to = start + ends[column]
      const from = skipSpaces(bytes, start + (column === 0 ? 0 : ends[column - 1]), to)
      if (to > lineEnd || scanNumber(bytes, from, to, decimal, columns[column]!, cursor.count) !== to) return
      if (to < lineEnd && spillsOver(bytes, to, start + (ends[column + 1] ?? length + 1))) return
    }
    cursor.at = lineEnd + (bytes[lineEnd] === CR && bytes[lineEnd + 1] === LF ? 2 : 1)
    cursor.count++
  }
}
