import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { InvalidInput, LengthMismatch, refuse, UnknownName, UnreadableContent } from "./errors.ts"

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

/** Computes, and puts `subject` before the message of an `InvalidInput` that is thrown. */
export const concerning = <A>(subject: string, compute: () => A): A => {
  try {
    return compute()
  } catch (error) {
    if (error instanceof InvalidInput) refuse(`${subject}: ${error.message}`)
    throw error
  }
}

/** Makes an Effect of code that throws `E`. It computes each time that it is run. See `concerning` for `subject`. */
export type Boundary<E> = <A>(compute: () => A, subject?: string) => Effect.Effect<A, E>

/** `attempt` for Effects: errors of the listed classes are failures, and anything else is a defect. */
export const catching =
  <const Classes extends ReadonlyArray<ErrorClass>>(...expected: Classes): Boundary<InstanceType<Classes[number]>> =>
  (compute, subject) =>
    Effect.suspend(() => attempt(subject === undefined ? compute : () => concerning(subject, compute), ...expected))

/** The boundary of code that checks arguments and options. */
export const checked: Boundary<InvalidInput | LengthMismatch | UnknownName> = catching(
  InvalidInput,
  LengthMismatch,
  UnknownName
)

/** `checked` for code that also looks at the content of a file. */
export const checkedContent: Boundary<InvalidInput | LengthMismatch | UnknownName | UnreadableContent> = catching(
  InvalidInput,
  LengthMismatch,
  UnknownName,
  UnreadableContent
)

/** Adds the file to the error of a parser that saw only the content. Other errors pass. */
export const inFile = (file: string) => <E>(error: E): E =>
  error instanceof UnreadableContent && error.file === undefined
    ? new UnreadableContent({ file, line: error.line, text: error.text, reason: error.reason }) as E
    : error
