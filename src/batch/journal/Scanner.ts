import type { File } from "@effect/platform/FileSystem"
import * as Effect from "effect/Effect"
import { attempt, inFile } from "../../core/errors/attempt.ts"
import { type FileError, fileError, UnreadableContent } from "../../core/errors/errors.ts"
import type { Update } from "./files/updates.ts"
import type { Header, JournalRun } from "./lines.ts"
import { HEADER_START, jsonOf, MAX_LINE_BYTES, NOT_A_JOURNAL, parseHeader, parseLine } from "./lines.ts"
import { RUN_START, UPDATE_START } from "./lines.ts"

const LF = 10
const CR = 13
const CHUNK_BYTES = 1 << 18
/** Room for the names of a million parameters. */
const MAX_HEADER_BYTES = 1 << 26

/** Where a line is in the file, in bytes. */
export interface Place {
  readonly offset: number
  readonly length: number
}

/** What a whole file turned out to be. */
export interface Scan {
  /** Absent in a file that is empty but for a torn line. */
  readonly header: Header | undefined
  /** The bytes before any torn line. */
  readonly soundBytes: number
  readonly torn: boolean
  readonly lacksLineEnd: boolean
}

const isBlank = (byte: number): boolean => byte === 32 || byte === 9

const beginningOf = (bytes: Uint8Array): string => new TextDecoder().decode(bytes.subarray(0, 200))

/** Whether an append that was cut short could have left this. A power cut can leave zeros in place of data. */
const isTorn = (bytes: Uint8Array, hasHeader: boolean): boolean => {
  const whole = new TextDecoder().decode(bytes)
  // Runs whose line ends were lost must not be dropped as one torn line.
  if (/\}[^,]?[ \t]*\{"x":\[|"check":"\w+"\}[ \t]*\{/.test(whole)) return false
  const text = hasHeader ? whole.split("\0")[0] : whole
  const starts = hasHeader ? [RUN_START, UPDATE_START] : [HEADER_START]
  return starts.some((start) => text.startsWith(start) || start.startsWith(text)) && jsonOf(bytes) === undefined
}

/** Reads a journal from chunks of any size, holding one line at a time. Its methods throw `UnreadableContent`. */
export class Scanner {
  private header: Header | undefined
  private pieces: Array<Uint8Array> = []
  private pendingBytes = 0
  private line = 1
  private lineOffset = 0
  private afterCr = false

  constructor(
    private readonly onRun: (run: JournalRun, place: Place) => void,
    private readonly onUpdate: (update: Update) => void = () => {}
  ) {}

  /** Keeps parts of `chunk`, which must not change afterwards. */
  push(chunk: Uint8Array): void {
    let from = 0
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at]
      if (byte !== LF && byte !== CR) continue
      const bytes = this.joined(chunk.subarray(from, at))
      this.accept(bytes)
      if (!(byte === LF && this.afterCr && bytes.length === 0)) this.line++
      this.afterCr = byte === CR
      this.lineOffset += bytes.length + 1
      from = at + 1
    }
    if (from < chunk.length) this.keep(chunk.subarray(from))
  }

  end(): Scan {
    const bytes = this.joined(new Uint8Array())
    const { content } = this.trimmed(bytes)
    const torn = content.length > 0 && isTorn(content, this.header !== undefined)
    if (!torn) this.accept(bytes)
    const keptBytes = torn ? 0 : bytes.length
    return { header: this.header, soundBytes: this.lineOffset + keptBytes, torn, lacksLineEnd: keptBytes > 0 }
  }

  private keep(piece: Uint8Array): void {
    this.pieces.push(piece)
    this.pendingBytes += piece.length
    if (this.pendingBytes > (this.header ? MAX_LINE_BYTES : MAX_HEADER_BYTES)) {
      const reason = this.header ? "the line is over the limit of 256 MiB" : NOT_A_JOURNAL
      throw new UnreadableContent({ line: this.line, reason })
    }
  }

  private joined(last: Uint8Array): Uint8Array {
    if (this.pieces.length === 0 && last.length <= MAX_HEADER_BYTES) return last
    this.keep(last)
    const bytes = new Uint8Array(this.pendingBytes)
    let at = 0
    for (const piece of this.pieces) {
      bytes.set(piece, at)
      at += piece.length
    }
    this.pieces = []
    this.pendingBytes = 0
    return bytes
  }

  private trimmed(bytes: Uint8Array): { content: Uint8Array; offset: number } {
    let from = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf ? 3 : 0
    let to = bytes.length
    while (from < to && isBlank(bytes[from])) from++
    while (from < to && isBlank(bytes[to - 1])) to--
    return { content: to - from === bytes.length ? bytes : bytes.subarray(from, to), offset: this.lineOffset + from }
  }

  private accept(bytes: Uint8Array): void {
    const { content, offset } = this.trimmed(bytes)
    if (content.length === 0) return
    if (this.header !== undefined) {
      const line = this.parsed(parseLine, content)
      return "x" in line ? this.onRun(line, { offset, length: content.length }) : this.onUpdate(line)
    }
    if (/^(\ufffd\ufffd)?\0*(\{\0|$)/.test(beginningOf(content)) && content.some((byte) => byte !== 0)) {
      throw new UnreadableContent({
        reason: "the file is in UTF-16 or UTF-32, but a journal is UTF-8. Save it as that"
      })
    }
    this.header = this.parsed(parseHeader, content)
    if (this.header.fingerprints !== undefined) this.onUpdate(this.header.fingerprints)
  }

  private parsed<A>(parse: (bytes: Uint8Array) => A, content: Uint8Array): A {
    try {
      return parse(content)
    } catch (error) {
      if (!(error instanceof UnreadableContent)) throw error
      const reason = this.header ? `${error.reason}. Repair or delete this line` : error.reason
      throw new UnreadableContent({ line: this.line, text: beginningOf(content), reason })
    }
  }
}

/** Reads a newly opened file to its end. */
export const scanFile = (
  handle: File,
  file: string,
  scanner: Scanner
): Effect.Effect<Scan, FileError | UnreadableContent> =>
  Effect.gen(function*() {
    while (true) {
      const chunk = new Uint8Array(CHUNK_BYTES)
      const length = Number(yield* Effect.mapError(handle.read(chunk), fileError("read", file)))
      if (length === 0) return yield* attempt(() => scanner.end(), UnreadableContent)
      yield* attempt(() => scanner.push(chunk.subarray(0, length)), UnreadableContent)
    }
  }).pipe(Effect.mapError(inFile(file)))
