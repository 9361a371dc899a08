import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import { type BatchExportOptions, parameterNamesOf } from "../core/batchColumns.ts"
import { catching } from "../core/errors/attempt.ts"
import { type FileError, InvalidInput, LengthMismatch, messageOf } from "../core/errors/errors.ts"
import { replaceFile } from "../core/files/files.ts"
import { csvNumber, csvText } from "../text/csv.ts"

const DEEPEST_RESULT = 32

const cellOf = (value: unknown): string => {
  if (value === undefined || value === null) return ""
  if (typeof value === "number") return csvNumber(value)
  if (typeof value === "bigint") return String(value)
  return csvText(value instanceof Date ? value.toJSON() ?? "" : String(value))
}

/** Visits each plain value in a result, with its column: `value`, `value[2]`, `peak` or `gauge.flow[2]`. */
const flatten = (value: unknown, path: string, depth: number, visit: (column: string, cell: string) => void): void => {
  if (typeof value !== "object" || value === null || value instanceof Date) return visit(path || "value", cellOf(value))
  if (depth === DEEPEST_RESULT) {
    throw new InvalidInput({ message: `A result is nested more than ${DEEPEST_RESULT} deep, at ${path}.` })
  }
  if (Symbol.iterator in value) {
    let index = 0
    for (const item of value as Iterable<unknown>) flatten(item, `${path || "value"}[${index++}]`, depth + 1, visit)
  } else {
    for (const [key, item] of Object.entries(value)) flatten(item, path ? `${path}.${key}` : key, depth + 1, visit)
  }
}

const csvLines = (
  xs: ReadonlyArray<ArrayLike<number>>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions
): Array<string> => {
  const names = parameterNamesOf(xs, results, options)
  const columns = new Map<string, number>()
  const rows = results.map((result) => {
    const cells: Array<string> = []
    if (result._tag === "Left") return cells
    flatten(result.right, "", 0, (column, cell) => {
      if (!columns.has(column)) columns.set(column, columns.size)
      if (columns.get(column)! in cells) throw new InvalidInput({ message: `A result has two values for ${column}.` })
      cells[columns.get(column)!] = cell
    })
    return cells
  })
  const taken = new Set(["run", "error", ...names])
  const header = [
    "run",
    ...names,
    ...[...columns.keys()].map((name) => taken.has(name) ? `value.${name}` : name),
    "error"
  ]
  if (new Set(header).size < header.length) {
    throw new InvalidInput({ message: `The names must differ from each other and from "run" and "error": ${names}` })
  }
  const lines = rows.map((cells, run) => {
    const result = results[run]
    cells.length = columns.size
    const error = result._tag === "Left" ? csvText(messageOf(result.left).replace(/\s*[\r\n]\s*/g, " | ")) : ""
    return `${[run, ...Array.from(xs[run], csvNumber), ...cells, error].join(",")}\n`
  })
  return [`${header.map(csvText).join(",")}\n`, ...lines]
}

/**
 * A batch as CSV, a run a line: its number, parameters, results and error. Arrays and records spread over columns.
 * Throws `LengthMismatch` or `InvalidInput`.
 */
export const formatBatchCsv = (
  xs: ReadonlyArray<ArrayLike<number>>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): string => csvLines(xs, results, options).join("")

/** Writes `formatBatchCsv` to a file, which has its old content or its new content whatever happens. */
export const writeBatchCsv = (
  file: string,
  xs: ReadonlyArray<ArrayLike<number>>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): Effect.Effect<void, FileError | InvalidInput | LengthMismatch, FileSystem> =>
  Effect.flatMap(
    catching(InvalidInput, LengthMismatch)(() => formatBatchCsv(xs, results, options)),
    (text) => replaceFile(file, new TextEncoder().encode(text))
  )
