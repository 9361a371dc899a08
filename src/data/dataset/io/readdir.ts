import { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checked } from "../../../core/errors/attempt.ts"
import { fileError, InvalidInput, refuse } from "../../../core/errors/errors.ts"
import { resolveIn } from "../../../core/files/paths.ts"
import type { Dataset } from "../Dataset.ts"
import { merge } from "../merge.ts"
import { mode } from "../mode.ts"
import type { DatasetFileError } from "./Format.ts"
import { findFormat } from "./formats.ts"
import { namesAskedFor, read, type ReadOptions } from "./read.ts"

/** Options of `readdir`. Those of `read` apply to each file. */
export interface ReaddirOptions extends ReadOptions {
  /** The dimension to merge the files along. */
  readonly merge?: string | undefined
}

/** What `readdir` gives. */
export interface FolderContent {
  /** The files that were read, in order. */
  readonly files: ReadonlyArray<string>
  /** One for each of `files`. */
  readonly datasets: ReadonlyArray<Dataset>
  /** The files that could not be read. */
  readonly failures: ReadonlyArray<{ readonly file: string; readonly error: DatasetFileError }>
}

/** What `readdir` gives with `merge`. */
export interface MergedFolder extends Omit<FolderContent, "datasets"> {
  /** The merge of `files`. It lacks what is in `failures`. */
  readonly dataset: Dataset
}

const FILES_AT_ONCE = 8

const readFolder = Effect.fnUntraced(function*(folder: string, options: ReaddirOptions) {
  // A fault of the call is no fault of each file.
  yield* Effect.zipRight(mode, checked(() => namesAskedFor(options, "merge")))
  const { merge: dim, ...forEachFile } = options
  if (dim !== undefined && typeof dim !== "string") yield* checked(() => refuse("merge is the name of a dimension."))
  const names = yield* Effect.mapError((yield* FileSystem).readDirectory(folder), fileError("list", folder))
  // Hidden files are not data: macOS puts a "._a.nc" beside each "a.nc".
  const all = names.filter((name) => !name.startsWith(".") && findFormat(name) !== undefined).sort()
    .map((name) => resolveIn(folder, name))
  const results = yield* Effect.forEach(all, (file) => Effect.either(read(file, forEachFile)), {
    concurrency: FILES_AT_ONCE
  })
  const files = all.filter((_, at) => results[at]._tag === "Right")
  const datasets = results.flatMap((result) => result._tag === "Right" ? [result.right] : [])
  const failures = results.flatMap((result, at) =>
    result._tag === "Left" ? [{ file: all[at], error: result.left }] : []
  )
  if (dim !== undefined && files.length === 0) {
    return yield* failures[0]?.error ?? new InvalidInput({ message: `${folder} has no data files to merge.` })
  }
  for (const { error, file } of failures) yield* Effect.logWarning(`Left out ${file}. ${error.message}`)
  return dim === undefined ? { files, datasets, failures } : { files, dataset: yield* merge(datasets, dim), failures }
})

/**
 * Reads the files of a folder that have a known extension, in the order of their names. Those that cannot be read are
 * in `failures`, and each is logged as a warning.
 */
export function readdir(
  folder: string,
  options: ReaddirOptions & { readonly merge: string }
): Effect.Effect<MergedFolder, DatasetFileError, FileSystem>
export function readdir(
  folder: string,
  options?: ReadOptions & { readonly merge?: undefined }
): Effect.Effect<FolderContent, DatasetFileError, FileSystem>
export function readdir(
  folder: string,
  options: ReaddirOptions
): Effect.Effect<FolderContent | MergedFolder, DatasetFileError, FileSystem>
export function readdir(
  folder: string,
  options: ReaddirOptions = {}
): Effect.Effect<FolderContent | MergedFolder, DatasetFileError, FileSystem> {
  return readFolder(folder, options)
}
