import type { FileSystem } from "@effect/platform/FileSystem"
import type { Effect } from "effect/Effect"
import type { Scope } from "effect/Scope"
import { type FileError, UnreadableContent } from "../../../core/errors/errors.ts"
import type { ColumnOptions, TableOptions } from "../../../model-files/table/options.ts"
import type { Index } from "../../array/indexing.ts"
import type { NdArray } from "../../array/NdArray.ts"
import type { Attributes, Variable } from "../Dataset.ts"
import type { DatasetError } from "../operation.ts"

/** What reading or writing a dataset can fail with. */
export type DatasetFileError = DatasetError | FileError | UnreadableContent

/** What a CSV file cannot say about itself, and the columns to keep as `text`. */
export type CsvOptions = Omit<ColumnOptions, "block" | "widths"> & Pick<TableOptions, "text"> & {
  /** Joins the blocks of a file that repeats its header. */
  readonly block?: "all" | undefined
  /** Whether rows of only separators at the end are gaps. By default only if there are such rows further up. */
  readonly trailingGaps?: boolean | undefined
}

/** A variable, and the part of it to read. */
export type Request = readonly [name: string, indices: ReadonlyArray<Index>]

/** An open file. Its variables have no data. */
export interface OpenDatasetFile {
  readonly variables: ReadonlyMap<string, Variable>
  readonly attributes: Attributes
  /** The variables that cannot be read, with the reason. */
  readonly unsupported: ReadonlyMap<string, string>
  /** What else is left out, each with the variable that it belongs to, if any. */
  readonly omissions: ReadonlyArray<Omission>
  readonly load: (requests: ReadonlyArray<Request>) => Effect<ReadonlyArray<NdArray>, DatasetFileError, FileSystem>
  /** As `load`, after the scope has closed: it opens the file, which must not have changed, but not its header. */
  readonly loadLater?: OpenDatasetFile["load"]
  /** The lengths of all dimensions, if the format can have some that no variable has. */
  readonly dimensions?: ReadonlyMap<string, number>
}

export interface Omission {
  readonly owner: string | undefined
  readonly what: string
}

export interface Hints {
  /** The variables whose type matters; by default all. Another may be described wrongly. */
  readonly wanted: ReadonlySet<string> | undefined
  readonly csv: CsvOptions | undefined
}

export type Loaded = Variable & { readonly data: NdArray }

/** A dataset all of whose variables have data. */
export interface Content {
  readonly variables: ReadonlyArray<readonly [name: string, variable: Loaded]>
  readonly attributes: Attributes
  /** Further dimensions, which only attributes name. Formats other than netCDF have no place for them. */
  readonly dimensions?: ReadonlyMap<string, number>
}

export interface Format {
  readonly open: (file: string, hints: Hints) => Effect<OpenDatasetFile, DatasetFileError, FileSystem | Scope>
  readonly write: (file: string, content: Content) => Effect<void, DatasetFileError, FileSystem>
}

/** Copies only if something is selected. */
export const sliced = (array: NdArray, indices: ReadonlyArray<Index>): NdArray =>
  indices.every((index) => index === undefined) ? array : array.slice(...indices)
