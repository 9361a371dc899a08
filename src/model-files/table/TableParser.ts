import { UnreadableContent } from "../../core/errors/errors.ts"
import { decode } from "../../text/encoding.ts"
import { BlockFinder } from "./blocks/BlockFinder.ts"
import { checkDecoded, CR, LF } from "./lines.ts"
import { checkOptions, MAX_ROW_BYTES, type Table, type TableOptions } from "./options.ts"
import { SLACK } from "./rows/plainRows.ts"

const CTRL_Z = 26
/** So many bytes show a byte-order mark, or UTF-16 without one. */
const SNIFFED_BYTES = 4096
const utf8 = new TextEncoder()

/** Takes a table in pieces of any size, and keeps no more than a few of them. Throws the errors of `TableError`. */
export class TableParser {
  private buffer = new Uint8Array(0)
  private length = 0
  private line = 1
  private utf16: InstanceType<typeof TextDecoder> | undefined
  private finder: BlockFinder | undefined
  private readonly options: TableOptions

  constructor(options: TableOptions) {
    checkOptions(options)
    this.options = options
  }

  push(piece: Uint8Array): void {
    this.append(piece)
    if (this.length <= MAX_ROW_BYTES) return
    const finder = this.start()
    // A CR at the very end may be half of a CRLF.
    const end = this.findLinesEnd(this.buffer[this.length - 1] === CR ? this.length - 1 : this.length)
    if (this.length - end > MAX_ROW_BYTES) {
      throw new UnreadableContent({ line: this.line, reason: "a line is over the limit of 1 MiB" })
    }
    const used = this.read(finder, end, end, false)
    this.buffer.copyWithin(0, used, this.length)
    this.length -= used
  }

  /** `showsNames` says that the names reach the user, so that garbled ones must be refused. */
  finish(showsNames: boolean): Table {
    const finder = this.start()
    if (this.utf16 !== undefined && this.utf16.decode() !== "") {
      throw new UnreadableContent({ reason: "the file is cut short within a character" })
    }
    if (this.buffer[this.length - 1] === CTRL_Z) this.length--
    const terminatedEnd = this.findLinesEnd(this.length)
    // This also keeps what is left of earlier pieces from completing a CRLF.
    this.buffer[this.length] = terminatedEnd < this.length ? LF : 0
    this.read(finder, terminatedEnd < this.length ? this.length + 1 : this.length, terminatedEnd, true)

    const [table, header] = finder.finish()
    if (showsNames && header !== undefined) table.names?.forEach((name) => checkDecoded(name, header))
    return table
  }

  /** Gives the number of bytes that were used. */
  private read(finder: BlockFinder, end: number, terminatedEnd: number, isLast: boolean): number {
    const { buffer, line } = this
    const input = { bytes: buffer, view: new DataView(buffer.buffer), end, terminatedEnd, at: 0, line }
    finder.read(input, isLast)
    this.line = input.line
    return input.at
  }

  private append(piece: Uint8Array): void {
    const bytes = this.utf16 === undefined ? piece : utf8.encode(this.utf16.decode(piece, { stream: true }))
    // One more byte is for the end of an unterminated line.
    const needed = this.length + bytes.length + 1 + SLACK
    if (needed > this.buffer.length) {
      const larger = new Uint8Array(this.length + needed)
      larger.set(this.buffer.subarray(0, this.length))
      this.buffer = larger
    }
    this.buffer.set(bytes, this.length)
    this.length += bytes.length
  }

  /** Drops the byte-order mark, and turns UTF-16 into UTF-8 from here on. */
  private start(): BlockFinder {
    if (this.finder !== undefined) return this.finder
    const top = this.buffer.subarray(0, Math.min(this.length, SNIFFED_BYTES))
    const { encoding, markLength } = decode(top, this.options.encoding)
    if (encoding.startsWith("utf-16")) this.utf16 = new TextDecoder(encoding)
    const body = this.buffer.slice(markLength, this.length)
    this.length = 0
    this.append(body)
    const isUtf8 = this.utf16 !== undefined || markLength > 0
    this.finder = new BlockFinder(isUtf8 ? { ...this.options, encoding: "utf-8" } : this.options)
    return this.finder
  }

  private findLinesEnd(end: number): number {
    while (end > 0 && this.buffer[end - 1] !== LF && this.buffer[end - 1] !== CR) end--
    return end
  }
}
