import { clamp } from "../../numerics/vectors.ts"
import type { Point } from "../../parameters/space.ts"
import type { Steps } from "../search/method.ts"
import { type Candidate, run } from "./candidate.ts"

/** Each try at least halves the step, so the last is thousands of times shorter than the first. */
const MOST_TRIES = 12
/** The share of a step that is kept after a failed run, which tells nothing about the shape. */
const SHARE_AFTER_FAILURE = 0.3
/** The parabola is only a guess, so the share that it keeps lies between these. */
const LEAST_SHARE = 0.1
const MOST_SHARE = 0.5
/** A step to a bound is this much longer, so that rounding does not leave it just short. */
const ONTO_BOUND = 1.0001
/** A step this much longer than the way to a bound is bent there. */
const PAST_BOUND = 1.001

/** The multiple of `direction` at which the first coordinate meets its bound. */
const lengthToBound = (from: Point, direction: Point): number =>
  direction.reduce((least, move, axis) => {
    const bound = move < 0 ? 0 : 1
    return move === 0 ? least : Math.min(least, (bound - from[axis]) / move)
  }, Infinity)

/** Aims for the bottom of the parabola that has the known slope at the start and the rise at the end. */
const shorten = (length: number, slope: number, rise: number): number => {
  if (rise === Infinity) return length * SHARE_AFTER_FAILURE
  return length * clamp(-slope * length / (2 * (rise - slope * length)), LEAST_SHARE, MOST_SHARE)
}

/** Backtracks along the direction, bent at the bounds, to a lower point. Returns `from` if there is none. */
export function* lineSearch(from: Candidate, direction: Point, slope: number, noise: number): Steps<number, Candidate> {
  const toBound = lengthToBound(from.point, direction)
  let length = 1
  for (let tries = 0; tries < MOST_TRIES && slope < 0; tries++) {
    const [trial] = yield* run([from.point.map((unit, axis) => clamp(unit + length * direction[axis]))])
    const rise = trial.value - from.value
    if (rise < 0) return trial
    if (-slope * length < noise) break
    const isBent = length > PAST_BOUND * toBound
    length = shorten(length, slope, rise)
    // The bent path may lead uphill however short it is, unlike the straight part.
    if (isBent && tries > 0) length = Math.min(length, ONTO_BOUND * toBound)
  }
  return from
}
