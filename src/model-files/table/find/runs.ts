// Finds the runs of rows among titles, headers and the lines of a log.
import { hasDigits } from "../cells.ts"
import type { Row } from "../lines.ts"
import { addHeadings, findEnd, growRun, isWordsOfWidth, type Range, type Run } from "./growRun.ts"
import type { Sample } from "./sample.ts"
import { takeLater } from "./separator.ts"
import { countFigures, findShape, isRow, isSoundRow, isStarred, listStrayWords, type Shape, weighRow } from "./shape.ts"

/** A table of text has digits in fewer than this share of its rows. */
const TEXT_TABLE_SHARE = 0.25

/** The shape that most speaks for a table. */
const findMainShape = ({ rows, separator }: Sample, { from, to }: Range): Shape | undefined => {
  const groups = new Map<number, { readonly rows: Array<Row>; readonly isHeaded: boolean; weight: number }>()
  for (let at = from; at < to; at++) {
    const row = rows[at]
    if (countFigures(row) === 0 || isStarred(row)) continue
    const key = hasDigits(row.kinds[0]) ? row.cells.length : -row.cells.length
    const isHeaded = at > from && isWordsOfWidth(rows[at - 1], row.cells.length)
    const group = groups.get(key) ?? { rows: [], isHeaded, weight: 0 }
    group.rows.push(row)
    group.weight += weighRow(row, group.isHeaded)
    groups.set(key, group)
  }
  // Of two that are equal, the upper one is the title.
  const main = [...groups.values()].sort((a, b) => a.weight - b.weight).at(-1)
  if (main === undefined) return undefined
  const shape = findShape(main.rows, separator)
  return countFigures(shape) > 0 ? shape : findShape(main.rows.slice(-1), separator)
}

const isInGroup = (row: Row, shape: Shape): boolean =>
  row.cells.length === shape.kinds.length && countFigures(row) > 0 && hasDigits(row.kinds[0]) === shape.isIndexed

/** In a fixed format every row has the same length, however its cells touch. */
const keepsFormat = (row: Row, shape: Shape): boolean =>
  row.text.length === shape.length && hasDigits(row.kinds[0]) === shape.isIndexed &&
  2 * countFigures(row) >= row.cells.length && isRow(row, shape)

/** Whether a line is a row whatever stands around it. A header may have figures, but hardly a number. */
const isAnchor = (row: Row, shape: Shape): boolean =>
  isSoundRow(row, shape) || (row.kinds.includes("number") && keepsFormat(row, shape))

/** Whether a line takes the rows up again after a break, even if it is damaged. */
const resumesRows = (row: Row, shape: Shape): boolean =>
  isSoundRow(row, shape) || keepsFormat(row, shape) ||
  (shape.isIndexed && isInGroup(row, shape) && new Set(listStrayWords(row, shape)).size === 1)

const findIn = (rows: ReadonlyArray<Row>, { from, to }: Range, holds: (row: Row) => boolean): number | undefined => {
  for (let at = from; at < to; at++) if (holds(rows[at])) return at
  return undefined
}

/** All runs in a range: those of `shape`, and those of other shapes between them. */
const findRunsAfter = (sample: Sample, range: Range, shape: Shape): Array<Run> => {
  const runs: Array<Run> = []
  let rest = range
  for (;;) {
    const anchor = findIn(sample.rows, rest, (row) => resumesRows(row, shape))
    if (anchor === undefined) return [...runs, ...findRunsIn(sample, rest)]
    const run = growRun(sample.rows, rest, anchor, shape)
    runs.push(...findRunsIn(sample, { from: rest.from, to: run.first }), run)
    rest = { from: run.end, to: range.to }
  }
}

/** All runs in a range. The main shape goes first, so that a stray line of numbers cannot swallow its rows. */
const findRunsIn = (sample: Sample, range: Range): Array<Run> => {
  const shape = findMainShape(sample, range)
  if (shape === undefined) return []
  const { rows } = sample
  const anchor = findIn(rows, range, (row) => isAnchor(row, shape)) ??
    findIn(rows, range, (row) => isInGroup(row, shape)) ?? range.to - 1
  const run = growRun(rows, range, anchor, shape)
  const above = findRunsIn(sample, { from: range.from, to: run.first })
  return [...above, run, ...findRunsAfter(sample, { from: run.end, to: range.to }, run.shape)]
}

/** A table without numbers: nothing tells its rows from other lines, so it reaches to the end. */
const findTextRun = ({ rows, separator }: Sample): Run | undefined => {
  const withFigures = rows.filter((row) => countFigures(row) > 0).length
  const later = takeLater(rows)
  const width = later[later.length >> 1].cells.length
  const top = rows.findIndex(({ cells }) => cells.length === width)
  const isEven = 2 * top < rows.length && rows.slice(top).every(({ cells }) => cells.length === width)
  const isText = withFigures === 0 ||
    (isEven && withFigures < TEXT_TABLE_SHARE * rows.length && countFigures(rows.at(-1)!) === 0)
  if (!isText) return undefined

  const start = isEven ? top : 0
  const first = rows[start].kinds.includes("word") ? start + 1 : start
  const shape: Shape = { ...findShape([rows[top]], separator), kinds: Array(width).fill("word"), isIndexed: false }
  return { shape, top: start, first, end: rows.length }
}

/** The run that begins where the option `header` says. */
const findDeclaredRun = (sample: Sample, hasHeader: boolean): Run => {
  const { rows } = sample
  const to = rows.length
  const first = hasHeader ? 1 : 0
  const found = findTextRun(sample) ?? findRunsIn(sample, { from: first, to })[0]
  const known = addHeadings(found?.shape ?? findShape(rows.slice(-1), sample.separator), rows.slice(0, first))
  const shape = { ...known, isDeclared: true }
  return { shape, top: 0, first, end: findEnd(rows, { from: Math.min((found?.first ?? first) + 1, to), to }, shape) }
}

/** The runs at the top of a file. A run may be empty, where a header has no rows. */
export const findFirstRuns = (sample: Sample, hasHeader: boolean | undefined): Array<Run> => {
  const to = sample.rows.length
  const run = hasHeader === undefined ? findTextRun(sample) : findDeclaredRun(sample, hasHeader)
  if (run === undefined) return findRunsIn(sample, { from: 0, to })
  return [run, ...findRunsAfter(sample, { from: run.end, to }, run.shape)]
}

/** How many rows at the top of a sample go on from a table above it. */
export const countOngoingRows = ({ rows }: Sample, shape: Shape): number =>
  findEnd(rows, { from: 0, to: rows.length }, shape)

/** The runs further down a file, from the row `from`. `shape` is that of the main table so far. */
export const findLaterRuns = (sample: Sample, from: number, shape: Shape | undefined): Array<Run> => {
  const range = { from, to: sample.rows.length }
  return shape === undefined ? findRunsIn(sample, range) : findRunsAfter(sample, range, shape)
}
