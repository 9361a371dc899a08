import type { Ending, Steps } from "../method.ts"
import { type Candidate, distance, FLAT } from "./candidate.ts"

/** Minima this close together, as a fraction of each range, are the same. */
const SAME_PLACE = 1e-3
const AGREEING_SEARCHES = 3
const MOST_GROWTH = 64

/** What one search of several found. */
export interface Found {
  readonly best: Candidate
  /** A value typical of its first points, which tells what a small difference is. */
  readonly typical: number
}

/** The median of the values of the runs that worked. */
export const typicalOf = (sorted: ReadonlyArray<Candidate>): number =>
  sorted[sorted.filter(({ value }) => value < Infinity).length >> 1].value

/** Repeats a search with a population that doubles, until the best minimum has been found several times. */
export function* withRestarts(search: (growth: number) => Steps<number, Found>): Steps<number, Ending> {
  const all: Array<Found> = []
  for (let growth = 1;; growth = Math.min(MOST_GROWTH, 2 * growth)) {
    all.push(yield* search(growth))
    const { best } = all.reduce((a, b) => b.best.value < a.best.value ? b : a)
    if (best.value === Infinity) continue
    // Equal values count too, since a parameter may have no effect.
    const agreeing = all.filter(({ best: { point, value }, typical }) =>
      distance(point, best.point) < SAME_PLACE ||
      value - best.value <= 1e-9 * Math.min(typical - value, Math.max(Math.abs(value), 1e-3 * (typical - value)))
    )
    if (agreeing.length < AGREEING_SEARCHES) continue
    return all.every(({ typical }) => typical === best.value) && new Set(all.map((one) => one.best.value)).size === 1
      ? FLAT
      : {
        reason: "converged",
        message: `${agreeing.length} of ${all.length} searches ended at the best minimum found.`
      }
  }
}
