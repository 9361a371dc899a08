import * as Effect from "effect/Effect"
import * as Either from "effect/Either"
import { inFile } from "../../core/errors/attempt.ts"
import { InvalidInput, UnreadableContent } from "../../core/errors/errors.ts"
import { readBytes } from "../../core/files/files.ts"
import { withPid } from "../../core/files/paths.ts"
import type { ModelFileEffect, ModelFileReader, RunFileOptions } from "../../core/files/types.ts"
import { identified } from "../../core/model/identity.ts"
import { decode, type DecodedText, type TextEncoding } from "../../text/encoding.ts"
import { parseDecoded } from "../../text/garbled.ts"
import type { DecimalMark } from "../../text/parseNumber.ts"

/** A file's text, or its bytes. */
export type FileContent = string | Uint8Array

/** What a parser found in a model's output, or why it could not. */
export type ParsedOutput<A> = Either.Either<A, InvalidInput | UnreadableContent>

/** @unexported */
export interface EncodingOption {
  /** Detected by default. A byte-order mark overrides it. */
  readonly encoding?: TextEncoding | undefined
}

/** @unexported */
export interface NumberOptions extends EncodingOption {
  /** Settles whether `1,5` is one number or two. */
  readonly decimal?: DecimalMark | undefined
}

const NO_BYTES = new Uint8Array()

/** A string is taken as it is, but for its byte-order mark. Throws `UnreadableContent` or `InvalidInput`. */
export const decodeContent = (content: FileContent, encoding?: TextEncoding): DecodedText =>
  typeof content === "string"
    ? { text: content.replace(/^\ufeff/, ""), encoding: "utf-8", markLength: 0, isDetected: false, bytes: NO_BYTES }
    : decode(content, encoding)

/** Decodes and parses. An error says so if the encoding may be its cause. */
export const parseContent = <A>(
  content: FileContent,
  encoding: TextEncoding | undefined,
  parse: (decoded: DecodedText) => A
): A => parseDecoded(decodeContent(content, encoding), parse)

export const listOf = (files: string | ReadonlyArray<string>): ReadonlyArray<string> =>
  typeof files === "string" ? [files] : files

export const checkDecimal = ({ decimal }: NumberOptions): void => {
  if (decimal === undefined || decimal === "." || decimal === ",") return
  throw new InvalidInput({ message: `decimal must be "." or ",", not "${decimal}".` })
}

export const escapeRegExp = (text: string): string => text.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")

/** What a parser of outputs throws. */
export const PARSE_ERRORS = [InvalidInput, UnreadableContent] as const

export const readParsed = <A>(file: string, parse: (bytes: Uint8Array) => ParsedOutput<A>): ModelFileEffect<A> =>
  Effect.flatMap(readBytes(file), (bytes) => Either.mapLeft(parse(bytes), inFile(file)))

export const fileReader = <A>(
  identity: ReadonlyArray<unknown>,
  read: (file: string) => ModelFileEffect<A>
): ModelFileReader<A> =>
  identified(
    (file: string, run?: RunFileOptions): ModelFileEffect<A> =>
      typeof file === "string"
        ? read(withPid(file, run?.pid))
        : Effect.fail(new InvalidInput({ message: `${identity[0]} reads one file. For several, use combineReaders.` })),
    identity
  )
