import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { inFile } from "../../core/errors/attempt.ts"
import { type FileError, InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import { readBytes } from "../../core/files/files.ts"
import { withPid } from "../../core/files/paths.ts"
import { identified } from "../../core/model/identity.ts"
import { decode, type TextEncoding } from "../../text/encoding.ts"
import type { DecimalMark } from "../../text/parseNumber.ts"

export type Content = string | Uint8Array
export type Parsed<A> = Either.Either<A, InvalidInput | UnreadableContent>
export type Read<A> = Effect.Effect<A, FileError | InvalidInput | UnreadableContent, FileSystem>

export interface RunOptions {
  readonly pid?: number | undefined
}

export type FileReader<A> = (file: string, run?: RunOptions) => Read<A>

export interface EncodingOption {
  /** Detected by default. A byte-order mark overrides it. */
  readonly encoding?: TextEncoding | undefined
}

export interface NumberOptions extends EncodingOption {
  /** Settles whether `1,5` is one number or two. */
  readonly decimal?: DecimalMark | undefined
}

export const textOf = (content: Content, encoding?: TextEncoding): string =>
  typeof content === "string" ? content.replace(/^\ufeff/, "") : decode(content, encoding).text

export const listOf = (files: string | ReadonlyArray<string>): ReadonlyArray<string> =>
  typeof files === "string" ? [files] : files

export const checkDecimal = ({ decimal }: NumberOptions): void => {
  if (decimal === undefined || decimal === "." || decimal === ",") return
  throw new InvalidInput({ message: `decimal must be "." or ",", not "${decimal}".` })
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")

/** What a parser of outputs throws. */
export const PARSE_ERRORS = [InvalidInput, UnreadableContent] as const

export const readParsed = <A>(file: string, parse: (bytes: Uint8Array) => Parsed<A>): Read<A> =>
  Effect.flatMap(readBytes(file), (bytes) => Either.mapLeft(parse(bytes), inFile(file)))

export const fileReader = <A>(identity: ReadonlyArray<unknown>, read: (file: string) => Read<A>): FileReader<A> =>
  identified(
    (file: string, run?: RunOptions): Read<A> =>
      typeof file === "string"
        ? read(withPid(file, run?.pid))
        : Effect.fail(new InvalidInput({ message: `${identity[0]} reads one file. For several, use combineReaders.` })),
    identity
  )
