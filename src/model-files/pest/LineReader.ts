import { type CanonicalEncoding, countStoredBytes, isAscii } from "../../text/encoding.ts"
import { parseNumber, whyNotANumber } from "../../text/parseNumber.ts"
import { findCutNumber, placeField } from "./cutNumber.ts"
import { type Dialect, SPACES } from "./dialects.ts"
import type { ColumnRead, Group, Instruction } from "./parseInstructions.ts"

/** An instruction does not fit the output. */
export class Mismatch {
  readonly reason: string
  readonly text: string | undefined
  /** The place was found, and what stands there is at fault. Another dialect could only read its neighbour. */
  readonly isFinal: boolean

  constructor(reason: string, text?: string, isFinal = false) {
    this.reason = reason
    this.text = text
    this.isFinal = isFinal
  }
}

const LINE_ENDS = "the line ends too soon"
/** An index such as `(3,12,7)`. */
const BRACKETED = /[([][^()[\]\s]*[)\]]/y
/** How far to look on each side of a number for the rest of its word. */
const REACH = 40

const unquote = (word: string): string => word[0] === '"' ? word.replace(/^"(.*)"$/, "$1") : word

/** The word around a range, if it reads as one number with a decimal comma. */
const findDecimalComma = (line: string, start: number, end: number): string | undefined => {
  if (line[start - 1] !== "," && line[end] !== ",") return undefined
  const before = line.slice(Math.max(0, start - REACH), start).split(/[\s;=:]/).at(-1)
  const after = line.slice(end, end + REACH).split(/[\s;]/, 1)[0]
  const word = before + line.slice(start, end) + after
  return /\d,\d/.test(word) && parseNumber(word, ",") !== undefined ? word : undefined
}

/** For each byte of a line, the index of its character. */
const listIndices = (line: string, encoding: CanonicalEncoding): Array<number> => {
  const indices: Array<number> = []
  let index = 0
  for (const character of line) {
    for (let count = countStoredBytes(character, encoding); count > 0; count--) indices.push(index)
    index += character.length
  }
  return indices
}

/** A cursor on one line of the output, which the instructions of a group move. Its methods throw `Mismatch`. */
export class LineReader {
  private readonly line: string
  private readonly group: Group
  private readonly dialect: Dialect
  /** The encoding whose bytes the columns count, if they do not count characters. */
  private readonly columnEncoding: CanonicalEncoding | undefined
  private indices: Array<number> | null | undefined
  private commasAreSettled: boolean | undefined
  private cursor = 0
  private endOfLastRead = 0

  constructor(line: string, group: Group, dialect: Dialect, encoding: CanonicalEncoding) {
    this.line = line
    this.group = group
    this.dialect = dialect
    this.columnEncoding = dialect.isPestpp && !encoding.startsWith("utf-16") ? encoding : undefined
  }

  /** Goes past a marker. `false` if the rest of the line lacks it. */
  passMarker(marker: string): boolean {
    const start = this.line.indexOf(marker, this.cursor)
    if (start >= 0) this.cursor = start + marker.length
    return start >= 0
  }

  /** Why `passMarker` failed. */
  describeMissingMarker(): Mismatch {
    return new Mismatch(`the marker is not on the line after column ${this.cursor}`, this.line)
  }

  /** `w` */
  passWhitespace(): void {
    const { blanksOfW, isPestpp, separators } = this.dialect
    const keepsBrackets = !isPestpp && separators === undefined
    let end = this.cursor
    while (end < this.line.length && !blanksOfW.includes(this.line[end])) {
      BRACKETED.lastIndex = end
      end = keepsBrackets && BRACKETED.test(this.line) ? BRACKETED.lastIndex : end + 1
    }
    if (end >= this.line.length) throw new Mismatch(LINE_ENDS, this.line)
    this.cursor = this.passGap(end, blanksOfW)
  }

  /** `t20` */
  passColumn(column: number): void {
    if (column < this.cursor) throw new Mismatch(`the line is already read to column ${this.cursor}`, this.line)
    if (column > this.line.length) throw new Mismatch(LINE_ENDS, this.line)
    this.cursor = column
  }

  /** `!name!`. This and the other reads give `undefined` for `dum`. */
  readFree(isDummy: boolean, next: Instruction | undefined): number | undefined {
    const start = this.passGap(this.cursor, this.dialect.blanks)
    if (start >= this.line.length) throw new Mismatch(LINE_ENDS, this.line)
    const wordEnd = this.findBlank(start, this.dialect.blanks)
    const end = next?.kind === "secondary" ? this.endAtMarker(start, wordEnd, next.marker, isDummy) : wordEnd
    this.moveTo(end)
    if (isDummy) return undefined
    this.checkDecimalComma(start, end)
    const word = this.line.slice(start, end).trim()
    return this.parse(word) ?? this.refuseWord(word)
  }

  /** `[name]5:12` */
  readFixed(read: ColumnRead, previous: Instruction | undefined, next: Instruction | undefined): number | undefined {
    const start = this.toIndex(read.first - 1)
    const end = this.toIndex(read.last)
    if (!read.isDummy) this.checkCut(start, end, previous, next)
    this.moveTo(end)
    return read.isDummy ? undefined : this.readColumns(start, end)
  }

  /** `(name)5:12` */
  readSemiFixed(read: ColumnRead, previous: Instruction | undefined): number | undefined {
    const { dialect: { blanks, isPestpp }, line } = this
    let first = this.toIndex(read.first - 1)
    while (first < line.length && blanks.includes(line[first])) first++
    if (first >= Math.min(this.toIndex(read.last), line.length)) throw new Mismatch("these columns are blank", line)
    if (first < this.endOfLastRead) throw new Mismatch("the number in these columns has already been passed", line)
    const end = this.findBlank(first, read.isDummy && isPestpp ? this.dialect.blanksOfW : blanks)
    const start = read.isDummy ? first : this.findStartOfNumber(first, end, previous)
    this.moveTo(end)
    if (read.isDummy) return undefined
    this.checkDecimalComma(start, end)
    return this.readColumns(start, end)
  }

