import * as Either from "effect/Either"
import { attempt } from "../../../core/errors/attempt.ts"
import { UnknownName, UnreadableContent } from "../../../core/errors/errors.ts"
import type { Run } from "../find/growRun.ts"
import { countOngoingRows, findFirstRuns, findLaterRuns } from "../find/runs.ts"
import { FEW_ROWS, type Sample, takeSample } from "../find/sample.ts"
import { findFixedLength, isSameShape } from "../find/shape.ts"
import { chooseHeader, countNames, listNames } from "../layout/columns.ts"
import { findLayout, type Layout } from "../layout/layout.ts"
import type { Header } from "../layout/names.ts"
import { type Input, type Line, readLine } from "../lines.ts"
import { MAX_ROW_BYTES, type Table, type TableError, type TableOptions } from "../options.ts"
import { Columns } from "../rows/Columns.ts"
import { RowReader } from "../rows/RowReader.ts"
import { type Block, standsAlone, weigh } from "./Block.ts"
import { chooseTable } from "./choose.ts"

/** A block whose rows are being read. */
interface OpenBlock {
  readonly layout: Layout
  readonly header: Header | undefined
  readonly columns: Either.Either<Columns, TableError>
  readonly reader: RowReader
}

const MOST_BLOCKS = 1_000_000
/** The lines that one sample shares with the next, so that no header is parted from its rows. */
const SHARED_ROWS = 20
const DECLARED_SEPARATOR = /^"?sep=([,;\t|])"?[,;\s]*$/i

const moveTo = (input: Input, { line, start }: Line): void => {
  input.at = start
  input.line = line
}

const movePast = (input: Input, { end, line }: Line): void => {
  input.at = end
  input.line = line + 1
}

/**
 * Walks through a file. It samples lines to find the runs of rows among them, and reads each run as a block. The last
 * run of a sample is read on without sampling, until a line is met that may be no row.
 */
export class BlockFinder {
  private readonly blocks: Array<Block> = []
  private open: OpenBlock | undefined
  /** The largest table so far. More of its rows are looked for first. */
  private main: { readonly layout: Layout; readonly weight: number } | undefined
  /** The latest table with a header. */
  private headed: Layout | undefined
  /** The last line so far that is neither blank nor a comment. */
  private lastLine = 0
  private options: TableOptions

  constructor(options: TableOptions) {
    this.options = options.widths === undefined ? options : { ...options, separator: " " }
  }

  /** Reads from `input.at`. Unless these are the file's last lines, it may leave some for the next call. */
  read(input: Input, isLast: boolean): void {
    this.skipTop(input)
    for (;;) {
      this.open?.reader.readOn(input)
      if (input.at >= input.end) return
      // A sample needs lines enough below it.
      if (!isLast && input.at > 0 && input.end - input.at < MAX_ROW_BYTES) return
      this.readSample(input, isLast)
    }
  }

  /** The table that the options ask for, and its header. Throws the errors of `TableError`. */
  finish(): readonly [Table, Line | undefined] {
    this.closeBlock()
    const chosen = chooseTable(this.blocks, this.lastLine, this.options)
    if (chosen !== undefined) return chosen
    if (this.lastLine === 0) throw new UnreadableContent({ reason: "no header and no rows: the table is empty" })
    throw new UnreadableContent({ line: this.lastLine, reason: "no rows below the header" })
  }

  private skipTop(input: Input): void {
    const { encoding, separator, skipLines = 0 } = this.options
    while (input.at < input.end && input.line <= Math.max(skipLines, 1)) {
      const line = readLine(input.bytes, input.at, input.end, input.line, encoding)
      const declared = line.line === 1 ? DECLARED_SEPARATOR.exec(line.text)?.[1] as typeof separator : undefined
      if (declared === undefined && skipLines === 0) return
      if (declared !== undefined) this.options = { ...this.options, separator: separator ?? declared }
      movePast(input, line)
    }
  }

