// From bytes to lines of text, and from those to rows of cells.
import { UnreadableContent } from "../../core/errors/errors.ts"
import { decode, type DecodedText, isAscii, type TextEncoding, whyDoubtful } from "../../text/encoding.ts"
import { findKind, type Kind, sliceCells, splitCells } from "./cells.ts"
import type { ColumnOptions } from "./options.ts"

export const LF = 10
export const CR = 13

// eslint-disable-next-line no-control-regex -- a terminal's colours begin with Escape
const COLOUR = /\x1b\[[\d;]{0,40}m/g

/** Whole lines of a file, and the place of reading in them. */
export interface Input {
  readonly bytes: Uint8Array
  readonly view: DataView
  /** Follows a line end, and leaves `SLACK`. */
  readonly end: number
  /** Where the file's last line begins if it had no line end, and otherwise `end`. */
  readonly terminatedEnd: number
  at: number
  line: number
}

/** A line of the file. */
export interface Line {
  /** Counted from 1. */
  readonly line: number
  readonly text: string
  /** Where its bytes begin, and where those of the next line do. */
  readonly start: number
  readonly end: number
  /** Present if it is not all ASCII. */
  readonly decoded: DecodedText | undefined
  /** Why its letters beyond ASCII cannot be trusted. */
  readonly doubt: string | undefined
}

/** A line in cells, or several lines where a quoted cell spans them. */
export interface Row extends Line {
  readonly cells: ReadonlyArray<string>
  readonly kinds: ReadonlyArray<Kind>
}

/** The line that begins at `start`. It must have a line end before `limit`. */
export const readLine = (
  bytes: Uint8Array,
  start: number,
  limit: number,
  line: number,
  encoding: TextEncoding | undefined
): Line => {
  let last = start
  while (bytes[last] !== LF && bytes[last] !== CR) last++
  const end = bytes[last] === CR && last + 1 < limit && bytes[last + 1] === LF ? last + 2 : last + 1
  // Each line is decoded alone, so that a stray byte in one does not spoil the others.
  const stored = decode(bytes.subarray(start, last), encoding)
  const decoded = isAscii(stored.text) ? undefined : stored
  return { line, text: stored.text.replace(COLOUR, ""), start, end, decoded, doubt: decoded && whyDoubtful(decoded) }
}

/** Two lines as one, for a quoted cell that holds a line end. */
export const joinLines = (first: Line, next: Line): Line => ({
  ...first,
  text: `${first.text}\n${next.text}`,
  end: next.end,
  doubt: first.doubt ?? next.doubt
})

/** The cells of a line; `undefined` while a quote is open. */
export const splitLine = (text: string, separator: string, { widths }: ColumnOptions): Array<string> | undefined =>
  widths === undefined ? splitCells(text, separator) : sliceCells(text, widths)

/** A line with its cells and their kinds. */
export const makeRow = (from: Line, cells: ReadonlyArray<string>, options: ColumnOptions): Row => {
  const { decoded, doubt, end, line, start, text } = from
  return { line, text, start, end, decoded, doubt, cells, kinds: cells.map((cell) => findKind(cell, options)) }
}

/** Throws `UnreadableContent` rather than hand out a part of a line that was decoded wrongly. */
export const checkDecoded = (text: string, { doubt, line }: Pick<Line, "doubt" | "line">): void => {
  if (doubt !== undefined && !isAscii(text)) throw new UnreadableContent({ line, text, reason: doubt })
}
