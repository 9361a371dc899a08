import { UnreadableContent } from "../../../core/errors/errors.ts"
import type { Table, TableOptions } from "../options.ts"
import { type Block, takeTable } from "./Block.ts"

const joinColumns = (parts: ReadonlyArray<Table["columns"][number]>, rowCount: number): Table["columns"][number] => {
  if (!(parts[0] instanceof Float64Array)) return (parts as ReadonlyArray<ReadonlyArray<string>>).flat()
  const joined = new Float64Array(rowCount)
  let at = 0
  for (const part of parts as ReadonlyArray<Float64Array>) {
    joined.set(part, at)
    at += part.length
  }
  return joined
}

const refuseJoin = ({ firstLine }: Block, cause: string): never => {
  throw new UnreadableContent({ line: firstLine, reason: `this block cannot be joined: ${cause}` })
}

/** Why a block cannot follow the first in one table. */
const findMismatch = (block: Block, first: Block, { columns }: TableOptions): string | undefined => {
  const isByName = columns?.every((column) => typeof column === "string")
  const hasSameColumns = block.width === first.width && block.names?.join("\n") === first.names?.join("\n")
  if (!isByName && !hasSameColumns) {
    return "it has other columns than the first. Ask for columns by name, or set block to a number"
  }
  const isText = (table: Table): string => table.columns.map(Array.isArray).join()
  if (isText(takeTable(block)) === isText(takeTable(first))) return undefined
  return "a column holds text in one block and numbers in another. List it in text"
}

/** The rows of several blocks as one table. Throws the errors of `TableError`. */
export const joinBlocks = (blocks: ReadonlyArray<Block>, options: TableOptions): Table => {
  const other = blocks.find(({ matchCount }) => matchCount !== blocks[0].matchCount)
  if (other !== undefined) refuseJoin(other, "only some blocks have the names. Set block to a number")
  for (const block of blocks) {
    const mismatch = findMismatch(block, blocks[0], options)
    if (mismatch !== undefined) refuseJoin(block, mismatch)
  }
  const tables = blocks.map(takeTable)
  const rowCount = tables.reduce((sum, table) => sum + table.rowCount, 0)
  const columns = tables[0].columns.map((_, at) => joinColumns(tables.map((table) => table.columns[at]), rowCount))
  const joined = { names: tables[0].names, columns, rowCount }
  return options.lineNumbers ? { ...joined, lines: tables.flatMap((table) => table.lines!) } : joined
}
