import type { Either } from "effect/Either"
import { LengthMismatch, messageOf, refuse } from "../../core/errors/errors.ts"
import { NdArray } from "../../data/array/NdArray.ts"
import type { ParameterRecord } from "../../parameters/Parameter.ts"
import { type BatchRow, nameRows } from "../rows.ts"

/** Options of the functions that save a batch. */
export interface BatchExportOptions {
  /** Names the columns of the parameters, and completes a row by name with held and tied values. */
  readonly parameters?: ParameterRecord | undefined
  /** The same as a list. By default those of rows by name or of a record's design, or else `x0`, `x1` and so on. */
  readonly names?: ReadonlyArray<string> | undefined
}

/** One plain value of a result. `null` is a gap. */
export type Cell = number | bigint | boolean | string | Date | null

/** Where a cell lies in the results. It is reused from cell to cell. */
export interface Place {
  /** The keys and indices that lead to it from the run's result: `["gauge", "flow", 2]`. */
  readonly path: ReadonlyArray<string | number>
  /** The run, and then the indices of the path. */
  readonly indices: ReadonlyArray<number>
}

/** `field` has the keys of the path, such as `gauge.flow`, or is `value` where there are none. */
export type CellVisitor = (cell: Cell, field: string, place: Place) => void

/** What every format saves, a run a row. Its columns are `run`, the parameters, those of the results, and `error`. */
export interface RunTable {
  readonly names: ReadonlyArray<string>
  readonly xs: ReadonlyArray<ArrayLike<number>>
  /** Empty for a run that succeeded. */
  readonly errors: ReadonlyArray<string>
  /** Goes through the results of the runs that succeeded, in order. Throws `InvalidInput`. */
  readonly visitResults: (visit: CellVisitor) => void
  /** The names of all columns, given those of the results. Throws `InvalidInput`. */
  readonly header: (resultColumns: Iterable<string>) => Array<string>
}

const DEEPEST_RESULT = 32

const toCell = (value: unknown): Cell =>
  typeof value === "function" || typeof value === "symbol" ? String(value) : (value ?? null) as Cell

const visitResult = (result: unknown, run: number, visit: CellVisitor): void => {
  const path: Array<string | number> = []
  const indices = [run]
  const place: Place = { path, indices }

  const walkList = (list: Iterable<unknown>, field: string): void => {
    const step = path.push(0) - 1
    const axis = indices.push(0) - 1
    for (const item of list) {
      walk(item, field)
      path[step] = ++indices[axis]
    }
    path.pop()
    indices.pop()
  }

  const walkRecord = (record: object, field: string): void => {
    for (const [key, item] of Object.entries(record)) {
      path.push(key)
      walk(item, field ? `${field}.${key}` : key)
      path.pop()
    }
  }

  const walk = (value: unknown, field: string): void => {
    const isPlain = typeof value !== "object" || value === null || value instanceof Date
    if (isPlain) return visit(toCell(value), field || "value", place)
    if (path.length === DEEPEST_RESULT) {
      refuse(`A result is nested more than ${DEEPEST_RESULT} deep, at ${field || "value"}.`)
    }
    if (value instanceof NdArray) walk(value.toList(), field)
    else if (Symbol.iterator in value) walkList(value as Iterable<unknown>, field)
    else walkRecord(value, field)
  }

  walk(result, "")
}

const nameColumns = (names: ReadonlyArray<string>, resultColumns: Iterable<string>): Array<string> => {
  const taken = new Set(["run", "error", ...names])
  const results = Array.from(resultColumns, (column) => taken.has(column) ? `value.${column}` : column)
  const header = ["run", ...names, ...results, "error"]
  if (new Set(header).size < header.length) {
    refuse(`The names must differ from each other and from "run" and "error": ${names}`)
  }
  return header
}

/** Checks that a batch's parts belong together, and makes its table. Throws `LengthMismatch` or `InvalidInput`. */
export const makeRunTable = (
  rows: ReadonlyArray<BatchRow>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions
): RunTable => {
  const { names, xs } = nameRows(rows, options)
  if (results.length !== xs.length) {
    throw new LengthMismatch({ what: "results", against: "xs", expected: xs.length, actual: results.length })
  }
  xs.forEach(({ length }, index) => {
    if (length === names.length) return
    throw new LengthMismatch({ what: `xs[${index}]`, against: "the names", expected: names.length, actual: length })
  })
  return {
    names,
    xs,
    errors: results.map((result) => result._tag === "Left" ? messageOf(result.left) || "failed" : ""),
    visitResults: (visit) =>
      results.forEach((result, run) => {
        if (result._tag === "Right") visitResult(result.right, run, visit)
      }),
    header: (resultColumns) => nameColumns(names, resultColumns)
  }
}