  private moveTo(endOfRead: number): void {
    this.cursor = endOfRead
    this.endOfLastRead = endOfRead
  }

  /** The index in the line that has so many columns before it. */
  private toIndex(columns: number): number {
    const { columnEncoding, line } = this
    if (this.indices === undefined) {
      this.indices = columnEncoding === undefined || isAscii(line) ? null : listIndices(line, columnEncoding)
    }
    return this.indices === null ? columns : this.indices[columns] ?? line.length
  }

  private findBlank(from: number, blanks: string): number {
    let at = from
    while (at < this.line.length && !blanks.includes(this.line[at])) at++
    return at
  }

  /** Passes blanks, but not an empty cell: its neighbour would be read in its place. */
  private passGap(from: number, blanks: string): number {
    const { line } = this
    const isSeparator = (character: string): boolean => character === "," || character === ";"
    let isCellOpen = from === 0 || (isSeparator(line[from - 1]) && blanks.includes(line[from - 1]))
    let at = from
    for (; at < line.length && blanks.includes(line[at]); at++) {
      if (!isSeparator(line[at]) || this.dialect.separators !== undefined) continue
      if (isCellOpen) {
        throw new Mismatch(`a cell is empty. If it always is, set separators: "${line[at]}" to skip it`, line, true)
      }
      isCellOpen = true
    }
    return at
  }

  /** Where a word ends that the next marker may be part of, as `m` is of `3.5m`. */
  private endAtMarker(start: number, wordEnd: number, marker: string, isDummy: boolean): number {
    const markerStart = this.line.indexOf(marker, start + 1)
    if (markerStart < 0 || markerStart >= wordEnd) return wordEnd
    const takesWholeWord = this.dialect.isPestpp && this.line.includes(marker, wordEnd) &&
      (isDummy || this.parse(this.line.slice(start, wordEnd)) !== undefined)
    return takesWholeWord ? wordEnd : markerStart
  }

  /** The start of the word at `first`, or `first` itself if the word is more than the number, as `k=1.5` is. */
  private findStartOfNumber(first: number, end: number, previous: Instruction | undefined): number {
    let start = first
    while (start > 0 && !this.dialect.blanks.includes(this.line[start - 1])) start--
    if (start === first) return start
    const isNumber = (from: number): boolean => this.parse(this.line.slice(from, end)) !== undefined
    if (start >= this.endOfLastRead && (isNumber(start) || !isNumber(first))) return start
    this.checkCut(first, end, previous, undefined)
    return first
  }

  /** Whether an instruction takes the columns on one side of `edge` for a field that makes sense by itself. */
  private hasFieldAt(edge: number, neighbour: Instruction | undefined): boolean {
    if (neighbour?.kind !== "fixed" && neighbour?.kind !== "semiFixed") return false
    const start = this.toIndex(neighbour.first - 1)
    const end = this.toIndex(neighbour.last)
    if (start !== edge && end !== edge) return false
    const field = this.line.slice(start, end).trim()
    const isNumberedLabel = end === edge && /^\p{L}\S*\d$/u.test(field)
    return isNumberedLabel || this.parse(field) !== undefined
  }

  private checkCut(start: number, end: number, previous: Instruction | undefined, next: Instruction | undefined): void {
    if (this.dialect.allowCutNumbers) return
    const { after, before, field } = placeField(this.line, start, end)
    const followsMarker = previous !== undefined && "marker" in previous && this.cursor === start
    const whole = findCutNumber({
      before: before === "" || followsMarker || this.hasFieldAt(start, previous) ? "" : before,
      field,
      after: after === "" || this.hasFieldAt(end, next) ? "" : after
    }, this.dialect.decimal)
    if (whole === undefined) return
    const reason = `the columns cut a number, and hold only "${field}". Widen or move them, or set allowCutNumbers`
    throw new Mismatch(reason, whole)
  }

  private checkDecimalComma(start: number, end: number): void {
    const { dialect, group, line } = this
    this.commasAreSettled ??= dialect.decimal !== undefined || dialect.separators !== undefined ||
      group.some((instruction) => "marker" in instruction && instruction.marker.includes(",")) ||
      (group.length > 2 && !/[\s;]/.test(line.trim()))
    const word = this.commasAreSettled ? undefined : findDecimalComma(line, start, end)
    if (word !== undefined) throw new Mismatch(`${whyNotANumber(word)}, or "." if it is not`, word, true)
  }

  private parse(word: string): number | undefined {
    return parseNumber(unquote(word), this.dialect.decimal)
  }

  private readColumns(start: number, end: number): number {
    const field = this.line.slice(start, end).trim()
    const value = this.parse(field)
    if (value === undefined) throw new Mismatch(whyNotANumber(field), field)
    return value
  }

  private refuseWord(word: string): never {
    const mayBeSeveralWords = /[;\u00a0]/.test(word)
    const hasW = this.dialect.blanksOfW === SPACES && this.group.some(({ kind }) => kind === "whitespace")
    const wasPassed = !mayBeSeveralWords && hasW && /[,;]/.test(this.line.slice(0, this.cursor))
    const hint = wasPassed ? `. If w should stop at commas and semicolons, set separators: ",;"` : ""
    throw new Mismatch(whyNotANumber(word) + hint, word, !mayBeSeveralWords)
  }
}
