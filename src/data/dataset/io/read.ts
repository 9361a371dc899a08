import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checkedContent, inFile } from "../../../core/errors/attempt.ts"
import { refuse, UnreadableContent } from "../../../core/errors/errors.ts"
import { unknownName } from "../../../core/errors/nearestName.ts"
import { own } from "../../../core/records.ts"
import { assemble, type Dataset, type Variable } from "../Dataset.ts"
import { lengthsOf } from "../lengths.ts"
import { reportMissing } from "../mode.ts"
import { checkKeys, isRecord, mapVariables } from "../operation.ts"
import { indexOf, selectFrom, type Selector } from "../select.ts"
import type { CsvOptions, DatasetFileError, OpenDatasetFile, Request } from "./Format.ts"
import { formatOf } from "./formats.ts"
import { julianIn } from "./julian.ts"

/** Options of `read`. */
export interface ReadOptions {
  /** The variables to read. By default all. One that is not there is reported as the mode says. */
  readonly variables?: string | ReadonlyArray<string> | undefined
  /** The part to read, as for `select`. */
  readonly select?: Selector | undefined
  /** Also gives the other variables, without their data. */
  readonly full?: boolean | undefined
  /** Converts times to Julian dates. */
  readonly jd?: boolean | undefined
  /** For CSV files: options of `readTable`. */
  readonly csv?: CsvOptions | undefined
}

/** Checks the options, and gives the names asked for. Throws. */
export const namesAskedFor = (options: ReadOptions, ...otherKeys: Array<string>): ReadonlySet<string> | undefined => {
  if (!isRecord(options as unknown)) refuse('The options are an object, such as { variables: ["time"] }.')
  checkKeys(options, ["variables", "select", "full", "jd", "csv", ...otherKeys], "The options")
  const { variables } = options
  if (variables === undefined) return undefined
  const names = typeof variables === "string" ? [variables] : variables
  return Array.isArray(names) && names.every((name) => typeof name === "string")
    ? new Set(names)
    : refuse("variables is a name or a list of names.")
}

/** Fails or warns for all that was asked for and will not be in the dataset. */
const reportGaps = Effect.fnUntraced(
  function*(file: string, source: OpenDatasetFile, asked: ReadonlySet<string> | undefined, full: boolean) {
    for (const [name, why] of source.unsupported) {
      if (asked === undefined || asked.has(name)) {
        const reason = `"${name}" cannot be read (${why}). Name the others in the option variables.`
        return yield* new UnreadableContent({ file, reason })
      }
      if (full) yield* Effect.logWarning(`${file}: left out variable ${name} (${why}).`)
    }
    for (const { owner, what } of source.omissions) {
      if (owner === undefined || full || asked?.has(owner) !== false) {
        yield* Effect.logWarning(`${file}: left out ${what}.`)
      }
    }
    for (const name of asked ?? []) {
      if (source.variables.has(name)) continue
      yield* reportMissing(unknownName(name, source.variables.keys(), `the variables of ${file}`))
    }
  }
)

/** The metadata of all variables, after the selection. Throws. */
const outlineOf = (file: string, { attributes, variables }: OpenDatasetFile, select: Selector | undefined): Dataset => {
  const outline = assemble(Object.fromEntries(variables), attributes)
  const lengths = lengthsOf(outline.variables)
  if (select === undefined) return outline
  const stray = isRecord(select) ? Object.keys(select).find((dim) => !lengths.has(dim)) : undefined
  if (stray !== undefined) throw unknownName(stray, lengths.keys(), `the dimensions of ${file}`)
  return selectFrom(outline, select)
}

const readFile = Effect.fnUntraced(function*(file: string, options: ReadOptions) {
  const asked = yield* checkedContent(() => namesAskedFor(options))
  const { csv, full = false, jd, select } = options
  const source = yield* (yield* formatOf(file)).open(file, { wanted: full ? undefined : asked, csv })
  yield* reportGaps(file, source, asked, full)
  const outline = yield* checkedContent(() => outlineOf(file, source, select), file)
  const requests: Array<Request> = []
  for (const [name, { dims }] of source.variables) {
    if (asked?.has(name) !== false) requests.push([name, dims.map((dim) => select && indexOf(own(select, dim)))])
  }
  const arrays = yield* source.load(requests)
  const loaded = new Map(requests.map(([name], at) => [name, arrays[at]]))
  const variables: Array<readonly [string, Variable]> = []
  for (const [name, variable] of Object.entries(outline.variables)) {
    if (full || loaded.has(name)) variables.push([name, { ...variable, data: loaded.get(name) }])
  }
  const dataset = assemble(Object.fromEntries(variables), source.attributes)
  if (!jd) return dataset
  const toJulian = julianIn(source.variables)
  return yield* checkedContent(() => mapVariables(dataset, (variable, name) => toJulian(name, variable)), file)
}, Effect.scoped)

/** Reads a file, or only the variables and the part asked for. Its extension tells the format. */
export const read = (file: string, options: ReadOptions = {}): Effect.Effect<Dataset, DatasetFileError, FileSystem> =>
  Effect.mapError(readFile(file, options), inFile(file))
