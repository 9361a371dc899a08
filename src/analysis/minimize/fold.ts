import type { Point } from "../../parameters/space.ts"
import type { Steps } from "../search/method.ts"
import { type Candidate, run } from "./candidate.ts"

/** The part of each range, at either end, in which the fold bends. */
const BEND = 0.05
const WIDTH = 1 + 2 * BEND

/**
 * Maps all of space onto the unit cube by mirroring it at the faces, rounded off so that an optimum on a bound becomes
 * a smooth minimum. Unlike clipping, it lets a simplex or a distribution keep its volume there.
 */
export const fold = (position: Point): Point =>
  position.map((value) => {
    if (value >= BEND && value <= 1 - BEND) return value
    const phase = Math.abs(value + BEND) % (2 * WIDTH)
    const along = Math.min(phase, 2 * WIDTH - phase)
    if (along < 2 * BEND) return along ** 2 / (4 * BEND)
    return along > WIDTH - 2 * BEND ? 1 - (WIDTH - along) ** 2 / (4 * BEND) : along - BEND
  })

/** A position that folds onto the point. */
export const unfold = (point: Point): Point =>
  point.map((value) => {
    if (value < BEND) return Math.sqrt(4 * BEND * value) - BEND
    return value > 1 - BEND ? 1 + BEND - Math.sqrt(4 * BEND * (1 - value)) : value
  })

/** A folded search only approaches a bound, so this tries the bounds within `reach` themselves. */
export function* tryBounds(best: Candidate, reach: number): Steps<number, Candidate> {
  const [moved] = yield* run([best.point.map((value) => value < reach ? 0 : value > 1 - reach ? 1 : value)])
  return moved.value <= best.value ? moved : best
}
