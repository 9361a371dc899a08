import { Either } from "effect"

/** One text in the encodings and line ends that people save it with. */
export const savedAs = (text: string): Array<string | Uint8Array> => [
  text,
  `\ufeff${text}`,
  text.replaceAll("\n", "\r\n"),
  text.replaceAll("\n", "\r"),
  Buffer.from(`\ufeff${text}`),
  Buffer.from(text, "latin1"),
  Buffer.from(`\ufeff${text}`, "utf16le"),
  Buffer.from(text, "utf16le").swap16()
]

/** The value, or the error's message. */
export const outcome = <A>(result: Either.Either<A, Error>) => Either.getOrElse(result, (error) => error.message)
