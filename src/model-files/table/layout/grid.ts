// Columns by their place in the line, for tables in a fixed format.
import { findKind } from "../cells.ts"
import type { Row } from "../lines.ts"

/** From the first character of something up to, but without, `end`. */
export interface Span {
  readonly start: number
  readonly end: number
}

/** What all cells of a column cover. */
export interface Field extends Span {
  readonly isText: boolean
  /** Whether every cell ends at `end`. */
  readonly isFlush: boolean
}

/** Where the columns of a table stand. */
export interface Grid {
  readonly fields: ReadonlyArray<Field>
  /** Only a header can show that a blank is a missing value, and not a row cut short. */
  readonly allowsBlanks: boolean
}

const SPACE = 32
/** A sign, or a point: Fortran drops the zero of "0.25E+01" to fit a field. No format prints "2001.25E+01". */
const NUMBER_START = /^(?:[+-]\d*\.|\.\d+[ed])/i

/** The places of the words of a line. */
export const findWords = (text: string): Array<Span> =>
  Array.from(text.matchAll(/\S+/g), ({ 0: word, index }) => ({ start: index, end: index + word.length }))

/** Whether blanks were put into a line to place its words. */
export const isPadded = (text: string): boolean => /^ | {2}\S/.test(text)

/** Whether more than one blank stands between two words of a line. */
export const hasWideGap = (text: string): boolean => /\S {2,}\S/.test(text)

/** How many characters two spans share. It is negative by the distance between them. */
export const measureOverlap = (a: Span, b: Span): number => Math.min(a.end, b.end) - Math.max(a.start, b.start)

const isFilled = (text: string, at: number): boolean => at < text.length && text.charCodeAt(at) !== SPACE

const isValue = (cell: string): boolean => !cell.includes(" ") && findKind(cell, {}) !== "word"

const isNumber = (cell: string): boolean => findKind(cell, {}) === "number"

const listCells = (texts: ReadonlyArray<string>, { end, start }: Span): Array<string> =>
  texts.map((text) => text.slice(start, end).trim())

const endsFlush = (texts: ReadonlyArray<string>, { end, start }: Span): boolean =>
  texts.every((text) => isFilled(text, end - 1) || text.slice(start, end).trim() === "")

const describeField = (texts: ReadonlyArray<string>, span: Span): Field => ({
  start: span.start,
  end: span.end,
  isText: listCells(texts, span).some((cell) => cell.split(" ").some((word) => findKind(word, {}) === "word")),
  isFlush: endsFlush(texts, span)
})

/** The stretches between the places that are blank in every row. */
const findStretches = (texts: ReadonlyArray<string>): Array<Span> => {
  const marks = new Uint8Array(Math.max(...texts.map(({ length }) => length)) + 1)
  for (const text of texts) for (let at = 0; at < text.length; at++) if (isFilled(text, at)) marks[at] = 1
  const stretches: Array<Span> = []
  for (let start = marks.indexOf(1); start >= 0;) {
    const end = marks.indexOf(0, start)
    stretches.push({ start, end })
    start = marks.indexOf(1, end)
  }
  return stretches
}

/** Where some row shows, by a blank, that a stretch holds two numbers. */
const findCutsInRows = (texts: ReadonlyArray<string>, { end, start }: Span): Array<number> =>
  texts.filter((text) => /\S /.test(text.slice(start, end)))
    .flatMap((text) => findWords(text.slice(start, end)).slice(0, -1).map((word) => start + word.end))

/** The parts of a stretch, if every row has a number or nothing in each. The first may be a label. */
const cutAt = (texts: ReadonlyArray<string>, stretch: Span, all: ReadonlyArray<number>): Array<Span> | undefined => {
  const cuts = [...new Set(all)].sort((a, b) => a - b)
  const parts = [...cuts, stretch.end].map((end, at) => ({ start: cuts[at - 1] ?? stretch.start, end }))
  const holdsNumbers = (part: Span, at: number): boolean =>
    endsFlush(texts, part) &&
    listCells(texts, part).every((cell) => cell === "" || isNumber(cell) || (at === 0 && /^\p{L}+$/u.test(cell)))
  return parts.every(holdsNumbers) ? parts : undefined
}

/**
 * Parts a stretch in which numbers touch. Where they touch in every row, only the end of a name can show the place.
 * It may as well be the first word of a name, so there must be a sign that two numbers meet below it.
 */
