import * as Effect from "effect/Effect"
import { checkedContent } from "../../../../core/errors/attempt.ts"
import { refuse } from "../../../../core/errors/errors.ts"
import { replaceFile } from "../../../../core/files/files.ts"
import type { NdArray } from "../../../array/NdArray.ts"
import type { Variable } from "../../Dataset.ts"
import { about } from "../../operation.ts"
import { type Content, type CsvOptions, type Format, type Hints, type OpenDatasetFile, sliced } from "../Format.ts"
import { MOST_TEXT_BYTES, textBytes } from "../text.ts"
import { cellWriter, type Columns, isWrittenBare, quotedText } from "./cells.ts"
import type { Separator } from "./layout.ts"
import { readLoose } from "./loose.ts"
import { parseQuoted } from "./quoted.ts"
import { openText } from "./TextFile.ts"

/** ds-format's name for the dimension of the rows. */
const ROWS = "i"

const sourceOf = ({ arrays, names, omissions, rowCount }: Columns): OpenDatasetFile => {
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
  return { variables, attributes: {}, unsupported, omissions, load }
}

/** Whether an option is given that only the reader of tables knows. */
const needsTableReader = ({ encoding: _, trailingGaps: __, ...others }: CsvOptions): boolean =>
  Object.values(others).some((value) => value !== undefined)

const goesBeyondAscii = ({ arrays, names }: Columns): boolean => {
  const texts = arrays.flatMap((array) => array?.dtype === "string" ? [array.data as Array<string>] : [])
  return [names, ...texts].some((cells) => cells.some((cell) => /\P{ASCII}/u.test(cell)))
}

const open = (separator: Separator): Format["open"] =>
  Effect.fnUntraced(function*(file: string, hints: Hints) {
    const { csv = {} } = hints
    const source = yield* openText(file, csv.encoding)
    const mayBeQuoted = source.top.startsWith('"') && source.size <= MOST_TEXT_BYTES && !needsTableReader(csv)
    const quoted = mayBeQuoted ? parseQuoted(yield* source.whole, separator, hints) : undefined
    const columns = quoted ?? (yield* readLoose(source, separator, hints))
    // Comments and other columns may be in any code page.
    if (csv.encoding === undefined && goesBeyondAscii(columns)) yield* source.checkEncoding
    return sourceOf(columns)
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
  // A row of only separators may be taken for a spreadsheet's padding. Among numbers, all readers take "" for a gap.
  const marked = variables.findIndex(([, { data }]) => isWrittenBare(data))
  return textBytes((emit) => {
    emit(`${variables.map(([name]) => quotedText(name)).join(separator)}\n`)
    for (let row = 0; row < rowCount; row++) {
      const cells = writers.map((cellAt) => cellAt(row))
      if (marked >= 0 && !cells.some(Boolean)) cells[marked] = '""'
      emit(`${cells.join(separator)}\n`)
    }
  })
}

/** CSV whose extension stands for this separator. */
export const delimited = (separator: Separator): Format => ({
  open: open(separator),
  write: (file, content) =>
    Effect.flatMap(checkedContent(() => bytesOf(content, separator)), (bytes) => replaceFile(file, bytes))
})
