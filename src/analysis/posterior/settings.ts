import { refuse } from "../../core/errors/errors.ts"
import { wholeNumber } from "../../core/errors/wholeNumber.ts"
import { Random } from "../../numerics/Random.ts"
import { findStart } from "../../parameters/allowedPoint.ts"
import type { WithParameters } from "../../parameters/options.ts"
import { makeSpace, type Point, type Space } from "../../parameters/space.ts"
import type { PosteriorOptions } from "./types.ts"

const MOST_WALKERS = 10_000
/** The chain is held in memory. */
const MOST_POSITIONS = 10_000_000
const MOST_NUMBERS = 200_000_000

/** `PosteriorOptions`, checked and with their defaults. */
export interface Settings<Name extends string = string> {
  readonly space: Space<Name>
  /** Where the walkers begin. Without it they begin anywhere. */
  readonly start: Point | undefined
  readonly random: Random
  readonly walkers: number
  readonly mostSteps: number
  readonly stopsWhenLongEnough: boolean
  readonly maxRuns: number
  readonly burnIn: number | undefined
  readonly thin: number | undefined
  readonly spread: number
}

/** Throws `InvalidInput` or `LengthMismatch`. */
export const settingsOf = <Name extends string>(
  options: PosteriorOptions | WithParameters<PosteriorOptions, Name>
): Settings<Name> => {
  const { burnIn, maxRuns, spread = 0.001, steps, thin } = options
  const space = makeSpace<Name>(options, "walk")
  const dimensions = wholeNumber("The number of free parameters", space.free.length, 1, MOST_WALKERS / 4)
  const fewest = Math.max(4, 2 * dimensions)
  const walkers = wholeNumber("walkers", options.walkers ?? Math.max(32, 4 * dimensions), fewest, MOST_WALKERS)
  const limit = Math.floor(Math.min(MOST_POSITIONS, MOST_NUMBERS / space.names.length) / walkers)
  if (burnIn !== undefined) wholeNumber("burnIn", burnIn, 0, wholeNumber("steps", steps ?? limit, 1, limit) - 1)
  const mostSteps = wholeNumber("steps", steps ?? Math.min(limit, (burnIn ?? 0) + 2500 * (dimensions + 2)), 1, limit)
  if (thin !== undefined) wholeNumber("thin", thin, 1, mostSteps)
  if (maxRuns !== undefined) wholeNumber(`With ${walkers} walkers, maxRuns`, maxRuns, 2 * walkers, 2 ** 53 - 1)
  if (!(spread >= 1e-12 && spread <= 1)) {
    refuse(`spread is a fraction of each range, from 1e-12 to 1, but is ${spread}.`)
  }
  if (options.spread !== undefined && space.start === undefined) {
    refuse("spread is the distance from the start, so give x0 or start.")
  }
  const random = new Random(options.seed)
  return {
    space,
    start: findStart(space, random),
    random,
    walkers,
    mostSteps,
    stopsWhenLongEnough: steps === undefined,
    maxRuns: maxRuns ?? Infinity,
    burnIn,
    thin,
    // A start that only serves the constraints is no reason to stay near it.
    spread: space.start === undefined ? 1 : spread
  }
}
