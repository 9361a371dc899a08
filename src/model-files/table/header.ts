import { UnreadableContent } from "../../core/errors/errors.ts"
import { unknownName } from "../../core/errors/nearestName.ts"
import { filledWidth } from "./cells.ts"
import type { Column } from "./options.ts"

/** A row near the top. A comment comes without its mark. */
export interface SampleRow {
  readonly line: number
  readonly text: string
  readonly cells: ReadonlyArray<string>
  readonly comment: boolean
}

/** How many columns the data may have, which is open where its rows end in empty cells. */
interface Shape {
  readonly least: number
  readonly most: number
  readonly separator: string
}

const BRACKETED = /^(?:\(.*\)|\[.*\])$/
const UNIT = /^(?:|-+|%|°?[CFK]|[kcm]?[mgsl][23²³]?|h|d|days?|yr|[hk]?Pa|W|deg\w*|\w{1,4}\/\w{1,4}|y{4}.*)$/

/** Whether a row holds only units. */
export const isUnits = ({ cells }: SampleRow): boolean => cells.every((cell) => BRACKETED.test(cell) || UNIT.test(cell))

/** Between spaces, "Q (mm)" is one name, and so is "Air temp" where wider gaps part the names. */
const spacedNames = ({ cells, text }: SampleRow, width: number): ReadonlyArray<string> => {
  const joined: Array<string> = []
  for (const cell of cells) joined.push(BRACKETED.test(cell) && joined.length > 0 ? `${joined.pop()} ${cell}` : cell)
  return [joined, text.trim().split(/\s{2,}|\t/), text.trim().split(/\s+/)].find((names) => names.length === width) ??
    joined
}

/** The names among the lines above the data. */
export const headerOf = (above: ReadonlyArray<SampleRow>, shape: Shape): ReadonlyArray<string> | undefined => {
  const namesIn = (row: SampleRow): ReadonlyArray<string> =>
    shape.separator === " " ? spacedNames(row, shape.least) : row.cells.slice(0, filledWidth(row.cells))
  const fits = (row: SampleRow): boolean => namesIn(row).length >= shape.least && namesIn(row).length <= shape.most
  const lines = above.filter(({ text }) => !/^[-=_+|:\s,;]*$/.test(text))
  const plain = lines.filter(({ comment }) => !comment)
  for (const rows of [plain, lines]) {
    const [last, before] = [rows.at(-1), rows.at(-2)]
    if (last === undefined) continue
    if (before !== undefined && fits(before) && isUnits(last) && shape.least > 1) return namesIn(before)
    if (fits(last)) return namesIn(last)
    // A delimited header of another width is kept, so that the rows are refused.
    if (!last.comment && shape.separator !== " " && namesIn(last).length > 1) return namesIn(last)
  }
  return undefined
}

const keyOf = (name: string): string => name.normalize("NFKC").toLowerCase().replace(/\s/g, "")

/** The position of a column. An exact name goes first. Throws `UnknownName` or `UnreadableContent`. */
export const positionOf = (column: Column, names: ReadonlyArray<string> | undefined, width: number): number => {
  if (typeof column === "number") {
    if (column < width) return column
    throw new UnreadableContent({ reason: `no column ${column}: the table has ${width}, counted from 0` })
  }
  if (names === undefined) {
    const reason = `no header with ${width} names to find "${column}" in. Give a position, or set header and skipLines`
    throw new UnreadableContent({ reason })
  }
  const exact = names.flatMap((name, at) => name === column ? [at] : [])
  const found = exact.length > 0 ? exact : names.flatMap((name, at) => keyOf(name) === keyOf(column) ? [at] : [])
  if (found.length === 1) return found[0]
  if (found.length > 1) {
    throw new UnreadableContent({ reason: `"${column}" is ambiguous: columns ${found.join(" and ")}. Give a position` })
  }
  throw unknownName(column, names, "the table's header")
}