  private readSample(input: Input, isLast: boolean): void {
    const { open, options } = this
    const separator = options.separator ?? (open ?? this.main)?.layout.separator
    const sample = takeSample(input, options, separator)
    const { rows } = sample
    if (rows.length === 0) return movePast(input, sample.last)
    const isFirst = this.lastLine === 0
    this.lastLine = rows.at(-1)!.line

    const ongoing = open === undefined ? 0 : countOngoingRows(sample, open.layout.shape)
    if (ongoing > 0) open!.reader.readKnown(input, rows[ongoing - 1].end)
    if (ongoing === rows.length) return
    this.closeBlock()

    // A run that begins near the end waits for the next sample, which sees more of its rows.
    const hasMore = !isLast || sample.last.end < input.end
    const limit = hasMore && rows.length >= FEW_ROWS ? Math.max(rows.length >> 1, rows.length - FEW_ROWS) : rows.length
    const runs = isFirst
      ? findFirstRuns(sample, options.header)
      : findLaterRuns(sample, ongoing, this.main?.layout.shape)
    let end = ongoing
    for (const run of runs.filter(({ first }) => first < limit)) {
      this.readRun(input, sample, run)
      end = run.end
    }
    if (end === rows.length) return
    this.closeBlock()
    if (limit === rows.length) movePast(input, sample.last)
    else if (limit - SHARED_ROWS > end) moveTo(input, rows[limit - SHARED_ROWS])
  }

  private readRun(input: Input, sample: Sample, run: Run): void {
    this.closeBlock()
    const { options } = this
    const own = findLayout(sample, run, sample.rows[run.top - 1]?.line ?? 0, options)
    const layout = this.inheritHeader(own)
    const header = chooseHeader(layout, listNames(options))
    // A header with figures in it was taken for a run of its own.
    const headerLine = own.headers[0]?.row.line ?? Infinity
    while ((this.blocks.at(-1)?.firstLine ?? 0) >= headerLine) this.blocks.pop()
    const columns = attempt(() => new Columns(layout, header, options), UnreadableContent, UnknownName)
    const reader = new RowReader(layout, Either.getOrUndefined(columns), options)
    this.open = { layout, header, columns, reader }
    moveTo(input, sample.rows[run.first])
    reader.readKnown(input, sample.rows[run.end - 1].end)
  }

  /** Rows that go on after a remark have the columns of those before it. */
  private inheritHeader(layout: Layout): Layout {
    if (layout.headers.length > 0) return layout
    const earlier = [this.headed, this.main?.layout].find((other) => other && isSameShape(layout.shape, other.shape))
    const { rows, unsoundCount } = layout
    return earlier === undefined ? layout : { ...earlier, doubtful: undefined, rows, unsoundCount }
  }

  private closeBlock(): void {
    if (this.open === undefined) return
    const { columns, header, layout, reader } = this.open
    this.open = undefined
    const fault = reader.findFault()
    const block: Block = {
      shape: layout.shape,
      width: layout.width,
      length: findFixedLength(layout.rows),
      header: header?.row,
      names: header?.names,
      matchCount: countNames(header, listNames(this.options)),
      firstLine: layout.rows[0].line,
      lastLine: reader.lastLine,
      rowCount: reader.rowCount,
      soundCount: reader.rowCount - layout.unsoundCount,
      table: Either.flatMap(columns, (read) => fault === undefined ? Either.right(read.finish()) : Either.left(fault))
    }
    if (this.blocks.push(block) > MOST_BLOCKS) {
      throw new UnreadableContent({ line: block.firstLine, reason: "the file is over the limit of a million blocks" })
    }
    this.remember(block, layout)
  }

  private remember(block: Block, layout: Layout): void {
    if (block.names !== undefined && block.soundCount > 0) this.headed = layout
    const weight = weigh(block)
    const isTable = standsAlone(block) || block.soundCount >= FEW_ROWS
    if (isTable && weight > (this.main?.weight ?? 0)) this.main = { layout, weight }
  }
}
