import { Either } from "effect"
import { parseTable, type TableOptions } from "../../../src/model-files/table/index.ts"

export const parse = (content: string | Uint8Array, options: TableOptions = {}) =>
  Either.getOrThrowWith(parseTable(content, options), (error) => error)

/** The chosen columns as lists: by default the one called `q`. */
export const read = (content: string | Uint8Array, options: TableOptions = { columns: ["q"] }) =>
  parse(content, options).columns.map((column) => [...column])

export const lines = (...texts: Array<string>) => `${texts.join("\n")}\n`
