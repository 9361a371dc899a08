import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { attempt, inFile } from "../core/errors/attempt.ts"
import { InvalidInput, UnreadableContent } from "../core/errors/errors.ts"
import { readBytes } from "../core/files/files.ts"
import { withPid } from "../core/files/paths.ts"
import type { ModelFileEffect } from "../core/files/types.ts"
import { identified } from "../core/model/identity.ts"
import { decode, type DecodedText, type TextEncoding } from "./encoding.ts"
import { parseDecoded } from "./garbled.ts"
import type { RowOptions } from "./rows.ts"
import { unlessPidOfFile } from "./runOptions.ts"
import { type BoundedParameters, parseBoundsMask, parseColumn, parseSingle } from "./standardFormats.ts"

/** Options of the standard readers. */
export interface ReaderOptions extends RowOptions {
  /** Read `file.<pid>`. */
  readonly pid?: number | undefined
  /** Detected by default. A byte-order mark overrides it. */
  readonly encoding?: TextEncoding | undefined
}

/** A reader of one of the standard files. */
export type StandardReader<A> = (
  file: string,
  options?: ReaderOptions
) => ModelFileEffect<A>

const checkRowOptions = (options: RowOptions): RowOptions => {
  const { decimal = ".", skipLines = 0 } = options
  if (decimal !== "." && decimal !== ",") throw new InvalidInput({ message: `decimal must be "." or ",".` })
  if (Number.isInteger(skipLines) && skipLines >= 0) return options
  throw new InvalidInput({ message: `skipLines must be a whole number from 0, not ${skipLines}.` })
}

const readerOf =
  <A>(parse: (decoded: DecodedText, options: RowOptions) => A): StandardReader<A> => (name, options = {}) => {
    const file = withPid(name, options.pid)
    const read = Effect.flatMap(readBytes(file), (bytes) =>
      Either.mapLeft(
        attempt(
          () => parseDecoded(decode(bytes, options.encoding), (decoded) => parse(decoded, checkRowOptions(options))),
          UnreadableContent,
          InvalidInput
        ),
        inFile(file)
      ))
    return unlessPidOfFile(file, options, read)
  }

/** Reads the one number of a file. */
export const standardOutputReader: StandardReader<number> = identified(readerOf(parseSingle), "standardOutputReader")

/** Reads one parameter value a line. */
export const standardParameterReader: StandardReader<Array<number>> = identified(
  readerOf(parseColumn),
  "standardParameterReader"
)

/** Reads one parameter a line: identifier, value, minimum, maximum and mask. */
export const standardParameterReaderBoundsMask: StandardReader<BoundedParameters> = identified(
  readerOf(parseBoundsMask),
  "standardParameterReaderBoundsMask"
)

/** Reads a series of one number a line, without dates. */
export const standardTimeSeriesReader: StandardReader<Array<number>> = identified(
  readerOf(parseColumn),
  "standardTimeSeriesReader"
)

/** Another spelling of `standardTimeSeriesReader`. */
export const standardTimeseriesReader: StandardReader<Array<number>> = standardTimeSeriesReader
