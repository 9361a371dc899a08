// The types that the readers and writers of a model's files share.
import type { FileSystem } from "@effect/platform/FileSystem"
import type { Effect } from "effect/Effect"
import type { FileError, InvalidInput, UnreadableContent } from "../errors/errors.ts"

/** One file name or several. */
export type FileNames = string | ReadonlyArray<string>

/** The last argument of the library's readers and writers. A wrapper fills it in. */
export interface RunFileOptions {
  /** Use the file `name.<pid>`. */
  readonly pid?: number | undefined
}

/** Reads or changes a model's file. `E` is what can go wrong besides the file, an option or the content. */
export type ModelFileEffect<A, E = never> = Effect<A, FileError | InvalidInput | UnreadableContent | E, FileSystem>

/** An `outputReader` of one file, which can also be called on its own. */
export type ModelFileReader<A, E = never> = (file: string, run?: RunFileOptions) => ModelFileEffect<A, E>
