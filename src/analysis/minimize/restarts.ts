import type { Ending, Steps } from "../search/method.ts"
import { type Candidate, distance, FLAT } from "./candidate.ts"

/** Minima this close together, as a fraction of each range, are the same. */
const SAME_PLACE = 1e-3
const AGREEING_SEARCHES = 3
const MOST_GROWTH = 64

/** What one search of several found. */
export interface Found {
  readonly best: Candidate
  /** Its first population, best first. */
  readonly first: ReadonlyArray<Candidate>
}

const isFlat = ({ best, first }: Found, level: number): boolean =>
  [best, ...first].every(({ value }) => value === level || value === Infinity)

/** Repeats a search with a population that doubles, until the best minimum has been found several times. */
export function* withRestarts(
  tolerance: number | undefined,
  search: (growth: number) => Steps<number, Found>
): Steps<number, Ending> {
  const samePlace = Math.max(SAME_PLACE, 3 * (tolerance ?? 0))
  const all: Array<Found> = []
  for (let growth = 1;; growth = Math.min(MOST_GROWTH, 2 * growth)) {
    all.push(yield* search(growth))
    const { best } = all.reduce((a, b) => b.best.value < a.best.value ? b : a)
    if (best.value === Infinity) continue
    // Equal values agree too, since a parameter may have no effect. What is equal depends on how much was gained.
    const gain = all.reduce((least, { first }) => Math.min(least, first[0].value), Infinity) - best.value
    const sameValue = gain === Infinity ? 0 : 1e-9 * gain
    const { length } = all.filter(({ best: { point, value } }) =>
      distance(point, best.point) < samePlace || value - best.value <= sameValue
    )
    if (length < AGREEING_SEARCHES) continue
    if (all.every((found) => isFlat(found, best.value))) return FLAT
    return { reason: "converged", message: `${length} of ${all.length} searches ended at the best minimum found.` }
  }
}
