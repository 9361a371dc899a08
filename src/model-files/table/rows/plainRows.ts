import { scanNumber } from "../../../text/scanNumber.ts"

/** Where reading stands: a byte at the start of a line, and the rows stored. */
export interface Cursor {
  at: number
  count: number
}

/** The bytes that mean something in a table. `comment` is the first byte of the user's mark, or -1. */
export interface Marks {
  readonly separator: number
  readonly decimal: number
  readonly comment: number
  /** Rows begin with a digit, so one that begins with a letter needs care. */
  readonly indexed: boolean
}

/** Bytes that must exist after the last line end, because cells are passed over four bytes at a time. */
export const SLACK = 4

/**
 * Stores rows of bare cells until `end`, `capacity` or a row that needs more care. Columns without an array are passed
 * over. Bytes are literals here (9 tab, 10 LF, 13 CR, 32 space, 33 to 35 `!"#`), as V8 reloads a module's constants.
 */
export const readPlainRows = (
  bytes: Uint8Array,
  view: DataView,
  end: number,
  { comment, decimal, indexed, separator }: Marks,
  columns: ReadonlyArray<Float64Array | undefined>,
  capacity: number,
  cursor: Cursor
): void => {
  const spaced = separator === 32
  const blank = separator === 9 ? 32 : 9
  const separators = Math.imul(separator, 0x01010101)
  // From "+" to "9".
  const lowestFirst = indexed ? 43 : 0
  const highestFirst = indexed ? 57 : 127
  const last = columns.length - 1
  let at = cursor.at | 0
  for (let count = cursor.count | 0; at < end && count < capacity;) {
    for (let column = 0;; column++) {
      let byte = bytes[at]
      if (byte <= 35) {
        while (byte === 32 || byte === blank) byte = bytes[++at]
        if (byte <= 35) return
      }
      if (column === 0 && (byte === comment || byte === separator || byte < lowestFirst || byte > highestFirst)) return
      const values = columns[column]
      if (values === undefined) {
        // Finds the first separator or control character: the top bit of such a byte is set in `hits`.
        for (;; at += 4) {
          const word = view.getInt32(at, true)
          const other = word ^ separators
          const hits = ((((word - 0x20202020) | 0) & ~word) | (((other - 0x01010101) | 0) & ~other)) & (0x80808080 | 0)
          if (hits === 0) continue
          at += (31 - Math.clz32(hits & (-hits | 0))) >> 3
          break
        }
      } else {
        at = scanNumber(bytes, at, end, decimal, values, count)
        if (at < 0) return
      }
      byte = bytes[at]
      if (column < last && (byte === separator || (spaced && byte === 9))) {
        at++
        continue
      }
      while (byte === 32 || byte === blank) byte = bytes[++at]
      if (column === last) {
        if (byte !== 10 && byte !== 13) return
        at += byte === 13 && bytes[at + 1] === 10 ? 2 : 1
        break
      }
      if (byte !== separator) return
      at++
    }
    cursor.at = at
    cursor.count = ++count
  }
}
