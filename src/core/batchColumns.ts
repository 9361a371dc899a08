import type { Either } from "effect/Either"
import { LengthMismatch } from "./errors/errors.ts"

/** Options of the functions that save a batch. */
export interface BatchExportOptions {
  /** The names of the parameters. By default `x0`, `x1` and so on. */
  readonly names?: ReadonlyArray<string> | undefined
}

/** Checks that a batch's parts belong together, and gives the parameters' names. Throws `LengthMismatch`. */
export const parameterNamesOf = (
  xs: ReadonlyArray<ArrayLike<number>>,
  results: ReadonlyArray<Either<unknown, unknown>>,
  { names = Array.from({ length: xs[0]?.length ?? 0 }, (_, index) => `x${index}`) }: BatchExportOptions
): ReadonlyArray<string> => {
  if (results.length !== xs.length) {
    throw new LengthMismatch({ what: "results", against: "xs", expected: xs.length, actual: results.length })
  }
  xs.forEach(({ length }, index) => {
    if (length === names.length) return
    throw new LengthMismatch({ what: `xs[${index}]`, against: "the names", expected: names.length, actual: length })
  })
  return names
}
