// A run of rows that was read, and whether it is a table or some lines of a log.
import * as Either from "effect/Either"
import { countFigures, isSameShape, type Shape, weighRow } from "../find/shape.ts"
import type { Line } from "../lines.ts"
import type { Table, TableError } from "../options.ts"

/** A run of rows, read as far as it could be. */
export interface Block {
  readonly shape: Shape
  /** Its columns, which are more than the cells of its shape where numbers touch. */
  readonly width: number
  /** The length of each row, in a fixed format. */
  readonly length: number | undefined
  readonly header: Line | undefined
  /** All of them, where a header stands above it or above an earlier part of it. */
  readonly names: ReadonlyArray<string> | undefined
  /** How many of the names that were asked for it has. */
  readonly matchCount: number
  readonly firstLine: number
  readonly lastLine: number
  readonly rowCount: number
  /** Without the damaged rows at its top. Lines of a log that only resemble each other count as such. */
  readonly soundCount: number
  readonly table: Either.Either<Table, TableError>
}

/** Lines that begin with a word are a table only if nearly all of them are regular. */
const SOUND_SHARE = 0.9
/** So many like lines are a table, however many damaged ones lie between them. */
const MANY_ROWS = 10

/** How much a run speaks for being the file's table. */
export const weigh = ({ names, shape, soundCount }: Block): number =>
  soundCount * Math.max(weighRow(shape, names !== undefined), 1)

/** Whether most columns hold numbers or figures. */
export const isNumeric = ({ shape }: Block): boolean => 2 * countFigures(shape) > shape.kinds.length

const isMostlySound = ({ rowCount, soundCount }: Block): boolean => 2 * soundCount > rowCount

/** Whether two runs could be parts of one table. */
export const isAlike = (a: Block, b: Block): boolean => {
  const areNumeric = a.shape.isIndexed === b.shape.isIndexed &&
    [a, b].every((run) => isNumeric(run) && run.soundCount > 0)
  const haveOneFormat = a.length !== undefined && a.length === b.length
  return isSameShape(a.shape, b.shape) || (areNumeric && (a.width === b.width || haveOneFormat))
}

/** Whether a run is a table by its own looks. A log has many lines with numbers, but few runs like that. */
export const standsAlone = (run: Block): boolean => {
  const { names, shape, soundCount } = run
  if (names === undefined) return isNumeric(run) && shape.isIndexed && soundCount > 1
  if (!isNumeric(run) && shape.isSpaced) return false
  return shape.isIndexed
    ? soundCount > 0
    : countFigures(shape) > 1 && soundCount > 1 && soundCount >= SOUND_SHARE * run.rowCount
}

const findHeaviest = (runs: ReadonlyArray<Block>): Block | undefined =>
  runs.reduce<Block | undefined>((most, run) => most === undefined || weigh(run) >= weigh(most) ? run : most, undefined)

/** The largest run that could be what the file is for. A few lines at the top of a log are not. */
export const findMain = (runs: ReadonlyArray<Block>, lastLine: number): Block | undefined => {
  const mostRows = runs.reduce((most, { rowCount }) => Math.max(most, rowCount), 0)
  const fillsFile = (run: Block): boolean =>
    run.rowCount === mostRows && (run.lastLine === lastLine || run.soundCount > lastLine - run.lastLine)
  const possible = runs.filter((run) => run.names !== undefined || standsAlone(run) || fillsFile(run))
  // Below a real table, a few lines that are irregular or mostly words are the end of its log.
  const table = possible.find((run) => standsAlone(run) && run.soundCount > 1) ?? possible.find(standsAlone)
  const isLog = (run: Block): boolean =>
    table !== undefined && !standsAlone(run) && run.soundCount < MANY_ROWS &&
    (!isMostlySound(run) || (table.soundCount > 1 && run.firstLine > table.lastLine && run.shape.isSpaced))
  return findHeaviest(possible.filter((run) => !isLog(run)))
}

/** The block's table. Throws its fault, if it has one. */
export const takeTable = ({ table }: Block): Table => Either.getOrThrowWith(table, (error) => error)
