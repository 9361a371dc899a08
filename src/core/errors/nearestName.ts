import { UnknownName } from "./errors.ts"

/** Longer names are compared by their beginning, which bounds the work per name. */
const COMPARED_LENGTH = 64

const comparable = (name: string): string => name.slice(0, COMPARED_LENGTH).toLowerCase()

/** Insertions, deletions, replacements and swaps of neighbours that turn `a` into `b`. */
const editDistance = (a: string, b: string): number => {
  let older: Array<number> = []
  let previous = Array.from({ length: b.length + 1 }, (_, j) => j)
  for (let i = 1; i <= a.length; i++) {
    const row = [i]
    for (let j = 1; j <= b.length; j++) {
      const best = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1))
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]
      row.push(swapped ? Math.min(best, older[j - 2] + 1) : best)
    }
    older = previous
    previous = row
  }
  return previous[b.length]
}

/** The candidate most like `name`, whatever its letter case; `undefined` when there are no candidates. */
export const nearestName = (name: string, candidates: Iterable<string>): string | undefined => {
  const wanted = comparable(name)
  let nearest: string | undefined
  let least = Infinity
  for (const candidate of candidates) {
    const other = comparable(candidate)
    if (Math.abs(other.length - wanted.length) >= least) continue
    const distance = editDistance(wanted, other)
    if (distance < least) {
      least = distance
      nearest = candidate
    }
  }
  return nearest
}

/** The error for a name that is not among the `known`, which offers the nearest of them. */
export const unknownName = (name: string, known: Iterable<string>, where: string, hint?: string): UnknownName =>
  new UnknownName({ unknown: name, nearest: nearestName(String(name), known), where, hint })

/** Throws `unknownName`. */
export const refuseUnknown = (name: string, known: Iterable<string>, where: string): never => {
  throw unknownName(name, known, where)
}
