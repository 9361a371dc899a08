// MITgcm copies the first 200 characters of each line, and drops the rest without a word. Values with all their digits
// soon make a line longer than that.
import type { Edit } from "../splice.ts"
import type { Document } from "./document.ts"
import { findLineEnd, insertAt } from "./style.ts"
import { HASH_LINE, parseGroups } from "./syntax.ts"

const MAX_LINE_LENGTH = 200
const LONG_LINE = new RegExp(`^.{${MAX_LINE_LENGTH + 1}}.*`, "gm")
const INDENT = "  "

const isForMitgcm = ({ groups, source }: Document): boolean =>
  groups.some(({ closing }) => closing === "&") || HASH_LINE.test(source.text)

/** The names and values of a text, in order. A line may be broken before each. */
const listWords = (text: string, { source }: Document): Array<{ readonly start: number; readonly end: number }> =>
  parseGroups(text, source.options.decimal)
    .flatMap(({ assignments }) => assignments)
    .flatMap(({ items, start, valuesStart }) => [{ start, end: valuesStart }, ...items])
    .filter(({ end, start }) => end > start)

/** The edits of `patched` that break the lines that a patch of `original` made too long. */
export const breakLongLines = (original: Document, patched: string): Array<Edit> => {
  if (!isForMitgcm(original)) return []
  const untouched = new Set(original.source.text.match(LONG_LINE))
  const lines = [...patched.matchAll(LONG_LINE)].filter(([line]) => !untouched.has(line))
  if (lines.length === 0) return []

  const lineBreak = findLineEnd(patched) + INDENT
  const words = listWords(patched, original)
  const breaks: Array<Edit> = []
  let next = 0
  for (const { 0: line, index } of lines) {
    let lineStart = index
    for (; next < words.length && words[next].start < index + line.length; next++) {
      const { end, start } = words[next]
      // A word must leave room for its separator.
      if (end - lineStart < MAX_LINE_LENGTH || start <= lineStart + INDENT.length) continue
      breaks.push(insertAt(start, lineBreak))
      lineStart = start - INDENT.length
    }
  }
  return breaks
}