const cutStretch = (texts: ReadonlyArray<string>, stretch: Span, header: string, trustsGaps: boolean): Array<Span> => {
  const { end, start } = stretch
  const nameEnds = findWords(header.slice(start, end)).slice(0, -1).map((word) => start + word.end)
  const beginsNumber = (cut: number): boolean => texts.every((text) => NUMBER_START.test(text.slice(cut, end)))
  const beginsName = (cut: number): boolean => trustsGaps && /^ {2,}[^\s([]/.test(header.slice(cut, end))
  const hasTwoPoints = (cut: number): boolean =>
    texts.every((text) => /\.\d+$/.test(text.slice(start, cut)) && /^\d+\./.test(text.slice(cut, end)))

  const inRows = findCutsInRows(texts, stretch)
  const inHeader = nameEnds.filter((cut) => beginsNumber(cut) || beginsName(cut) || hasTwoPoints(cut))
  if (inRows.length + inHeader.length === 0) return [stretch]
  return cutAt(texts, stretch, [...inRows, ...inHeader]) ?? cutAt(texts, stretch, inRows) ?? [stretch]
}

/** Whether the header has names to spare, and ends one exactly with each stretch of numbers. */
const isExact = (header: string, texts: ReadonlyArray<string>, stretches: ReadonlyArray<Span>): boolean => {
  const endsName = ({ end }: Span): boolean => isFilled(header, end - 1) && !isFilled(header, end)
  const named = stretches.filter((stretch) => header.slice(stretch.start, stretch.end).trim() !== "")
  return findWords(header).length > stretches.length &&
    named.every((stretch) => endsName(stretch) || describeField(texts, stretch).isText)
}

/** Whether `next` is more of the text in `field`: one name covers both, or it has no name and follows at once. */
const continuesText = (field: Field, next: Field, names: ReadonlyArray<Span>): boolean => {
  if (!field.isText) return false
  const above = names.filter((name) => measureOverlap(name, next) > 0)
  if (above.length === 0) return next.isText && next.start === field.end + 1
  return above.length === 1 && above[0].start <= field.start && (next.isText || above[0].end !== next.end)
}

const joinTexts = (texts: ReadonlyArray<string>, fields: ReadonlyArray<Field>, header: string): Array<Field> => {
  const names = findWords(header)
  const joined: Array<Field> = []
  for (const next of fields) {
    const last = joined.at(-1)
    if (last === undefined || !continuesText(last, next, names)) joined.push(next)
    else joined[joined.length - 1] = describeField(texts, { start: last.start, end: next.end })
  }
  return joined
}

/** The cells of a row by their places; `undefined` if it does not keep to them. */
export const sliceRow = (text: string, { allowsBlanks, fields }: Grid): Array<string> | undefined => {
  const cells: Array<string> = []
  let from = 0
  for (const { end, isFlush, isText } of fields) {
    let to = isText && cells.length === fields.length - 1 ? text.length : end
    // A cell that begins at a fixed place may be longer than any that was seen.
    while (!isFlush && isFilled(text, to - 1) && isFilled(text, to)) to++
    const cell = text.slice(from, to).trim()
    const fits = cell === ""
      ? allowsBlanks && (isText || text.length >= end)
      : (isText && allowsBlanks) || (!cell.includes(" ") && (isText || !isFlush || isFilled(text, end - 1)))
    if (!fits) return undefined
    cells.push(cell)
    from = to
  }
  return text.slice(from).trim() === "" ? cells : undefined
}

/** The columns that the rows show, and the header if there is one. `undefined` if they do not stand in columns. */
export const findGrid = (rows: ReadonlyArray<Row>, header?: string): Grid | undefined => {
  const texts = rows.map(({ text }) => text)
  if (texts.some((text) => /[\t"]/.test(text)) || !(texts.some(isPadded) || isPadded(header ?? ""))) return undefined
  const stretches = findStretches(texts)
  const trustsGaps = header !== undefined && isExact(header, texts, stretches)
  const parts = stretches
    .flatMap((stretch) => cutStretch(texts, stretch, header ?? "", trustsGaps))
    .map((span) => describeField(texts, span))
  const fields = header === undefined ? parts : joinTexts(texts, parts, header)
  return fields.some(({ isText }, at) => !isText && !listCells(texts, fields[at]).every(isValue))
    ? undefined
    : { fields, allowsBlanks: header !== undefined }
}
