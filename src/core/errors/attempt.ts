import * as Either from "effect/Either"
import { UnreadableContent } from "./errors.ts"

type ErrorClass = abstract new(...args: never) => Error

/**
 * Parsers throw tagged errors, which keeps their loops plain. This is their boundary: errors of the listed classes
 * become a `Left`, and anything else is a bug and is thrown on.
 */
export const attempt = <A, const Classes extends ReadonlyArray<ErrorClass>>(
  compute: () => A,
  ...expected: Classes
): Either.Either<A, InstanceType<Classes[number]>> => {
  try {
    return Either.right(compute())
  } catch (error) {
    if (expected.some((kind) => error instanceof kind)) return Either.left(error as InstanceType<Classes[number]>)
    throw error
  }
}

/** Adds the file to the error of a parser that saw only the content. Other errors pass. */
export const inFile = (file: string) => <E>(error: E): E =>
  error instanceof UnreadableContent && error.file === undefined
    ? new UnreadableContent({ file, line: error.line, text: error.text, reason: error.reason }) as E
    : error
