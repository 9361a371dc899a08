import type { Point } from "../../parameters/space.ts"
import type { Ending, Problem, Steps } from "../search/method.ts"

/** A point that was run. */
export interface Candidate {
  readonly point: Point
  readonly value: number
}

/** Not a subtraction, which gives NaN for two failed runs. */
export const byValue = (a: Candidate, b: Candidate): number => a.value < b.value ? -1 : a.value > b.value ? 1 : 0

/** Runs the points at once. */
export function* run(points: ReadonlyArray<Point>): Steps<number, Array<Candidate>> {
  const values = yield points
  return points.map((point, at) => ({ point, value: values[at] }))
}

/** The ending of a search that saw only one value. */
export const FLAT: Ending = {
  reason: "stalled",
  message: "The value did not change with the parameters at the points tried."
}

/** `x0` or the centre. If that fails, the best of the first points that work, from ever further away. */
export function* workingStart({ dimensions, random, start }: Problem): Steps<number, Candidate> {
  const centre = start ?? Array<number>(dimensions).fill(0.5)
  let [best] = yield* run([centre])
  for (let reach = 0.1; best.value === Infinity; reach = Math.min(1, 5 * reach)) {
    const nearby = (): Point => centre.map((value) => value + reach * (random.uniform() - value))
    best = (yield* run(Array.from({ length: 3 }, nearby))).sort(byValue)[0]
  }
  return best
}
