import { isPlatformError } from "@effect/platform/Error"
import * as Effect from "effect/Effect"
import { fileError, messageOf, reasonOf, UnreadableContent } from "../core/errors/errors.ts"
import { callAsEffect } from "../core/model/model.ts"
import { appearsLate } from "./cluster.ts"
import { isRunFailure, isSetupError, OutputMissing, OutputUnreadable, type RunError } from "./errors.ts"
import { detailsOf, fileOf, pathsOf, type Run } from "./run.ts"

/** Stands in for an error of the reader's own error type, so that `retry` and `onError` see it. */
class ReaderFailed extends OutputUnreadable {}

/** The reader's own error where there is one, for a caller who has no `onError`. */
export const readersOwnError = (error: unknown): unknown => error instanceof ReaderFailed ? error.cause : error

const classify = (run: Run, files: ReadonlyArray<string>, cause: unknown, typed: boolean): RunError => {
  // Unreadable content in another file, such as the observations, is a mistake in the set-up.
  if (cause instanceof UnreadableContent && (cause.file === undefined || files.includes(cause.file))) {
    const { file = files.join(", "), line, reason, text } = cause
    return new OutputUnreadable({ ...detailsOf(run), file, line, text, reason, cause })
  }
  if (isSetupError(cause) || isRunFailure(cause)) return cause
  if (isPlatformError(cause)) {
    const file = cause._tag === "SystemError" ? String(cause.pathOrDescriptor) : files.join(", ")
    const missing = reasonOf(cause) === "NotFound" && files.includes(file)
    return missing ? new OutputMissing({ ...detailsOf(run), file }) : fileError("read", file)(cause)
  }
  const place = { file: files.join(", "), line: undefined, text: undefined }
  return new (typed ? ReaderFailed : OutputUnreadable)({ ...detailsOf(run), ...place, reason: messageOf(cause), cause })
}

/** Checks that the program wrote its files, and calls the user's reader. */
export const readOutput = Effect.fnUntraced(function*(run: Run): Effect.fn.Return<unknown, RunError> {
  const { outputFile, outputReader, readerArgs = [], readerOptions } = run.plan.options
  const files = run.plan.outputFiles.map((name) => fileOf(run, name))
  for (const file of files) {
    const exists = yield* Effect.mapError(run.fs.exists(file), fileError("read", file))
    if (!exists && !(yield* appearsLate(run, file))) return yield* new OutputMissing({ ...detailsOf(run), file })
  }
  const result = callAsEffect(
    () => outputReader(pathsOf(run, outputFile), ...readerArgs, { pid: run.pid, ...readerOptions }),
    (thrown) => Effect.fail(classify(run, files, thrown, false))
  )
  return yield* Effect.mapError(result, (error) => classify(run, files, error, true))
})
