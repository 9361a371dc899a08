import { UnreadableContent } from "../../core/errors/errors.ts"
import { decode } from "../../text/encoding.ts"
import { layoutOf } from "./layout.ts"
import { checkOptions, type Table, type TableOptions } from "./options.ts"
import { SLACK } from "./plainRows.ts"
import { MAX_ROW_BYTES, RowReader } from "./RowReader.ts"

const [LF, CR, CTRL_Z] = [10, 13, 26]
const utf8 = new TextEncoder()

/** Takes a table in pieces of any size, and keeps no more than a few of them. Throws the errors of `TableError`. */
export class TableParser {
  private buffer = new Uint8Array(0)
  private length = 0
  private sniffed = false
  private utf16: InstanceType<typeof TextDecoder> | undefined
  private encoding: TableOptions["encoding"]
  private rows: RowReader | undefined
  private readonly options: TableOptions

  constructor(options: TableOptions) {
    checkOptions(options)
    this.options = options
  }

  push(piece: Uint8Array): void {
    this.append(piece)
    if (this.length <= MAX_ROW_BYTES) return
    this.sniff()
    // A CR at the very end may be half of a CRLF.
    const end = this.afterLastLine(this.buffer[this.length - 1] === CR ? this.length - 1 : this.length)
    if (this.length - end > MAX_ROW_BYTES) {
      throw new UnreadableContent({ line: this.rows?.line, reason: "a line is over the limit of 1 MiB" })
    }
    this.start(end).read(this.buffer, end, false)
    this.buffer.copyWithin(0, end, this.length)
    this.length -= end
  }

  finish(): Table {
    this.sniff()
    if (this.utf16 !== undefined && this.utf16.decode() !== "") {
      throw new UnreadableContent({ reason: "the file is cut short within a character" })
    }
    this.utf16 = undefined
    if (this.buffer[this.length - 1] === CTRL_Z) this.length--
    const end = this.afterLastLine(this.length)
    const rows = this.start(this.length)
    const last = new Uint8Array(this.length - end + 1).fill(LF)
    last.set(this.buffer.subarray(end, this.length))
    rows.read(this.buffer, end, false)
    if (last.length > 1) rows.read(last, last.length, true)
    return rows.finish()
  }

  private append(piece: Uint8Array): void {
    const bytes = this.utf16 === undefined ? piece : utf8.encode(this.utf16.decode(piece, { stream: true }))
    if (this.length + bytes.length + SLACK > this.buffer.length) {
      const larger = new Uint8Array(2 * this.length + bytes.length + SLACK)
      larger.set(this.buffer.subarray(0, this.length))
      this.buffer = larger
    }
    this.buffer.set(bytes, this.length)
    this.length += bytes.length
  }

  /** Drops the byte-order mark, and turns UTF-16 into UTF-8 from here on. */
  private sniff(): void {
    if (this.sniffed) return
    this.sniffed = true
    const { encoding, markLength } = decode(this.buffer.subarray(0, Math.min(this.length, 4096)), this.options.encoding)
    if (encoding.startsWith("utf-16")) this.utf16 = new TextDecoder(encoding)
    this.encoding = this.utf16 !== undefined || markLength > 0 ? "utf-8" : this.options.encoding
    const body = this.buffer.slice(markLength, this.length)
    this.length = 0
    this.append(body)
  }

  private afterLastLine(end: number): number {
    while (end > 0 && this.buffer[end - 1] !== LF && this.buffer[end - 1] !== CR) end--
    return end
  }

  private start(end: number): RowReader {
    if (this.rows !== undefined) return this.rows
    const { text } = decode(this.buffer.subarray(0, end), this.encoding)
    return this.rows = new RowReader(layoutOf(text, this.options), this.options, this.encoding)
  }
}
