import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt, inFile } from "../../core/errors/attempt.ts"
import { fileError, InvalidInput, UnknownName, UnreadableContent } from "../../core/errors/errors.ts"
import { withPid } from "../../core/files/paths.ts"
import type { ModelFileEffect, ModelFileReader } from "../../core/files/types.ts"
import { identified } from "../../core/model/identity.ts"
import type { Column, ColumnOptions, Table, TableError, TableOptions } from "./options.ts"
import { TableParser } from "./TableParser.ts"

const PIECE_BYTES = 2 ** 18
const TABLE_ERRORS = [UnreadableContent, UnknownName, InvalidInput] as const

/** The columns of a delimited or whitespace table. */
export const parseTable = (
  content: string | Uint8Array,
  options: TableOptions = {}
): Either.Either<Table, TableError> =>
  attempt(() => {
    const isText = typeof content === "string"
    const bytes = isText ? new TextEncoder().encode(content) : content
    const parser = new TableParser(isText ? { ...options, encoding: "utf-8" } : options)
    for (let at = 0; at < bytes.length; at += PIECE_BYTES) parser.push(bytes.subarray(at, at + PIECE_BYTES))
    return parser.finish(true)
  }, ...TABLE_ERRORS)

const streamTable = Effect.fnUntraced(function*(file: string, options: TableOptions, showsNames: boolean) {
  const parser = yield* attempt(() => new TableParser(options), ...TABLE_ERRORS)
  const fs = yield* FileSystem
  const handle = yield* Effect.mapError(fs.open(file), fileError("read", file))
  const piece = new Uint8Array(PIECE_BYTES)
  for (;;) {
    const length = Number(yield* Effect.mapError(handle.read(piece), fileError("read", file)))
    if (length === 0) return yield* attempt(() => parser.finish(showsNames), ...TABLE_ERRORS)
    yield* attempt(() => parser.push(piece.subarray(0, length)), ...TABLE_ERRORS)
  }
})

const readFile = (file: string, options: TableOptions, showsNames: boolean): ModelFileEffect<Table, UnknownName> =>
  Effect.mapError(Effect.scoped(streamTable(file, options, showsNames)), (error) =>
    error instanceof UnknownName
      ? new UnknownName({ unknown: error.unknown, nearest: error.nearest, where: `the header of ${file}` })
      : inFile(file)(error))

/** `parseTable` on a file. It streams the file, and holds only the columns asked for. */
export const readTable = (file: string, options: TableOptions = {}): ModelFileEffect<Table, UnknownName> =>
  readFile(file, options, true)

/** `readTable` for callers that do not hand the names on, and so need not know their encoding. */
export const readChosen = (file: string, options: TableOptions): ModelFileEffect<Table, UnknownName> =>
  readFile(file, options, false)

const numbersIn = (column: Table["columns"][number]): Array<number> => {
  const numbers = new Array<number>(column.length)
  for (let row = 0; row < column.length; row++) numbers[row] = column[row] as number
  return numbers
}

/** The numbers of one column. */
export const readColumn = (
  file: string,
  column: Column,
  options: ColumnOptions = {}
): ModelFileEffect<Array<number>, UnknownName> =>
  Effect.map(readChosen(file, { ...options, columns: [column], text: [] }), ({ columns }) => numbersIn(columns[0]))

/** An `outputReader` that gives the numbers of one column. */
export const columnReader = (
  column: Column,
  options: ColumnOptions = {}
): ModelFileReader<Array<number>, UnknownName> =>
  identified<ModelFileReader<Array<number>, UnknownName>>(
    (file, run) => readColumn(withPid(file, run?.pid), column, options),
    ["columnReader", column, options]
  )

/** An `outputReader` that gives a record of numeric columns, under the names or positions asked for. */
export const tableReader = <const C extends Column>(
  columns: ReadonlyArray<C>,
  options: ColumnOptions = {}
): ModelFileReader<Record<C, Array<number>>, UnknownName> =>
  identified<ModelFileReader<Record<C, Array<number>>, UnknownName>>(
    (file, run) =>
      Effect.map(
        readChosen(withPid(file, run?.pid), { ...options, columns, text: [] }),
        (table) =>
          Object.fromEntries(columns.map((key, at) => [key, numbersIn(table.columns[at])])) as Record<C, Array<number>>
      ),
    ["tableReader", columns, options]
  )
