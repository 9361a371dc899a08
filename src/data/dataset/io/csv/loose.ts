// CSV as ds-format, pandas, spreadsheets and people write it. The reader of tables finds the header and the numbers.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent } from "../../../../core/errors/attempt.ts"
import { refuse } from "../../../../core/errors/errors.ts"
import { parseTable, readTable, type Table, type TableOptions } from "../../../../model-files/table/index.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import type { CsvOptions, DatasetFileError, Hints } from "../Format.ts"
import {
  booleanColumn,
  columnName,
  type Columns,
  integerColumn,
  mayBeRounded,
  numberColumn,
  textColumn
} from "./cells.ts"
import { insertGaps, mayHideRows, type Revealed, revealRows } from "./hiddenRows.ts"
import { findLayout, holdsText, type Layout, parseOrThrow, type Separator } from "./layout.ts"
import { cutTop, type TextFile } from "./TextFile.ts"

/** Gives the chosen columns, each with a cell for every row. */
type ReadColumns = (options: TableOptions) => Effect.Effect<Table, DatasetFileError, FileSystem>

const parseRevealed = ({ gapLines, hasValues, text }: Revealed, options: TableOptions): Table => {
  const noRows = { columns: options.columns!.map(() => new Float64Array(0)), rowCount: 0, lines: [] }
  const { columns, lines = [], rowCount } = hasValues ? parseOrThrow(text, { ...options, lineNumbers: true }) : noRows
  const length = rowCount + gapLines.length
  const withGaps = (cells: Table["columns"][number]): Table["columns"][number] =>
    cells instanceof Float64Array
      ? insertGaps(cells, lines, gapLines, new Float64Array(length).fill(NaN))
      : insertGaps(cells, lines, gapLines, new Array<string>(length).fill(""))
  return { names: undefined, columns: columns.map(withGaps), rowCount: length }
}

const fromTexts = (cells: ReadonlyArray<string>, { missing, text }: TableOptions): NdArray =>
  (text === undefined ? booleanColumn(cells) : undefined) ??
    textColumn(cells.map((cell) => cell === "" || missing?.includes(cell) ? null : cell))

const readArrays = Effect.fnUntraced(function*(read: ReadColumns, layout: Layout, wanted: Hints["wanted"]) {
  const { options, samples } = layout
  const names = layout.names.map(columnName)
  const chosen = [...names.keys()].filter((at) => wanted?.has(names[at]) !== false)
  const found = chosen.filter((at) => holdsText(samples[at], options))
  const text = options.text === "all" ? options.text : [...options.text ?? [], ...found]
  const { columns, rowCount } = yield* read({ ...options, columns: chosen, text })

  const arrays: Array<NdArray | undefined> = []
  for (const [index, at] of chosen.entries()) {
    const column = columns[index]
    if (!(column instanceof Float64Array)) arrays[at] = fromTexts(column, options)
    else if (!mayBeRounded(column)) arrays[at] = numberColumn(column)
    else {
      const { columns: [digits] } = yield* read({ ...options, columns: [at], text: [at] })
      arrays[at] = integerColumn(digits as Array<string>, column) ?? numberColumn(column)
    }
  }
  return { names, arrays, rowCount }
})

/** Python on Windows ends a row like this, unless the file was opened as the `csv` module asks. */
const withoutDoubledReturns = (text: string): string => text.replaceAll("\r\r\n", "\r\n")

/** Throws `InvalidInput`. The reader of tables checks its options before it looks at any text. */
const checkTableOptions = ({ trailingGaps: _, ...options }: CsvOptions): TableOptions => {
  if (options.block !== undefined && options.block !== "all" || "widths" in options) {
    refuse('A dataset is read whole, so csv takes no widths, and no block but "all". Use readTable for those.')
  }
  const result = parseTable("", options)
  if (result._tag === "Left" && result.left._tag === "InvalidInput") throw result.left
  return options
}

/** Reads the wanted columns. `usual` is the separator that the file's extension stands for. */
export const readLoose = Effect.fnUntraced(function*(
  source: TextFile,
  usual: Separator,
  { csv = {}, wanted }: Hints
): Effect.fn.Return<Columns, DatasetFileError, FileSystem> {
  const options = yield* checkedContent(() => checkTableOptions(csv))
  const layout = yield* checkedContent(() => findLayout(withoutDoubledReturns(source.top), usual, options))
  const hasRows = layout.samples[0].length > 0
  if (hasRows && !(yield* source.hasPieceBelow(layout.headerEnd, (piece) => mayHideRows(piece, layout)))) {
    // Most files hide none, and are streamed.
    return { ...yield* readArrays((chosen) => readTable(source.file, chosen), layout, wanted), omissions: [] }
  }
  const text = withoutDoubledReturns(yield* source.whole)
  const revealed = yield* checkedContent(() => revealRows(text, layout, csv))
  // The rows that came to light may be the only ones to show that a column holds text.
  const fullLayout = yield* checkedContent(() => findLayout(cutTop(revealed.text), usual, options))
  const read: ReadColumns = (chosen) => checkedContent(() => parseRevealed(revealed, chosen))
  return { ...yield* readArrays(read, fullLayout, wanted), omissions: revealed.omissions }
})
