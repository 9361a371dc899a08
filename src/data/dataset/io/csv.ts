import * as Effect from "effect/Effect"
import { checkedContent } from "../../../core/errors/attempt.ts"
import { refuse, unreadable } from "../../../core/errors/errors.ts"
import { readBytes, replaceFile } from "../../../core/files/files.ts"
import { openFile, readAt } from "../../../core/files/handles.ts"
import { looksNumeric, valueOf } from "../../../model-files/table/cells.ts"
import { positionOf } from "../../../model-files/table/header.ts"
import { layoutOf } from "../../../model-files/table/layout.ts"
import { checkOptions } from "../../../model-files/table/options.ts"
import { readTable } from "../../../model-files/table/readTable.ts"
import { MAX_ROW_BYTES } from "../../../model-files/table/RowReader.ts"
import { decode } from "../../../text/encoding.ts"
import type { NdArray } from "../../array/NdArray.ts"
import type { Variable } from "../Dataset.ts"
import { about } from "../operation.ts"
import {
  booleanColumn,
  cellWriter,
  columnName,
  integerColumn,
  isCode,
  mayBeRounded,
  numberColumn,
  quotedText,
  textColumn
} from "./csvCells.ts"
import { type Columns, parseQuoted } from "./csvQuoted.ts"
import { type Content, type CsvOptions, type Format, type Hints, type OpenDatasetFile, sliced } from "./Format.ts"
import { MOST_TEXT_BYTES, textBytes } from "./text.ts"

/** ds-format's name for the dimension of the rows. */
const ROWS = "i"

/** The names, and the positions of the columns of text, by the top of a table. */
const planOf = (top: string, options: CsvOptions): { readonly names: Array<string>; readonly texts: Set<number> } => {
  checkOptions(options)
  const { decimal, names, rows, width } = layoutOf(top, options)
  if (names === undefined) {
    return unreadable("No line names the columns. Add one, or set { csv: { header: true } } if the names are numbers.")
  }
  const holdsText = (at: number): boolean => {
    const cells = rows.map((row) => row.cells[at] ?? "")
    return cells.some(isCode) ||
      !cells.some(looksNumeric) && cells.some((cell) => valueOf(cell, decimal, options) === undefined)
  }
  const { text = [] } = options
  const named = text === "all" ? names.keys() : text.map((column) => positionOf(column, names, width))
  return { names: names.map(columnName), texts: new Set([...named, ...[...names.keys()].filter(holdsText)]) }
}

const readLoose = Effect.fnUntraced(function*(file: string, top: string, { csv = {}, wanted }: Hints) {
  const { names, texts } = yield* checkedContent(() => planOf(top, csv))
  const chosen = [...names.keys()].filter((at) => wanted?.has(names[at]) !== false)
  const table = yield* readTable(file, { ...csv, columns: chosen, text: [...texts] })
  const arrays: Array<NdArray | undefined> = []
  for (const [index, at] of chosen.entries()) {
    const column = table.columns[index]
    if (!(column instanceof Float64Array)) {
      arrays[at] = (csv.text === undefined ? booleanColumn(column) : undefined) ??
        textColumn(column.map((cell) => cell === "" || csv.missing?.includes(cell) ? null : cell))
    } else {
      const again = mayBeRounded(column) ? yield* readTable(file, { ...csv, columns: [at], text: [at] }) : undefined
      arrays[at] = (again && integerColumn(again.columns[0] as Array<string>, column)) ?? numberColumn(column)
    }
  }
  return { names, arrays, rowCount: table.rowCount }
})

const sourceOf = ({ arrays, names, rowCount }: Columns): OpenDatasetFile => {
  const [variables, unsupported] = [new Map<string, Variable>(), new Map<string, string>()]
  const byName = new Map<string, NdArray | undefined>()
  names.forEach((name, at) => {
    if (byName.has(name)) unsupported.set(name, "two columns have this name")
    byName.set(name, arrays[at])
    const dtype = arrays[at]?.dtype ?? "float64"
    variables.set(name, { dims: [ROWS], shape: [rowCount], dtype, data: undefined, attributes: {} })
  })
  for (const name of unsupported.keys()) variables.delete(name)
  const load: OpenDatasetFile["load"] = (requests) =>
    Effect.sync(() => requests.map(([name, indices]) => sliced(byName.get(name)!, indices)))
  return { variables, attributes: {}, unsupported, omissions: [], load }
}

const open = (separator: string): Format["open"] =>
  Effect.fnUntraced(function*(file: string, hints: Hints) {
    const { handle, size } = yield* openFile(file)
    const bytes = new Uint8Array(Math.min(size, MAX_ROW_BYTES))
    yield* readAt(handle, file, 0, bytes)
    const isWhole = bytes.length === size
    const top = yield* checkedContent(() => decode(bytes, hints.csv?.encoding).text)
    if (top.startsWith('"') && hints.csv === undefined && size <= MOST_TEXT_BYTES) {
      const all = isWhole ? undefined : yield* readBytes(file)
      const columns = yield* checkedContent(() => parseQuoted(all ? decode(all).text : top, separator, hints.wanted))
      if (columns !== undefined) return sourceOf(columns)
    }
    const lines = isWhole ? top : top.slice(0, Math.max(top.lastIndexOf("\n"), top.lastIndexOf("\r")) + 1)
    return sourceOf(yield* readLoose(file, lines, hints))
  })

const bytesOf = ({ variables }: Content, separator: string): Uint8Array => {
  const [first, { shape: [rowCount = 1] }] = variables[0] ?? refuse("A CSV file needs a variable.")
  const writers = variables.map(([name, { data, dims }]) =>
    about(name, () => {
      if (dims.length > 1) refuse(`A CSV file holds one dimension, not [${dims}]. Select along the others.`)
      if (data.size !== rowCount) {
        refuse(`It has ${data.size} elements and "${first}" ${rowCount}, but both are columns.`)
      }
      return cellWriter(data)
    })
  )
  return textBytes((emit) => {
    emit(`${variables.map(([name]) => quotedText(name)).join(separator)}\n`)
    for (let row = 0; row < rowCount; row++) {
      const cells = writers.map((cellAt) => cellAt(row))
      // Readers pass over a blank line, and a row of only separators.
      emit(`${(cells.some(Boolean) ? cells : cells.fill("NA")).join(separator)}\n`)
    }
  })
}

export const delimited = (separator: string): Format => ({
  open: open(separator),
  write: (file, content) =>
    Effect.flatMap(checkedContent(() => bytesOf(content, separator)), (bytes) => replaceFile(file, bytes))
})
