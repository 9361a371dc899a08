// Finds the columns that were asked for.
import { UnreadableContent } from "../../../core/errors/errors.ts"
import { unknownName } from "../../../core/errors/nearestName.ts"
import { refuseHiddenName } from "../../../text/garbled.ts"
import { checkDecoded } from "../lines.ts"
import type { Column, TableOptions } from "../options.ts"
import type { Layout } from "./layout.ts"
import type { Header } from "./names.ts"

const fold = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s/g, "")

/** Without the "@" that marks a header, and the dots that fill a name to its column's width. */
const foldBare = (name: string): string => fold(name).replace(/^@|(?<!\.)\.+$/g, "")

const SPELLINGS: ReadonlyArray<(name: string) => string> = [String, fold, foldBare]

/** For each header, the positions by each spelling that was needed. A table may have thousands of columns. */
const indexes = new WeakMap<ReadonlyArray<string>, Array<Map<string, Array<number>>>>()

const indexNames = (names: ReadonlyArray<string>, spell: (name: string) => string): Map<string, Array<number>> => {
  const index = new Map<string, Array<number>>()
  names.map(spell).forEach((name, at) => index.get(name)?.push(at) ?? index.set(name, [at]))
  return index
}

/** The positions of a name, by the strictest spelling that finds it. */
const findName = (name: string, names: ReadonlyArray<string>): ReadonlyArray<number> => {
  const known = indexes.get(names) ?? []
  indexes.set(names, known)
  for (const [at, spell] of SPELLINGS.entries()) {
    known[at] ??= indexNames(names, spell)
    const found = known[at].get(spell(name))
    if (found !== undefined) return found
  }
  return []
}

/** The columns that are asked for by name. */
export const listNames = ({ columns = [], text = [] }: TableOptions): Array<string> =>
  [...columns, ...text === "all" ? [] : text].filter((column) => typeof column === "string")

/** How many of the names a header has. */
export const countNames = (header: Header | undefined, names: ReadonlyArray<string>): number =>
  header === undefined ? 0 : names.filter((name) => findName(name, header.names).length > 0).length

/** The line that names the columns. Where two may, the names that are asked for settle it. */
export const chooseHeader = ({ headers }: Layout, names: ReadonlyArray<string>): Header | undefined =>
  headers.find((header) => countNames(header, names) === names.length) ?? headers[0]

/** Throws `UnreadableContent` if a first row of words may have been taken for the header, or for its units. */
export const checkNoRowLost = (
  { doubtful, isBelowTitle }: Layout,
  header: Header | undefined,
  options: TableOptions
): void => {
  const isSettled = header?.row === doubtful && (isBelowTitle || listNames(options).length > 0)
  if (doubtful === undefined || isSettled) return
  const reason = "ambiguous: a row with words for numbers, or a header below a title. " +
    "List a code in missing, or pass over a title with skipLines or a line of units with comment"
  throw new UnreadableContent({ line: doubtful.line, text: doubtful.text, reason })
}

/** The position of a column. Throws `UnknownName` or `UnreadableContent`. */
export const findColumn = (column: Column, header: Header | undefined, width: number): number => {
  if (typeof column === "number") {
    if (column < width) return column
    throw new UnreadableContent({ reason: `no column ${column}: the table has ${width}, counted from 0` })
  }
  if (header === undefined) {
    const remedy = "Give a position, or set widths, or header and skipLines"
    throw new UnreadableContent({
      reason: `no header that fits the ${width} columns, to find "${column}" in. ${remedy}`
    })
  }
  const found = findName(column, header.names)
  if (found.length === 1) return found[0]
  if (found.length > 1) {
    throw new UnreadableContent({ reason: `"${column}" is ambiguous: columns ${found.join(" and ")}. Give a position` })
  }
  if (header.row.decoded !== undefined) refuseHiddenName(header.row.decoded, column, undefined)
  checkDecoded(header.row.text, header.row)
  throw unknownName(column, header.names.filter(Boolean), "the table's header")
}
