// Gives each column the part of the header that stands above it.
import { type Field, findWords, hasWideGap, measureOverlap, type Span } from "./grid.ts"

/** How far a header may be off its columns, as when one format is a character wider than its name. */
const MOST_DRIFT = 2
/** The share of names that must line up exactly with their columns, to vouch for the others. */
const FLUSH_SHARE = 0.6
/** So many names do not line up by chance. */
const CONVINCING_NAMES = 4
/** A wide gap parts two names, unless units in brackets follow it. */
const TWO_NAMES = / {2}[^\s([]/

/** A header, cut by the places of the columns. */
interface Placement {
  /** Empty for a column without a name. */
  readonly names: ReadonlyArray<string>
  /** The names that line up with their columns. */
  readonly flushCount: number
  /** Those that do not. */
  readonly missCount: number
  readonly isFlush: boolean
  /** Whether each name is set off from the others and stands above its own column only. */
  readonly isClear: boolean
}

const findGaps = (header: string): Array<Span> => {
  const words = findWords(header)
  return [...words, { start: Infinity }].map((word, at) => ({ start: words[at - 1]?.end ?? 0, end: word.start }))
}

/** Where the name of each column ends. */
const findCuts = (header: string, fields: ReadonlyArray<Field>): Array<number> => {
  const gaps = findGaps(header)
  let drift = 0
  let nearest = 0
  return fields.map((field, at) => {
    if (at === fields.length - 1) return header.length
    const expected = field.end + drift
    const between = { start: field.end, end: fields[at + 1].start }
    const distance = (gap: Span): number => Math.abs(gap.start - expected)
    // The name of a number ends with its column, but that of a text may go on over single blanks.
    const rank = (gap: Span): number => !field.isText && distance(gap) <= 1 ? 2 : Number(gap.end - gap.start > 1)

    while (gaps[nearest].end < field.end - MOST_DRIFT) nearest++
    const near: Array<Span> = []
    for (let next = nearest; gaps[next]?.start <= between.end + MOST_DRIFT; next++) near.push(gaps[next])
    const gap = near.filter((each) => measureOverlap(each, between) >= 0)
      .sort((a, b) => rank(b) - rank(a) || distance(a) - distance(b))[0] ??
      near.find((each) => Math.abs(each.start - field.end) <= MOST_DRIFT)
    // Without a gap, two names touch.
    if (gap === undefined) return expected
    if (!field.isText && Math.abs(gap.start - field.end) <= MOST_DRIFT) drift = gap.start - field.end
    return gap.start
  })
}

/** The places of the names, which are empty for a column without one. */
const cutNames = (header: string, fields: ReadonlyArray<Field>): Array<Span> => {
  let from = 0
  return findCuts(header, fields).map((cut) => {
    const part = header.slice(from, Math.max(cut, from))
    const start = from + part.length - part.trimStart().length
    from += part.length
    return { start, end: start + part.trim().length }
  })
}

/** Names line up on the left with their columns, or else on the right, where neighbours may be a little off together. */
const countFlush = (spans: ReadonlyArray<Span | undefined>, fields: ReadonlyArray<Field>): number => {
  const placed = spans.flatMap((span, at) =>
    span === undefined
      ? []
      : [{ field: fields[at], isOnLeft: span.start === fields[at].start, drift: span.end - fields[at].end }]
  )
  const onRight = placed.filter(({ drift, field, isOnLeft }, at) => {
    const isShared = placed[at - 1]?.drift === drift || placed[at + 1]?.drift === drift
    return drift === 0 || (isShared && Math.abs(drift) <= MOST_DRIFT) || (field.isText && isOnLeft)
  })
  return Math.max(onRight.length, placed.filter(({ isOnLeft }) => isOnLeft).length)
}

/** `undefined` if the header cannot be meant for these columns. */
const placeByCuts = (header: string, fields: ReadonlyArray<Field>): Placement | undefined => {
  const spans = cutNames(header, fields)
  const names = spans.map(({ end, start }) => header.slice(start, end))
  const namedCount = names.filter(Boolean).length
  if (names.some((name) => TWO_NAMES.test(name)) || 2 * namedCount < fields.length) return undefined

  // A name that was cut from the next lines up by construction, and proves nothing.
  const whole = spans.map((span, at) => names[at] === "" || /\S/.test(header.charAt(span.end)) ? undefined : span)
  const wholeCount = whole.filter(Boolean).length
  const flushCount = countFlush(whole, fields)
  const isAboveOwnOnly = (span: Span | undefined, at: number): boolean =>
    span === undefined ||
    [at - 1, at, at + 1].every((near) => (near === at) === (near in fields && measureOverlap(span, fields[near]) > 0))
  return {
    names,
    flushCount,
    isFlush: flushCount > 0 && flushCount >= (/ {2}\S/.test(header) ? FLUSH_SHARE : 1) * wholeCount,
    missCount: wholeCount - flushCount,
    isClear: wholeCount === namedCount && whole.every(isAboveOwnOnly) && / {2}\S/.test(header)
  }
}

/** The header without the names that stand alone above no cell at all. */
const dropEmptyColumns = (header: string, fields: ReadonlyArray<Field>): string => {
  const covered = new Uint8Array(header.length)
  for (const { end, start } of fields) covered.fill(1, start, end)
  return header.replace(
    /(?<= {2})\S+(?= {2})/g,
    (name: string, at: number) => covered.subarray(at, at + name.length).includes(1) ? name : " ".repeat(name.length)
  )
}

/** The names by their places, if the header stands above its columns well enough to tell. */
export const placeNames = (header: string, fields: ReadonlyArray<Field>): ReadonlyArray<string> | undefined => {
  const placement = placeByCuts(header, fields)
  if (placement?.isFlush || placement?.isClear) return placement.names
  const filled = placeByCuts(dropEmptyColumns(header, fields), fields)
  return filled?.missCount === 0 && filled.flushCount >= CONVINCING_NAMES ? filled.names : undefined
}

/**
 * Whether a header that seems to list a name for each cell must still be read by places. A column without a name and a
 * name with a blank make up for each other, and shift all names between them.
 */
export const isShifted = (header: string, fields: ReadonlyArray<Field>, listed: ReadonlyArray<string>): boolean => {
  const placement = placeByCuts(header, fields)
  if (placement === undefined) return false
  const { flushCount, isClear, isFlush, missCount, names } = placement
  // Names with single blanks between them fall above one wide column by chance.
  if (names.some((name, at) => name === "" && !fields[at].isText) && !hasWideGap(header)) return false
  if (names.length !== listed.length) return isFlush || isClear
  if (names.every((name, at) => name.replace(/ /g, "") === listed[at].replace(/ /g, ""))) return false

  let from = 0
  const inOrder = listed.map((name): Span => {
    const words = name.split(" ")
    const start = header.indexOf(words[0], from)
    from = header.indexOf(words.at(-1)!, start + name.length - words.at(-1)!.length) + words.at(-1)!.length
    return { start, end: from }
  })
  const lead = listed.length - countFlush(inOrder, fields) - missCount
  // Labels of rows often have no name, and the header is then indented past them.
  if (names.lastIndexOf("") === 0) return (isFlush && lead >= 0) || (isClear && fields[0].isText)
  return isFlush && lead > 0 && (flushCount >= CONVINCING_NAMES || missCount === 0)
}

/** For a header that is only roughly placed: its words from the left, for as long as each is above its own column. */
export const placeLeadingNames = (header: string, fields: ReadonlyArray<Field>): ReadonlyArray<string> | undefined => {
  const words = findWords(header)
  const isAboveOwn = (word: Span, at: number): boolean =>
    at < fields.length &&
    [fields[at - 1], fields[at + 1]].every((other) =>
      other === undefined || measureOverlap(word, other) < measureOverlap(word, fields[at])
    )
  const astray = words.findIndex((word, at) => !isAboveOwn(word, at))
  const count = astray < 0 ? words.length : astray
  if (2 * count <= Math.min(words.length, fields.length) || !hasWideGap(header)) return undefined
  return fields.map((_, at) => at < count ? header.slice(words[at].start, words[at].end) : "")
}
