import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Either } from "effect/Either"
import { catching } from "../../core/errors/attempt.ts"
import { type FileError, InvalidInput, LengthMismatch, refuse } from "../../core/errors/errors.ts"
import { replaceFile } from "../../core/files/files.ts"
import { csvNumber, csvText } from "../../text/csv.ts"
import type { BatchRow } from "../rows.ts"
import { type BatchExportOptions, type Cell, makeRunTable, type Place, type RunTable } from "./RunTable.ts"

const formatCell = (cell: Cell): string => {
  if (cell === null) return ""
  if (typeof cell === "number") return csvNumber(cell)
  if (typeof cell === "bigint") return String(cell)
  return csvText(cell instanceof Date ? cell.toJSON() ?? "" : String(cell))
}

const formatError = (error: string): string => error && csvText(error.replace(/\s*[\r\n]\s*/g, " | "))

/** `value`, `value[2]`, `peak` or `gauge.flow[2]`. */
const nameColumn = ({ path }: Place): string => {
  let name = ""
  for (const step of path) {
    if (typeof step === "number") name = `${name || "value"}[${step}]`
    else name = name ? `${name}.${step}` : step
  }
  return name || "value"
}

const formatTable = (table: RunTable): string => {
  const columns = new Map<string, number>()
  const rows = table.xs.map((): Array<string> => [])
  table.visitResults((cell, _field, place) => {
    const name = nameColumn(place)
    let column = columns.get(name)
    if (column === undefined) columns.set(name, column = columns.size)
    const row = rows[place.indices[0]]
    if (column in row) refuse(`A result has two values for ${name}.`)
    row[column] = formatCell(cell)
  })
  const header = table.header(columns.keys()).map(csvText)
  const lines = rows.map((row, run) => {
    row.length = columns.size
    return [run, ...Array.from(table.xs[run], csvNumber), ...row, formatError(table.errors[run])].join(",")
  })
  return [header.join(","), ...lines, ""].join("\n")
}

/**
 * A batch as CSV, a run a line: its number, parameters, results and error. Arrays and records spread over columns.
 * Throws `LengthMismatch` or `InvalidInput`.
 */
export const formatBatchCsv = (
  xs: ReadonlyArray<BatchRow>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): string => formatTable(makeRunTable(xs, results, options))

/** Writes `formatBatchCsv` to a file, which has its old content or its new content whatever happens. */
export const writeBatchCsv = (
  file: string,
  xs: ReadonlyArray<BatchRow>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  options: BatchExportOptions = {}
): Effect.Effect<void, FileError | InvalidInput | LengthMismatch, FileSystem> =>
  Effect.flatMap(
    catching(InvalidInput, LengthMismatch)(() => formatBatchCsv(xs, results, options)),
    (text) => replaceFile(file, new TextEncoder().encode(text))
  )
