import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { checked } from "../../../core/errors/attempt.ts"
import { InvalidInput, refuse } from "../../../core/errors/errors.ts"
import { type Dataset, isDataset } from "../Dataset.ts"
import type { Content, DatasetFileError } from "./Format.ts"
import { formatOf } from "./formats.ts"

const contentOf = (dataset: Dataset): Content => {
  if (!isDataset(dataset)) refuse("This is no dataset. Get one from make or read.")
  return {
    attributes: dataset.attributes,
    variables: Object.entries(dataset.variables).map(([name, variable]) => {
      const data = variable.data ?? refuse(`Variable "${name}" has no data. Read it too, or remove it.`)
      return [name, { ...variable, data }]
    })
  }
}

const writeTo = (file: string, dataset: Dataset): Effect.Effect<void, DatasetFileError, FileSystem> =>
  Effect.flatMap(formatOf(file), (format) =>
    checked(() => contentOf(dataset)).pipe(
      Effect.flatMap((content) => format.write(file, content)),
      Effect.mapError((error) =>
        error instanceof InvalidInput
          ? new InvalidInput({ message: `Could not write ${file}: ${error.message}` })
          : error
      )
    ))

/** Writes a file in the format of its extension. The file has its old or its new content whatever happens. */
export function write(file: string, dataset: Dataset): Effect.Effect<void, DatasetFileError, FileSystem>
export function write(file: string): (dataset: Dataset) => Effect.Effect<void, DatasetFileError, FileSystem>
export function write(
  file: string,
  ...rest: [] | [Dataset]
):
  | Effect.Effect<void, DatasetFileError, FileSystem>
  | ((dataset: Dataset) => Effect.Effect<void, DatasetFileError, FileSystem>)
{
  return rest.length === 0 ? (dataset: Dataset) => writeTo(file, dataset) : writeTo(file, rest[0])
}
