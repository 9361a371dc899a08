import { largestDifference } from "../../numerics/vectors.ts"
import type { Ending, Steps } from "../search/method.ts"
import { type Candidate, FLAT } from "./candidate.ts"

/** Minima this close together, as a fraction of each range, are the same. */
const SAME_PLACE = 1e-3
/** Values are the same if they differ by less than this share of what the searches gained. */
const SAME_VALUE = 1e-9
/** Searches that stop at a wide tolerance may end this many tolerances apart. */
const TOLERANCES_APART = 3
const AGREEING_SEARCHES = 3
/** The last population is this many times the first. */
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
  const samePlace = Math.max(SAME_PLACE, TOLERANCES_APART * (tolerance ?? 0))
  const all: Array<Found> = []
  for (let growth = 1;; growth = Math.min(MOST_GROWTH, 2 * growth)) {
    all.push(yield* search(growth))
    const { best } = all.reduce((a, b) => b.best.value < a.best.value ? b : a)
    if (best.value === Infinity) continue
    // Equal values agree too, since a parameter may have no effect. What is equal depends on how much was gained.
    const gain = all.reduce((least, { first }) => Math.min(least, first[0].value), Infinity) - best.value
    const sameValue = gain === Infinity ? 0 : SAME_VALUE * gain
    const { length } = all.filter(({ best: { point, value } }) =>
      largestDifference(point, best.point) < samePlace || value - best.value <= sameValue
    )
    if (length < AGREEING_SEARCHES) continue
    if (all.every((found) => isFlat(found, best.value))) return FLAT
    return { reason: "converged", message: `${length} of ${all.length} searches ended at the best minimum found.` }
  }
}
