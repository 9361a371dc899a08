// Chooses among the tables that a file holds.
import { UnreadableContent } from "../../../core/errors/errors.ts"
import { listNames } from "../layout/columns.ts"
import type { Line } from "../lines.ts"
import type { Table, TableOptions } from "../options.ts"
import { type Block, findMain, isAlike, isNumeric, standsAlone, takeTable } from "./Block.ts"
import { joinBlocks } from "./join.ts"

const LISTED_BLOCKS = 8

const describeBlock = ({ firstLine, lastLine, rowCount }: Block, index: number): string =>
  `${index} (${rowCount === 1 ? `1 row, line ${firstLine}` : `${rowCount} rows, lines ${firstLine} to ${lastLine}`})`

const listBlocks = (listed: ReadonlyArray<Block>, all: ReadonlyArray<Block>): string => {
  const describe = (block: Block): string => describeBlock(block, all.indexOf(block))
  if (listed.length <= LISTED_BLOCKS) return listed.map(describe).join(", ")
  return `${listed.slice(0, LISTED_BLOCKS - 1).map(describe).join(", ")}, … ${describe(listed.at(-1)!)}`
}

/** The blocks that could be meant. Reading only one of them would lose the rows of the others. */
const listRivals = (blocks: ReadonlyArray<Block>, main: Block, options: TableOptions): ReadonlyArray<Block> => {
  if (listNames(options).length === 0) {
    // One row of another shape, such as a grid's size, is part of the title.
    const isTitle = (block: Block): boolean =>
      block.soundCount === 1 && block.firstLine < main.firstLine && !isAlike(block, main) &&
      (main.names !== undefined || main.shape.isIndexed)
    return blocks.filter((block) => !isTitle(block))
  }
  const best = blocks.reduce((most, { matchCount }) => Math.max(most, matchCount), 0)
  if (best === 0) return [main]
  const named = blocks.find(({ matchCount }) => matchCount === best)!
  const mayGoOn = (block: Block): boolean =>
    block.names === undefined && block.firstLine > named.lastLine && isNumeric(block)
  return blocks.filter((block) => block.matchCount === best || isAlike(block, named) || mayGoOn(block))
}

/** The table that the options ask for, from all runs of a file, and its header. Throws the errors of `TableError`. */
export const chooseTable = (
  runs: ReadonlyArray<Block>,
  lastLine: number,
  options: TableOptions
): readonly [Table, Line | undefined] | undefined => {
  const main = findMain(runs, lastLine)
  if (main === undefined) return undefined
  const isBlock = (run: Block): boolean => run === main || standsAlone(run) || isAlike(run, main)
  const blocks = runs.filter(isBlock)

  const { block } = options
  if (typeof block === "number") {
    const chosen = blocks.at(block)
    if (chosen !== undefined) return [takeTable(chosen), chosen.header]
    throw new UnreadableContent({ reason: `no block ${block}. The blocks are ${listBlocks(blocks, blocks)}` })
  }
  // Only a name can ask for a small table of labels and values.
  const hasNames = ({ matchCount }: Block): boolean => matchCount > 0
  const small = blocks.some(hasNames) ? undefined : runs.find(hasNames)
  const pool = small === undefined ? blocks : runs.filter((run) => isBlock(run) || hasNames(run) || isAlike(run, small))
  const rivals = listRivals(pool, main, options)
  if (rivals.length === 1) return [takeTable(rivals[0]), rivals[0].header]
  if (block === "all") return [joinBlocks(rivals, options), rivals[0].header]
  const reason = `the file has ${rivals.length} blocks of rows: ${listBlocks(rivals, pool)}. ` +
    `Set block to one of these numbers, to -1 for the last, or to "all" to join them`
  throw new UnreadableContent({ line: rivals[1].firstLine, reason })
}
