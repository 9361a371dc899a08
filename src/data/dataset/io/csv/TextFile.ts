// The text of a CSV file: its top, piece by piece, or whole.
import type { FileSystem } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import type { Scope } from "effect/Scope"
import { checkedContent } from "../../../../core/errors/attempt.ts"
import { UnreadableContent } from "../../../../core/errors/errors.ts"
import { openFile, readAt } from "../../../../core/files/handles.ts"
import { decode, splitLines, type TextEncoding, whyGarbled } from "../../../../text/encoding.ts"
import type { DatasetFileError } from "../Format.ts"
import { MOST_TEXT_BYTES } from "../text.ts"

/** An open file of text. */
export interface TextFile {
  readonly file: string
  /** In bytes. */
  readonly size: number
  /** Its first rows, about 1 MiB of them. */
  readonly top: string
  readonly whole: Effect.Effect<string, DatasetFileError>
  /** Fails if the text would be garbled without a declared encoding. */
  readonly checkEncoding: Effect.Effect<void, DatasetFileError>
  /** Whether `test` holds for a piece of the text below a line. Each piece begins and ends with a line end. */
  readonly hasPieceBelow: (line: number, test: (piece: string) => boolean) => Effect.Effect<boolean, DatasetFileError>
}

/** The reader of tables wants the first row within as much. */
const PIECE_BYTES = 2 ** 20
const [LF, CR] = [10, 13]
const TOO_LONG = "a CSV file with comments or empty rows below its header may have 256 MiB. Take them out, or split it"

const findLastLineEnd = (text: string): number => Math.max(text.lastIndexOf("\n"), text.lastIndexOf("\r"))

/** Drops the unfinished row from the start of a text. It may have begun some lines earlier, with a quoted cell. */
const keepWholeRows = (start: string): string => {
  let isInQuotes = false
  let end = 0
  for (const { 0: found, index } of start.matchAll(/["\r\n]/g)) {
    if (found === '"') isInQuotes = !isInQuotes
    else if (!isInQuotes) end = index + 1
  }
  // A quote that stays open for so long is a mark of inches or seconds.
  return start.slice(0, end > start.length / 2 ? end : findLastLineEnd(start) + 1 || start.length)
}

/** The first rows of a text. */
export const cutTop = (text: string): string =>
  text.length <= PIECE_BYTES ? text : keepWholeRows(text.slice(0, PIECE_BYTES))

/** A character that is cut in two would hide that the text is UTF-8. */
const cutAtLineEnd = (bytes: Uint8Array): Uint8Array =>
  bytes.subarray(0, Math.max(bytes.lastIndexOf(LF), bytes.lastIndexOf(CR)) + 1 || bytes.length)

/** Opens a file until the scope closes. */
export const openText = Effect.fnUntraced(function*(
  file: string,
  encoding: TextEncoding | undefined
): Effect.fn.Return<TextFile, DatasetFileError, FileSystem | Scope> {
  const { handle, size } = yield* openFile(file)
  const readPiece = (from: number, length: number): Effect.Effect<Uint8Array, DatasetFileError> =>
    Effect.suspend(() => {
      const bytes = new Uint8Array(Math.min(length, size - from))
      return Effect.as(readAt(handle, file, from, bytes), bytes)
    })

  const first = yield* readPiece(0, PIECE_BYTES)
  const isShort = first.length === size
  const start = yield* checkedContent(() => decode(isShort ? first : cutAtLineEnd(first), encoding))
  const top = isShort ? start.text : keepWholeRows(start.text)

  const whole = size > MOST_TEXT_BYTES
    ? Effect.fail(new UnreadableContent({ reason: TOO_LONG }))
    : Effect.map(readPiece(0, size), (bytes) => decode(bytes, encoding).text)

  const checkEncoding = Effect.flatMap(readPiece(0, MOST_TEXT_BYTES), (bytes) => {
    const why = whyGarbled(bytes.length === size ? bytes : cutAtLineEnd(bytes))
    return why === undefined ? Effect.void : new UnreadableContent({ reason: `${why}, as in { csv: { encoding } }` })
  })

  const hasPieceBelow: TextFile["hasPieceBelow"] = Effect.fnUntraced(function*(line, test) {
    // Only marks and separators matter here, which all encodings but UTF-16 spell alike.
    const likeFirst = start.encoding.startsWith("utf-16") ? start.encoding : "utf-8"
    let piece = `\n${splitLines(decode(first, likeFirst).text).slice(line).join("\n")}`
    for (let from = first.length; from < size; from += PIECE_BYTES) {
      if (test(piece)) return true
      const unfinished = piece.slice(findLastLineEnd(piece)).slice(0, PIECE_BYTES)
      piece = unfinished + decode(yield* readPiece(from, PIECE_BYTES), likeFirst).text
    }
    return test(/[\r\n]$/.test(piece) ? piece : `${piece}\n`)
  })
  return { file, size, top, whole, checkEncoding, hasPieceBelow }
})
